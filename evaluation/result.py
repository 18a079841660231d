"""The result of an evaluation: all that pages, documents and exports show, so that none of them computes.

Numbers are unrounded. A measured value is a Decimal, and text in JSON, because it may need 18 digits; differences
and uncertainties are floats. `u` is a standard uncertainty and `U` an expanded one (k = 2, or half a 95 % interval).
"""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, Literal

import msgspec

from evaluation.plan import Plan

FORMAT = "kcpilot.evaluation/1"
Weight = Literal["serious", "warning", "note"]
WEIGHTS: tuple[Weight, ...] = ("serious", "warning", "note")


class Record(msgspec.Struct, frozen=True, kw_only=True, omit_defaults=True):
    """Fields with a default are left out of the JSON where they have it; the others are always there."""


class Finding(Record, frozen=True, kw_only=True):
    """Something the pilot should know. The message does not repeat the name of its point."""

    code: str
    message: str
    weight: Weight
    labs: tuple[str, ...] = ()


class Entry(Record, frozen=True, kw_only=True):
    """A laboratory's one result in a loop, after every correction, comparable with that loop's reference value."""

    lab: str
    """Its label, unique at the point and used by every other record: "INM A" for a laboratory in two loops."""
    acronym: str
    value: Decimal
    u: float | None
    """With the terms that the plan adds. None only in a chain whose lines have no uncertainty."""
    in_reference: bool
    u_reported: float | None = None
    """The laboratory's own part, where that is less than `u`."""
    dof: float | None = None
    loop: str = ""
    standard: str = ""
    date: str = ""
    linked_from: str = ""
    """The other comparison in which it was measured."""
    weight: float | None = None
    """In the first loop's reference value, for a method that has weights."""
    reason: str = ""
    """Why it is outside the reference value."""
    for_information: bool = False


class Reference(Record, frozen=True, kw_only=True):
    method: str
    """The one really used, never "cox": a key of `METHOD_LABELS`."""
    value: float
    u: float | None
    tau: float | None
    exact: Decimal
    """`value` with all its digits. Show this one."""
    loop: str = ""
    source: str = ""
    """The reference laboratory, the target of a link, or the reason for a stated figure."""
    u_computed: float | None = None
    """Where a stated u has replaced it."""
    interval: tuple[float, float] | None = None
    """A 95 % interval from the method's own distribution, as differences from the value."""
    trials: int | None = None
    monte_carlo_error: float | None = None
    """Standard error of the value."""


class Consistency(Record, frozen=True, kw_only=True):
    chi2: float
    dof: int
    p: float
    passes: bool
    loop: str = ""
    """Set where loops that are not joined have a test each."""


class Equivalence(Record, frozen=True, kw_only=True):
    """A unilateral degree of equivalence: a fraction where the point is relative, else in its unit."""

    lab: str
    d: float
    U: float | None
    En: float | None
    """None where U is missing or zero, as for a reference laboratory against itself."""
    in_reference: bool
    interval: tuple[float, float] | None = None
    """The 95 % interval of d from Monte Carlo draws, before stability is added. Tables and plots show d ± U."""
    monte_carlo_error: float | None = None
    """Standard error of |d| − U."""
    borderline: bool = False
    """The verdict lies within the Monte Carlo error."""
    sensitivity: float = 1.0
    """|∂d/∂x| for the laboratory's own result with the weights held fixed, by which a CMC is checked."""

    @property
    def equivalent(self) -> bool | None:
        return None if self.En is None else abs(self.En) <= 1


class Pair(Record, frozen=True, kw_only=True, gc=False):
    """d = lab − other. Each pair is listed once."""

    lab: str
    other: str
    d: float
    U: float | None
    En: float | None

    @property
    def equivalent(self) -> bool | None:
        return None if self.En is None else abs(self.En) <= 1


class Run(Record, frozen=True, kw_only=True):
    """One run as reported, with its cycles averaged."""

    lab: str
    value: Decimal
    u: float
    run: str = ""
    loop: str = ""
    date: str = ""
    cycles: int = 1
    correction: float = 0.0
    """Added to the value for sensitivity, zero and drift."""
    used: bool = True


class RunAgreement(Record, frozen=True, kw_only=True):
    """Successive runs of one laboratory: d = later − earlier, with U as if they were independent."""

    lab: str
    earlier: str
    later: str
    d: float
    U: float
    En: float


class Stability(Record, frozen=True, kw_only=True):
    u: float
    source: Literal["stated", "range", "deviation"]
    enters: Literal["diagonal", "equivalence"]
    loop: str = ""


class DriftSample(Record, frozen=True, kw_only=True):
    date: str
    value: Decimal
    U: float


