"""What the steps hand to one another."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Protocol, TypeVar

from msgspec import Struct

from evaluation.errors import InputError, Problem
from evaluation.inputs import Point
from evaluation.plan import Plan
from evaluation.quantity import Quantity
from evaluation.result import Consistency, Drift, Finding, Join, Link, Stability, Weight


class Measured(Struct, kw_only=True):
    """What one laboratory found for one standard: first a run, later its entry."""

    lab: str
    loop: str
    """Where a loop had two standards for this point, each is a loop of its own."""
    named_loop: str = ""
    """The loop as it was reported."""
    standard: str = ""
    date: str = ""
    dof: float | None = None
    own: Quantity
    """The value with the laboratory's own uncertainty."""
    added: Quantity = Quantity()
    """Corrections and uncertainties from the plan."""
    reason: str = ""
    """Why it is outside the reference value; empty if it is inside."""

    @property
    def total(self) -> Quantity:
        return self.own + self.added


class WorkingRun(Measured, kw_only=True):
    name: str
    reported: Decimal
    reported_u: float
    day: float | None
    beside: Decimal
    """The actual value minus the nominal one."""
    cycles: int
    used: bool = True


class WorkingEntry(Measured, kw_only=True):
    label: str = ""
    shared: dict[str, float] = {}
    """The contribution of each shared source in its budget."""
    scatter: float | None = None
    """u_stab as the pilot's runs on this standard show it."""
    stability: Quantity = Quantity()
    """The part of `added` that is stability."""
    u_equivalence: float = 0.0
    """Stability that enters only its degrees of equivalence."""
    for_information: bool = False
    linked_from: str = ""


class Group(Struct):
    """Loops that are joined. Only differences between their levels have a meaning."""

    levels: dict[str, Quantity]
    linking_lab: str = ""

    @property
    def base(self) -> str:
        return next(iter(self.levels))

    def members(self, entries: Iterable[WorkingEntry]) -> list[WorkingEntry]:
        return [entry for entry in entries if entry.loop in self.levels]

    def carry(self, entry: WorkingEntry, loop: str) -> Quantity:
        """What the laboratory would have found in that loop."""
        return entry.total if entry.loop == loop else entry.total + (self.levels[loop] - self.levels[entry.loop])

    def contributes(self, entry: WorkingEntry, loop: str) -> bool:
        """To that loop's reference value. A linking laboratory's results are one and the same, so it counts once."""
        return not entry.reason and (entry.lab != self.linking_lab or entry.loop == loop)


class Given(Struct, kw_only=True):
    """A reference value that no estimator finds at the point."""

    quantity: Quantity
    method: str
    source: str = ""
    contributors: tuple[str, ...] = ()


class Working(Struct, kw_only=True):
    """One point on its way through the steps."""

    point: Point
    plan: Plan
    """As it holds at this point."""
    pilot: str
    runs: list[WorkingRun] = []
    entries: list[WorkingEntry] = []
    groups: list[Group] = []
    given: dict[str, Given] = {}
    """By loop."""
    findings: list[Finding] = []
    drift: list[Drift] = []
    stability: list[Stability] = []
    joins: list[Join] = []
    links: list[Link] = []
    consistency: list[Consistency] = []

    @property
    def loops(self) -> list[str]:
        return list(dict.fromkeys(entry.loop for entry in self.entries))

    def find(self, weight: Weight, code: str, message: str, *, labs: Iterable[str] = ()) -> None:
        self.keep([Finding(code=code, message=message, weight=weight, labs=tuple(labs))])

    def keep(self, findings: Iterable[Finding]) -> None:
        self.findings = list(dict.fromkeys([*self.findings, *findings]))

    def refusal(self, message: str) -> InputError:
        return InputError(Problem(message, f"point {self.point.name}"))

    def pilot_or(self, lab: str, *, needed_for: str) -> str:
        if not (lab or self.pilot):
            raise self.refusal(f"no pilot laboratory is named, and one is needed for {needed_for}")
        return lab or self.pilot

    def in_loop(self, loop: str) -> str:
        """ " in loop B", for a message, where there is more than one."""
        loops = {run.loop for run in self.runs} | set(self.loops)
        return f" in loop {loop}" if loop and len(loops) > 1 else ""


class _ForPoint(Protocol):
    @property
    def point(self) -> str: ...


Row = TypeVar("Row", bound=_ForPoint)


def row_for(rows: Sequence[Row], working: Working, measured: Measured | None = None, *, table: str) -> Row | None:
    """The row of a plan's table that holds here. One that names the point, then the loop, beats one that does not."""
    loops = ("", measured.loop, measured.named_loop) if measured else ("",)
    ranked = [
        ((bool(row.point), bool(loop)), row)
        for row in rows
        if row.point in ("", working.point.name) and (loop := getattr(row, "loop", "")) in loops
    ]
    if not ranked:
        return None
    best = max(rank for rank, _ in ranked)
    first, *others = (row for rank, row in ranked if rank == best)
    if any(other != first for other in others):
        raise working.refusal(f"{table} has rows that disagree about this point")
    return first
