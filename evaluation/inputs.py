"""What is evaluated. Reported numbers are decimals, and text in JSON, so that no digit is lost."""

from decimal import Decimal
from typing import Literal

from msgspec import Struct


class Point(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """One thing that laboratories report a value for. Its name is unique in a comparison."""

    name: str
    unit: str = ""
    measurand: str = ""
    nominal: Decimal | None = None
    nominal_unit: str = ""
    tolerance: Decimal | None = None
    """Half-width of the tolerance or class limit, in `unit`."""
    standards: tuple[str, ...] = ()
    """The travelling standards that have this point; empty means all of them."""


class ReportedResult(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """One row of a results table, in the unit of its point."""

    lab: str
    point: str
    value: Decimal
    u: Decimal
    """The absolute standard uncertainty, however it was reported."""
    unit: str = ""
    k: Decimal | None = None
    """The coverage factor, where an expanded uncertainty was reported."""
    dof: Decimal | None = None
    """Degrees of freedom; None is infinite."""
    nominal: Decimal | None = None
    actual: Decimal | None = None
    """Where the laboratory really measured, if beside the nominal value."""
    run: str = ""
    cycle: str = ""
    loop: str = ""
    standard: str = ""
    date: str = ""
    """ISO 8601, a day ("2011-07-08") or a month ("2011-07")."""
    in_reference: bool = True
    reported: str = ""
    """Value, uncertainty and unit as the laboratory wrote them."""


class BudgetLine(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """One component of a laboratory's uncertainty budget at a point."""

    lab: str
    point: str
    component: str
    contribution: Decimal
    """Sensitivity × standard uncertainty, with its sign, in the unit of the point."""
    type: Literal["A", "B", ""] = ""
    distribution: str = ""
    u: Decimal | None = None
    sensitivity: Decimal | None = None
    dof: Decimal | None = None
    shared_source: str = ""
    """Laboratories that name the same source are correlated through it."""
    run: str = ""
    """Empty means every run of the laboratory."""


class Measurements(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """The frozen input of an evaluation: with the plan, all that decides its result."""

    points: tuple[Point, ...]
    results: tuple[ReportedResult, ...]
    budgets: tuple[BudgetLine, ...] = ()
    pilot: str = ""
    """The laboratory whose repeat runs show stability and drift."""
    discarded_standards: tuple[str, ...] = ()
    """Travelling standards whose results are on record but do not count."""
