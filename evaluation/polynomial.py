"""Polynomials over the nominal value, whose coefficients are quantities."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from msgspec import Struct

from evaluation.least_squares import ROUNDING
from evaluation.quantity import ONE, ZERO, Quantity, Solution, combine, common_value, covariance, solve
from evaluation.result import CurveSample, Observation

_BAND_STEPS = 24


class Polynomial(Struct, frozen=True, kw_only=True):
    """Σ coefficient × (x − centre)^power, which holds from `start` to `end`."""

    powers: tuple[int, ...]
    coefficients: list[Quantity]
    start: Decimal
    end: Decimal
    centre: Decimal = ZERO

    def at(self, x: Decimal) -> Quantity:
        return combine(zip(self.terms(x), self.coefficients, strict=True))

    def value_at(self, x: Decimal) -> Decimal:
        """Much quicker than `at`, where the uncertainty is not wanted."""
        return sum((term * each.value for term, each in zip(self.terms(x), self.coefficients, strict=True)), ZERO)

    def terms(self, x: Decimal) -> list[Decimal]:
        return _terms(x - self.centre, self.powers)

    def covers(self, x: Decimal) -> bool:
        return self.start <= x <= self.end

    def about_zero(self) -> dict[int, Quantity]:
        """The coefficient of each power of x itself."""
        given = dict(zip(self.powers, self.coefficients, strict=True))
        if not self.centre:
            return given
        return {
            power: combine(
                (math.comb(higher, power) * (-self.centre) ** (higher - power), given[higher])
                for higher in given
                if higher >= power
            )
            for power in given
        }

    def band(self) -> tuple[CurveSample, ...]:
        defined = (x for x in steps(self.start, self.end) if x or min(self.powers) >= 0)
        samples = ((x, self.at(x)) for x in defined)
        return tuple(CurveSample(nominal=x, value=value.tidy(), U=2 * value.u) for x, value in samples)

    def observation(self, lab: str, x: Decimal, observed: Quantity) -> Observation:
        residual = float(observed.value - self.value_at(x))
        if abs(residual) < ROUNDING * observed.u:
            residual = 0.0
        return Observation(lab=lab, nominal=x, value=observed.tidy(), u=observed.u, residual=residual)


def steps(start: Decimal, end: Decimal) -> list[Decimal]:
    """Evenly from start to end, for drawing."""
    inner = (start + (end - start) * Decimal(f"{step / _BAND_STEPS:.3f}") for step in range(1, _BAND_STEPS))
    return [start, *inner, end] if end > start else [start]


def coefficient_fields(coefficients: dict[int, Quantity], *, uncertain: bool = True) -> dict[str, Any]:
    """The fields of a `Fit` that describe its coefficients."""
    values = list(coefficients.values())
    return {
        "powers": tuple(coefficients),
        "coefficients": tuple(each.tidy() for each in values),
        "u_coefficients": tuple(each.u for each in values) if uncertain else None,
        "covariance": tuple(map(tuple, covariance(values).tolist())) if uncertain else None,
    }


def fit_polynomial(
    nominals: Sequence[Decimal], observed: Sequence[Quantity], powers: Sequence[int], *, ordinary: bool = False
) -> tuple[Polynomial, Solution]:
    """Needs as many different nominal values as powers."""
    start, end = min(nominals), max(nominals)
    # Powers of x are nearly alike where the range is narrow; powers of x − centre are not.
    centre = (start + end) / 2 if sorted(powers) == list(range(len(powers))) else ZERO
    solution = solve([_terms(x - centre, powers) for x in nominals], observed, ordinary=ordinary)
    curve = Polynomial(powers=tuple(powers), coefficients=solution.coefficients, start=start, end=end, centre=centre)
    return curve, solution


def fit_through_points(
    points: Sequence[tuple[Decimal, Sequence[Quantity]]], powers: Sequence[int]
) -> tuple[Polynomial, float, int]:
    """The weighted fit to several values at each nominal value, with its χ² and degrees of freedom.

    Fitting each point's weighted mean gives the same curve, with matrices that stay small.
    """
    means = [common_value(observed) for _, observed in points]
    curve, solution = fit_polynomial([x for x, _ in points], [each.coefficients[0] for each in means], powers)
    return curve, solution.chi2 + sum(each.chi2 for each in means), solution.dof + sum(each.dof for each in means)


def _terms(x: Decimal, powers: Sequence[int]) -> list[Decimal]:
    return [x**power if power else ONE for power in powers]
