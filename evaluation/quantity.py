"""The one covariance model: a value with its sensitivities to independent sources of uncertainty.

Every step of an evaluation is a linear map on quantities, so correlations follow without a formula for each case.
Values are decimals, because a difference of two 18-digit results must be exact; sensitivities are floats.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

import numpy as np
from msgspec import Struct

from evaluation.least_squares import ROUNDING, Floats, Solver

ZERO = Decimal(0)
ONE = Decimal(1)
_DIGITS_BELOW_U = 12
# What is left of a sum is only rounding if it is this much smaller than its terms.
_CANCELLED = 1e-14


class Quantity(Struct, frozen=True):
    value: Decimal = ZERO
    parts: dict[object, float] = {}
    """The signed standard uncertainty that each source contributes. A source is any object, known by its identity."""

    @classmethod
    def independent(cls, value: Decimal, u: float) -> "Quantity":
        return cls(value, {object(): u} if u else {})

    @property
    def u(self) -> float:
        return math.hypot(*self.parts.values())

    def __add__(self, other: "Quantity") -> "Quantity":
        return combine([(ONE, self), (ONE, other)])

    def __sub__(self, other: "Quantity") -> "Quantity":
        return combine([(ONE, self), (-ONE, other)])

    def __mul__(self, other: "Quantity") -> "Quantity":
        """To first order, as is the quotient."""
        return Quantity(self.value * other.value, combine([(other.value, self), (self.value, other)]).parts)

    def __truediv__(self, other: "Quantity") -> "Quantity":
        ratio = self.value / other.value
        return Quantity(ratio, combine([(1 / other.value, self), (-ratio / other.value, other)]).parts)

    def error(self, u: float) -> "Quantity":
        """A quantity of value zero with this u, fully correlated with this one."""
        factor = u / self.u
        return Quantity(ZERO, {source: part * factor for source, part in self.parts.items()})

    def tidy(self) -> Decimal:
        return tidy(self.value, self.u)


def combine(terms: Iterable[tuple[Decimal, Quantity]]) -> Quantity:
    """Σ factor × quantity."""
    values = []
    parts: dict[object, float] = {}
    for factor, quantity in terms:
        values.append(factor * quantity.value)
        weight = float(factor)
        for source, part in quantity.parts.items():
            before = parts.get(source, 0.0)
            total = before + weight * part
            parts[source] = total if abs(total) > _CANCELLED * abs(before) else 0.0
    return Quantity(sum(values, ZERO), parts)


def mean(quantities: Sequence[Quantity]) -> Quantity:
    total = combine((ONE / len(quantities), each) for each in quantities)
    return Quantity(sum((each.value for each in quantities), ZERO) / len(quantities), total.parts)


def tidy(value: Decimal, u: float | None) -> Decimal:
    """Without the digits that only arithmetic left, far below u."""
    last = Decimal(u).adjusted() - _DIGITS_BELOW_U if u else value.adjusted() - 2 * _DIGITS_BELOW_U
    if int(value.as_tuple().exponent) >= last:
        return value
    short = value.quantize(ONE.scaleb(last)).normalize()
    return short + ZERO


def covariance(quantities: Sequence[Quantity]) -> Floats:
    columns: dict[object, int] = {}
    cells = [[columns.setdefault(source, len(columns)) for source in each.parts] for each in quantities]
    sensitivities = np.zeros((len(quantities), len(columns)))
    for row, where, quantity in zip(sensitivities, cells, quantities, strict=True):
        row[where] = list(quantity.parts.values())
    return sensitivities @ sensitivities.T


def correlated(values: Sequence[Decimal], u: Sequence[float], correlation: Floats) -> list[Quantity]:
    """New quantities with a correlation matrix, which must be positive semi-definite."""
    variances, axes = np.linalg.eigh(correlation)
    kept = variances > ROUNDING
    factor = axes[:, kept] * np.sqrt(variances[kept]) * np.array(u)[:, None]
    sources = [object() for _ in range(kept.sum())]
    return [
        Quantity(value, dict(zip(sources, row, strict=True)))
        for value, row in zip(values, factor.tolist(), strict=True)
    ]


def impose_correlation(independent: Sequence[Quantity], correlation: Floats) -> Callable[[Quantity], Quantity]:
    """A change of sources after which these quantities are so correlated. Apply it to all that derives from them."""
    old = [each.error(1.0) for each in independent]
    new = correlated([ZERO] * len(old), [1.0] * len(old), correlation)

    def restate(quantity: Quantity) -> Quantity:
        terms = [(ONE, quantity)]
        for before, after in zip(old, new, strict=True):
            share = Decimal(sum(part * quantity.parts.get(source, 0.0) for source, part in before.parts.items()))
            if share:
                terms += [(-share, before), (share, after)]
        return Quantity(quantity.value, combine(terms).parts)

    return restate


class Solution(Struct, frozen=True):
    coefficients: list[Quantity]
    residuals: list[float]
    chi2: float
    dof: int


def solve(design: Sequence[Sequence[Decimal]], observed: Sequence[Quantity], *, ordinary: bool = False) -> Solution:
    """Least squares, weighted by the covariance of what was observed unless it is to be ordinary."""
    solver = Solver(np.array(design, dtype=float), np.eye(len(observed)) if ordinary else covariance(observed))
    values = [ZERO] * len(design[0])
    residuals = np.array([float(each.value) for each in observed])
    # Each pass fits the exact residuals of the one before, and so gains the digits that a float lacks.
    for _ in range(3):
        values = [value + Decimal(step) for value, step in zip(values, solver.gain @ residuals, strict=True)]
        fitted = (sum(factor * value for factor, value in zip(row, values, strict=True)) for row in design)
        residuals = np.array([float(each.value - value) for each, value in zip(observed, fitted, strict=True)])
    u = np.array([each.u for each in observed])
    residuals[np.abs(residuals) < ROUNDING * u] = 0.0
    coefficients = [
        Quantity(
            tidy(value, float(np.abs(gains) @ u) / 10), combine(zip(map(Decimal, gains), observed, strict=True)).parts
        )
        for value, gains in zip(values, solver.gain, strict=True)
    ]
    return Solution(coefficients, residuals.tolist(), solver.chi2(residuals), solver.dof)


def common_value(observed: Sequence[Quantity]) -> Solution:
    """The weighted mean, as the one coefficient."""
    return solve([[ONE]] * len(observed), observed)
