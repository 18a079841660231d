"""`kcpilot report`: evaluates a folder or a results file and writes its report, with no database."""

import argparse
import sys
from datetime import date
from pathlib import Path

from comparisons.chain import Content, extend
from evaluation import evaluate
from kcpilot.commands.source import add_source_arguments, read_source
from kcpilot.commands.terminal import printable, progress_bar
from reports.bundle import seal, write_bundle
from reports.document.record import Record
from reports.document.typesetter import FONT_FOLDER_VARIABLE, in_available_fonts
from reports.files import build_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to write to")
    report = parser.add_argument_group("the report")
    report.add_argument("--name", default="Preview", help="of this version, such as “Draft A1”; default Preview")
    report.add_argument("--date", type=date.fromisoformat, metavar="YYYY-MM-DD", help="default today")
    report.add_argument("--marking", help="who may read it; default Confidential")
    report.add_argument("--author", action="append", default=[], help="once for each")
    report.add_argument("--compare-methods", action="store_true", help="add what every method makes of each point")


def run(arguments: argparse.Namespace) -> None:
    record = _record(arguments)
    arguments.out.mkdir(parents=True, exist_ok=True)
    with progress_bar("Writing the report") as progress:
        files = build_files(record, progress=progress)
    # No site stands behind this bundle, so its chain is the one entry that seals it.
    entry = Content(salt="", at=record.date, actor="", action="report.written", details={"seal": seal(record, files)})
    for name, content in (files | {"bundle.zip": write_bundle(record, files, [extend(None, entry)])}).items():
        path = arguments.out / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content)
    if missing := in_available_fonts(files["report.html"].decode())[1]:
        print(
            f"kcpilot: warning: no font has {printable(' '.join(missing[:10]))}, so the PDF gives Unicode numbers. "
            f"Set {FONT_FOLDER_VARIABLE} to a folder of fonts that do.",
            file=sys.stderr,
        )
    print(f"Wrote report.pdf, report.docx, kcdb.json, kcdb.xlsx, bundle.zip, figures and tables to {arguments.out}")
    print(f"Fingerprint of the result: {record.fingerprint}")


def _record(arguments: argparse.Namespace) -> Record:
    folder, comparison = read_source(arguments), None
    with progress_bar("Evaluating") as progress:
        result = evaluate(folder.measurements, folder.plan, progress=progress)
    if arguments.compare_methods:
        from evaluation.compare import compare_methods

        with progress_bar("Comparing methods") as progress:
            comparison = compare_methods(folder.measurements, folder.plan, progress=progress)
    demonstration = bool(folder.setting.citation)
    return Record(
        setting=folder.setting,
        measurements=folder.measurements,
        result=result,
        version=arguments.name,
        date=(arguments.date or date.today()).isoformat(),
        marking=("" if demonstration else "Confidential") if arguments.marking is None else arguments.marking,
        demonstration=demonstration,
        authors=tuple(arguments.author),
        method_comparison=comparison,
    )
