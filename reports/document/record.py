"""The record of a draft: plain values that survive JSON, and all that its documents are made from.

Whoever may read the draft may read all of its record, so it holds nothing that the draft does not disclose.
Dates are ISO 8601.
"""

from typing import Literal

import msgspec
from msgspec import Struct

from evaluation.compare.records import MethodComparison
from evaluation.hashing import hash_json
from evaluation.inputs import Measurements
from evaluation.result import Result
from evaluation.setting import Setting

FORMAT = "kcpilot.record/1"
DEMONSTRATION = "Demonstration, not the published report"


class _Value(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class Picture(_Value, frozen=True, kw_only=True):
    section: str
    """A key of `PROSE_SECTIONS`."""
    caption: str
    content: bytes
    """As `pictures.prepared` returns it."""


class Amendment(_Value, frozen=True, kw_only=True):
    """A change of the protocol or of the plan after it was fixed."""

    date: str
    what: str
    reason: str


class ResultEvent(_Value, frozen=True, kw_only=True):
    """`what` is printed, so it must not quote a withdrawn value."""

    kind: Literal["changed", "withdrawn", "corrected", "refused"]
    """"corrected" is a transcription error of the pilot's; "refused" is a request to change or withdraw."""
    lab: str
    date: str
    what: str
    reason: str


class Approval(_Value, frozen=True, kw_only=True):
    who: str
    """A laboratory or a reviewer."""
    version: str
    date: str
    outcome: Literal["approved", "objected", "no reply"] = "approved"
    recorded_by_pilot: bool = False
    note: str = ""


class Waiver(_Value, frozen=True, kw_only=True):
    """A result that was accepted without an uncertainty budget."""

    lab: str
    reason: str


class Difference(_Value, frozen=True, kw_only=True):
    topic: Literal["result", "plan", "reference", "equivalence"]
    subject: str
    """A laboratory, a loop or a choice of the plan."""
    point: str
    before: str
    after: str


class Changes(_Value, frozen=True, kw_only=True):
    since: str
    """The name of the previous version."""
    fingerprint: str
    """Of that version's result."""
    differences: tuple[Difference, ...]
    rewritten: tuple[str, ...] = ()
    """Titles of the sections whose prose or pictures differ."""


class Record(_Value, frozen=True, kw_only=True, tag=FORMAT, tag_field="format"):
    setting: Setting
    measurements: Measurements
    result: Result
    version: str
    """ "Draft A2", "Draft B1", "Final" or "Preview"."""
    date: str
    marking: str = ""
    """Who may read it, such as "Confidential to the participants"."""
    approved: bool = False
    demonstration: bool = False
    audit_head: str = ""
    """The head of the audit chain when the record was drawn up."""
    authors: tuple[str, ...] = ()
    """One line each."""
    prose: dict[str, str] = {}
    """The pilot's text, by the keys of `PROSE_SECTIONS`."""
    pictures: tuple[Picture, ...] = ()
    protocol_changes: tuple[Amendment, ...] = ()
    plan_changes: tuple[Amendment, ...] = ()
    result_events: tuple[ResultEvent, ...] = ()
    approvals: tuple[Approval, ...] = ()
    waivers: tuple[Waiver, ...] = ()
    changes: Changes | None = None
    method_comparison: MethodComparison | None = None

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.measurements, self.result)

    @property
    def full_marking(self) -> str:
        return " · ".join(filter(None, (DEMONSTRATION if self.demonstration else "", self.marking)))


def fingerprint(measurements: Measurements, result: Result) -> str:
    """SHA-256 of a result, which holds its plan and seed, and of the input that it came from."""
    return hash_json({"input": measurements, "result": result})


def record_json(record: Record) -> bytes:
    """Keys are sorted, so the bytes are the same after a database has reordered them."""
    return msgspec.json.encode(record, order="deterministic")


def read_record(content: bytes | str) -> Record:
    return msgspec.json.decode(content, type=Record)
