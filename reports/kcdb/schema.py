"""The shape of kcdb.json. Its JSON Schema is derived from these classes."""

import json
from decimal import Decimal
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta

from evaluation.setting import Kind

FORMAT: Literal["kcpilot.kcdb/1"] = "kcpilot.kcdb/1"

Lab = Annotated[str, Meta(description="The label of a result, unique within its measurand.")]
StandardUncertainty = Annotated[Decimal | None, Meta(description="Standard uncertainty; null if not available.")]
ExpandedUncertainty = Annotated[Decimal | None, Meta(description="Expanded uncertainty; null if not available.")]
NormalisedError = Annotated[Decimal | None, Meta(description="D divided by U; null where U is missing or zero.")]


class _Part(msgspec.Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    pass


class Comparison(_Part, frozen=True, kw_only=True):
    identifier: str
    title: str
    kind: Kind
    area: str
    pilot: str


class Draft(_Part, frozen=True, kw_only=True):
    """The version of the report that these figures come from."""

    version: str
    date: str
    approved: bool
    demonstration: bool
    marking: str
    fingerprint: Annotated[str, Meta(pattern="^[0-9a-f]{64}$", description="As on each page of the report.")]


class Laboratory(_Part, frozen=True, kw_only=True):
    acronym: str
    name: str
    country: str
    region: str
    signatory: Annotated[Literal["yes", "unknown"], Meta(description="Of the CIPM MRA. Non-signatories are left out.")]


class Result(_Part, frozen=True, kw_only=True):
    """A laboratory's result as evaluated, in the measurand's unit."""

    lab: Lab
    acronym: str
    comparison: Annotated[str, Meta(description="The comparison in which it was measured: this or a linked one.")]
    loop: str
    date: Annotated[str, Meta(description="ISO 8601: a day, a month or first/last. Of its runs, or else its visits.")]
    value: Decimal
    u: StandardUncertainty
    in_reference: bool


class Reference(_Part, frozen=True, kw_only=True):
    loop: str
    method: str
    value: Decimal
    u: StandardUncertainty


class Degree(_Part, frozen=True, kw_only=True):
    """A result's degree of equivalence with the reference value."""

    lab: Lab
    D: Decimal
    U: ExpandedUncertainty
    En: NormalisedError


class PairDegree(Degree, frozen=True, kw_only=True):
    """D is lab minus other. Each pair is listed once."""

    other: Lab


class Statements(_Part, frozen=True, kw_only=True):
    """How the figures were computed; empty where one does not apply."""

    reference: str
    equivalence: str
    linking: str


class Measurand(_Part, frozen=True, kw_only=True):
    point: str
    measurand: str
    nominal: Decimal | None
    nominal_unit: str
    unit: str
    relative: Annotated[bool, Meta(description="D and U are fractions of the reference value, not in the unit.")]
    scale: Annotated[int, Meta(description="The power of ten by which tables divide D and U. Here they are unscaled.")]
    results: tuple[Result, ...]
    references: Annotated[tuple[Reference, ...], Meta(description="One a loop; none if there is no reference value.")]
    statements: Statements
    degrees_of_equivalence: tuple[Degree, ...]
    pairs: tuple[PairDegree, ...]
    graph: Annotated[str | None, Meta(description="The graph of equivalence among the draft's files; also .pdf, .png.")]


class Export(_Part, frozen=True, kw_only=True):
    """A comparison as it is handed in to the KCDB. Numbers are rounded as in the report, and may have 18 digits."""

    format: Literal["kcpilot.kcdb/1"]
    comparison: Comparison
    draft: Draft
    warnings: tuple[str, ...]
    laboratories: tuple[Laboratory, ...]
    measurands: tuple[Measurand, ...]


def json_schema() -> dict[str, Any]:
    # msgspec describes a decimal as text; this file has it as a number with all its digits.
    text = json.dumps(msgspec.json.schema(Export))
    schema = json.loads(text.replace('"type": "string", "format": "decimal"', '"type": "number"'))
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": FORMAT, **schema}
