"""A method comparison as it is stored and shown. Like a result, it leaves no computing to its readers."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, Literal

import msgspec

from evaluation.result import Equivalence, Finding, Record

FORMAT = "kcpilot.method-comparison/1"


class MethodOutcome(Record, frozen=True, kw_only=True):
    """What one method makes of a point. With several loops, the value is the first loop's."""

    method: str
    """A key of `METHOD_LABELS`."""
    value: Decimal | None
    """None where the method gives no value; then the findings say why."""
    u: float | None
    tau: float | None = None
    planned: bool = False
    """The plan uses this method at this point."""
    doe: tuple[Equivalence, ...] = ()
    findings: tuple[Finding, ...] = ()
    """Only those that the choice of this method brings."""

    @property
    def not_equivalent(self) -> tuple[str, ...]:
        return tuple(each.lab for each in self.doe if each.equivalent is False)


class Verdicts(Record, frozen=True, kw_only=True):
    """The methods by which one laboratory is equivalent, and those by which it is not."""

    lab: str
    equivalent_by: tuple[str, ...]
    not_equivalent_by: tuple[str, ...]

    @property
    def depends_on_method(self) -> bool:
        return bool(self.equivalent_by and self.not_equivalent_by)


class Influence(Record, frozen=True, kw_only=True):
    """The reference value without one laboratory. The figures are None where there would be none."""

    lab: str
    shift: float | None
    """Without it, minus with it, in the point's unit."""
    shift_in_u: float | None
    """The same, divided by u of the reference value with it."""
    u: float | None
    """Of the reference value without it."""
    method: str = ""
    """Set where leaving it out changes the method, as when the χ² test then passes."""


class AdviceTest(Record, frozen=True, kw_only=True):
    name: Literal["homogeneity", "symmetry", "normality"]
    p: float
    passes: bool
    text: str
    """The question, the test and its outcome, in plain words."""


class Advice(Record, frozen=True, kw_only=True):
    text: str
    method: str = ""
    """The one suggested, if any."""
    tests: tuple[AdviceTest, ...] = ()


class PointComparison(Record, frozen=True, kw_only=True):
    point: str
    unit: str
    summary: str
    """In words: how far the methods differ, and for whom that matters."""
    methods: tuple[MethodOutcome, ...]
    verdicts: tuple[Verdicts, ...]
    influence_method: str
    """The method that the plan leads to, or that Cox's procedure does where the plan has no consensus."""
    influence: tuple[Influence, ...]
    advice: Advice
    relative: bool = False
    """Whether the degrees of equivalence are."""


class MethodComparison(Record, frozen=True, kw_only=True):
    format: str
    points: tuple[PointComparison, ...]

    def point(self, name: str) -> PointComparison:
        return {each.point: each for each in self.points}[name]


def comparison_data(comparison: MethodComparison) -> dict[str, Any]:
    data: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(comparison))
    return data


def read_comparison(data: Mapping[str, Any]) -> MethodComparison:
    return msgspec.convert(data, MethodComparison)
