"""The files of a bundle, and how a record is spread over them."""

from collections.abc import Mapping
from typing import Literal

import msgspec

from comparisons.chain import Link
from reports.document.record import Record, read_record, record_json

FORMAT: Literal["kcpilot.bundle/1"] = "kcpilot.bundle/1"
MANIFEST = "manifest.json"
README = "README.txt"
CHAIN = "audit-chain.json"
RECORD, INPUT, PLAN, RESULT = "record.json", "input.json", "plan.json", "result.json"
KCDB = "kcdb.json"
ARCHIVE = "archive/"
# Part of the format, and checked word for word: a forged one could tell its reader which fingerprint to expect.
README_TEXT = b"""This bundle holds one version of a comparison's report and all that it was computed from.

report.pdf, report.docx   The report; report.html is its text as the site shows it
kcdb.json, kcdb.xlsx      The figures for the KCDB
figures/, tables/         Every figure and table of the report
input.json, plan.json     The reported results, and the choices made in evaluating them
result.json               The unrounded result, with the seed and the software versions
record.json               Participants, prose and history
audit-chain.json          The audit trail; entries that are not for you appear as hashes
manifest.json             The SHA-256 of each file, and of files that are withheld

To check it and recompute the result, with the fingerprint from the foot of any page of your copy of the report:

    kcpilot verify bundle.zip --expect FINGERPRINT
"""


class Manifest(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    format: Literal["kcpilot.bundle/1"]
    comparison: str
    version: str
    fingerprint: str
    files: dict[str, str]
    """The SHA-256 of every other file."""
    withheld: dict[str, str]
    """The SHA-256 of files that are on record, but not for this bundle's readers."""


def record_files(record: Record) -> dict[str, bytes]:
    # Through JSON first, so that a record gives the same bytes before and after it has been stored.
    data = msgspec.json.decode(record_json(read_record(record_json(record))))
    measurements, result = data.pop("measurements"), data.pop("result")
    parts = {RECORD: data, INPUT: measurements, PLAN: result["plan"], RESULT: result}
    return {name: readable_json(part) for name, part in parts.items()}


def join_record(parts: Mapping[str, object]) -> Record:
    """From the decoded files of `record_files`."""
    rest = msgspec.convert(parts[RECORD], dict[str, object])
    return msgspec.convert(rest | {"measurements": parts[INPUT], "result": parts[RESULT]}, Record)


def seal_in(link: Link) -> dict[str, object]:
    sealed = link.content.details.get("seal") if link.content else None
    return sealed if isinstance(sealed, dict) else {}


def readable_json(value: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(value, order="deterministic"), indent=1) + b"\n"
