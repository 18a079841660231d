"""Table cells and headings for quantities. The rounding itself is `evaluation.rounding`'s."""

import re
from collections.abc import Iterable
from decimal import Decimal

from msgspec import Struct

from evaluation import rounding
from evaluation.result import PointResult
from reports.document.model import Column, Number
from reports.document.text import Text, formula, join

Value = rounding.Number | None

_TYPED_EXPONENT = re.compile(r"(?<=[a-z])\^?(-?[1-4])(?![\w.])")
_RAISED = str.maketrans("-1234", "⁻¹²³⁴")


class Scale(Struct, frozen=True):
    """The unit and the power of ten in which the numbers of a column or an axis are given."""

    unit: str
    power: int = 0

    @classmethod
    def suiting(cls, unit: str, measured: Iterable[tuple[Value, Value]]) -> "Scale":
        """For values with their uncertainties."""
        pairs = list(measured)
        return cls(unit, rounding.common_power((value for value, _ in pairs), (spread for _, spread in pairs)))

    @property
    def name(self) -> str:
        """For a column of units, where rows differ in theirs."""
        unit = "" if self.unit == "1" else _with_exponents(self.unit)
        return " ".join(filter(None, (rounding.format_power(self.power), unit))) or "1"

    def heading(self, symbol: Text) -> Text:
        """A `str` is set as a formula; pass words as spans."""
        scale = rounding.format_scale(_with_exponents(self.unit), self.power)
        return join(formula(symbol) if isinstance(symbol, str) else symbol, f" / {scale}" if scale else "")

    def column(self, symbol: Text, *, group: str = "") -> Column:
        return Column(self.heading(symbol), group)

    def columns(self, *symbols: Text) -> list[Column]:
        return [self.column(symbol) for symbol in symbols]

    def value(self, value: Value, uncertainty: Value) -> Number:
        return Number(rounding.format_value(value, uncertainty, power=self.power))

    def uncertainty(self, uncertainty: Value) -> Number:
        return Number(rounding.format_uncertainty(uncertainty, power=self.power))

    def measured(self, value: Value, uncertainty: Value) -> tuple[Number, Number]:
        return self.value(value, uncertainty), self.uncertainty(uncertainty)

    def in_words(self, value: rounding.Number, expanded: Value) -> str:
        """Such as "(15 300 ± 560) × 10⁻⁶"."""
        text = self.value(value, expanded).text
        if expanded is not None:
            text = f"({text} ± {self.uncertainty(expanded).text})"
        return text if self.name == "1" else f"{text}{' ×' if self.power else ''} {self.name}"

    def exact(self, value: Value) -> Number:
        return Number(rounding.format_exact(value, power=self.power))


def _with_exponents(unit: str) -> str:
    """People type kg/m3 or m s^-2 for kg/m³ and m s⁻²."""
    return _TYPED_EXPONENT.sub(lambda exponent: exponent[1].translate(_RAISED), unit)


def value_scale(point: PointResult) -> Scale:
    return Scale.suiting(point.unit, ((entry.value, entry.u) for entry in point.entries))


def difference_scale(*points: PointResult) -> Scale:
    """For the degrees of equivalence of points that share a unit and are all relative or all absolute."""
    measured = [(each.d, each.U) for point in points for each in point.doe]
    measured += [(each.d, each.U) for point in points if not point.doe for each in point.pairs]
    return Scale.suiting(difference_unit(points[0]), measured)


def difference_unit(point: PointResult) -> str:
    return "" if point.relative else point.unit


def normalised_error(en: float | None) -> Number:
    return Number(rounding.format_en(en), flagged=en is not None and abs(en) > 1)


def fixed(number: Value, places: int) -> Number:
    return Number(rounding.format_fixed(number, places))


def count(number: int) -> Number:
    return Number(rounding.format_exact(number))


def doubled(u: float | None) -> float | None:
    return None if u is None else 2 * u


def machine_readable(shown: str) -> str:
    """The same digits with a hyphen for the minus and no groups; nothing for a number that is not available."""
    return "" if shown == rounding.MISSING else shown.replace(rounding.MINUS, "-").replace(rounding.GROUP_SPACE, "")


def as_written(shown: Number) -> Decimal | None:
    text = machine_readable(shown.text)
    return Decimal(text) if text else None