class Drift(Record, frozen=True, kw_only=True):
    """A line in time through the runs of `lab`, the pilot."""

    lab: str
    slope: float
    """In the point's unit a year."""
    u_slope: float
    p: float
    significant: bool
    applied: bool
    date: str
    """The common date."""
    fit: Consistency | None
    band: tuple[DriftSample, ...]
    loop: str = ""


class Correlations(Record, frozen=True, kw_only=True):
    """Between the entries, in their order."""

    labs: tuple[str, ...]
    correlation: tuple[tuple[float, ...], ...]
    covariance: tuple[tuple[float, ...], ...]


class Join(Record, frozen=True, kw_only=True):
    """The standard of `loop` minus that of `base`."""

    loop: str
    base: str
    difference: Decimal
    u: float
    labs: tuple[str, ...]
    consistency: Consistency | None = None


class LinkTerm(Record, frozen=True, kw_only=True):
    """One common laboratory's difference or ratio."""

    lab: str
    value: Decimal
    u: float


class Link(Record, frozen=True, kw_only=True):
    """The offset or factor that carries results to the standard that has the reference value."""

    comparison: str
    direction: Literal["to", "from"]
    kind: Literal["offset", "ratio"]
    source: Literal["stated", "computed", "curve"]
    value: Decimal
    u: float
    terms: tuple[LinkTerm, ...] = ()
    consistency: Consistency | None = None


class Observation(Record, frozen=True, kw_only=True):
    lab: str
    nominal: Decimal
    value: Decimal
    u: float
    residual: float


class CurveSample(Record, frozen=True, kw_only=True):
    nominal: Decimal
    value: Decimal
    U: float | None
    En: float | None = None
    U_monte_carlo: float | None = None


class Fit(Record, frozen=True, kw_only=True):
    """A curve over the nominal value. A "chain" is the sum of a laboratory's lines, each of which is a "line"."""

    kind: Literal["interpolation", "reference", "transfer", "line", "chain"]
    title: str
    unit: str
    nominal_unit: str
    powers: tuple[int, ...]
    coefficients: tuple[Decimal, ...]
    u_coefficients: tuple[float, ...] | None
    covariance: tuple[tuple[float, ...], ...] | None
    band: tuple[CurveSample, ...]
    """Evenly over the range in which it holds."""
    observations: tuple[Observation, ...] = ()
    consistency: Consistency | None = None
    residual_deviation: float | None = None
    lab: str = ""
    comparison: str = ""
    points: tuple[str, ...] = ()
    """The points at which it was used."""


class PointResult(Record, frozen=True, kw_only=True):
    point: str
    unit: str
    reference: Reference | None
    references: tuple[Reference, ...]
    """One a loop; `reference` is the first."""
    consistency: Consistency | None
    doe: tuple[Equivalence, ...]
    pairs: tuple[Pair, ...]
    findings: tuple[Finding, ...]
    """The weightiest first."""
    entries: tuple[Entry, ...]
    relative: bool = False
    leave_one_out: bool = False
    measurand: str = ""
    nominal: Decimal | None = None
    nominal_unit: str = ""
    tolerance: Decimal | None = None
    other_consistency: tuple[Consistency, ...] = ()
    """Of further loops that are not joined to the first."""
    runs: tuple[Run, ...] = ()
    """Of laboratories that repeated their measurement or were corrected."""
    run_agreement: tuple[RunAgreement, ...] = ()
    stability: tuple[Stability, ...] = ()
    drift: tuple[Drift, ...] = ()
    correlations: Correlations | None = None
    """None where the entries are independent."""
    shared_sources: tuple[str, ...] = ()
    """Those in the budgets of more than one laboratory."""
    joins: tuple[Join, ...] = ()
    links: tuple[Link, ...] = ()

    def reference_for(self, entry: Entry) -> Reference | None:
        """That of the entry's loop."""
        return next((each for each in self.references if each.loop == entry.loop), None)


class Result(Record, frozen=True, kw_only=True):
    format: str
    points: tuple[PointResult, ...]
    plan: Plan
    seed: int
    software: dict[str, str]
    """The version of each package that the numbers depend on."""
    pilot: str = ""
    findings: tuple[Finding, ...] = ()
    """Those that belong to no one point."""
    fits: tuple[Fit, ...] = ()

    def point(self, name: str) -> PointResult:
        return {each.point: each for each in self.points}[name]


def result_data(result: Result | PointResult) -> dict[str, Any]:
    """As JSON values. `msgspec.json.encode(result)` gives the same as bytes."""
    data: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(result))
    return data


def read_result(data: Mapping[str, Any]) -> Result:
    return msgspec.convert(data, Result)


def read_point_result(data: Mapping[str, Any]) -> PointResult:
    return msgspec.convert(data, PointResult)
