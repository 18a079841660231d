"""`kcpilot verify`: checks a bundle and recomputes its result, with no database and no network."""

import argparse
from pathlib import Path

from evaluation.dates import format_date
from evaluation.rounding import format_exact
from kcpilot.commands.terminal import print_text, progress_bar
from reports.bundle import verify_bundle
from reports.bundle.agreement import TOLERANCE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("bundle", type=Path, metavar="BUNDLE.zip")
    parser.add_argument(
        "--expect",
        metavar="FINGERPRINT",
        help="from the foot of a page of your copy of the report; its first 12 characters will do",
    )


def run(arguments: argparse.Namespace) -> None:
    with progress_bar("Recomputing") as progress:
        verified = verify_bundle(arguments.bundle, expect=arguments.expect, progress=progress)
    record, chain = verified.record, verified.chain
    withheld = sum(link.content is None for link in chain)
    print_text(f"Verified: {record.setting.identifier}, {record.version} of {format_date(record.date)}")
    facts = {
        "Files": f"all {verified.files} are as the manifest lists them",
        "Audit chain": f"intact; entries: {len(chain)}, of which withheld: {withheld}",
        "Sealed by": f"entry {verified.sealed_by.number}, {verified.sealed_by.head}",
        "Result": f"recomputed; each figure agrees within {format_exact(TOLERANCE)} of its uncertainty",
        "Fingerprint": verified.fingerprint,
    }
    if verified.archived:
        facts["Archive"] = f"its {verified.archived} files are checked against the manifest only, and are not sealed"
    for name, fact in facts.items():
        print_text(fact, first=f"{name:<16}", indent=2)
    if arguments.expect is None:
        print_text("Compare the fingerprint with the one on your copy of the report, or pass that with --expect.")
    else:
        print_text("It is the one that you expected.")
