"""How well a series fits the other laboratories: a negative log-likelihood that a few sums determine.

A laboratory's errors are mostly common to its points, and so is the ratio of its uncertainties to the others'.
That is what shows a swap of two close values: each may still be equivalent, but the series has lost its shape.
"""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from evaluation.screening.series import MAD_TO_SIGMA, Floats, Series

Indices = NDArray[np.intp]

ERROR_CORRELATION = 0.8
"""Between one laboratory's normalised deviations at two points."""
RATIO_SPREAD = 1.0
RATIO_CORRELATION = 0.75
"""Standard deviation of ln(u / the others' usual u), and its correlation between two points."""
TAIL = 6.0
"""Beyond this many standard deviations a misfit grows slowly, so that one wild value cannot decide everything."""


class Exact:
    """Decimals as the sum of two floats, so that values of 18 digits still have a true difference."""

    def __init__(self, numbers: Sequence[Decimal]) -> None:
        high = [float(each) for each in numbers]
        self.high = np.array(high)
        self.low = np.array([float(each - Decimal(rounded)) for each, rounded in zip(numbers, high, strict=True)])

    def minus(self, mine: Indices, other: "Exact", theirs: Indices) -> Floats:
        difference: Floats = (self.high[mine] - other.high[theirs]) + (self.low[mine] - other.low[theirs])
        return difference


class Fit:
    def __init__(self, series: Series) -> None:
        self.medians = Exact([each.median for each in series.others])
        self.others_u = np.array([each.u for each in series.others])
        self.usual_u = np.array([each.usual_u for each in series.others])

    def sigma(self, at: Indices, u: Floats) -> Floats:
        """The standard uncertainty of a deviation from the others."""
        sigma: Floats = np.hypot(u, self.others_u[at])
        return sigma

    def terms(self, at: Indices, deviation: Floats, u: Floats) -> Floats:
        """What each result adds to the sums, along a new first axis."""
        sigma = self.sigma(at, u)
        z = TAIL * np.arcsinh(deviation / sigma / TAIL)
        ratio = TAIL * np.arcsinh(np.log(u / self.usual_u[at]) / RATIO_SPREAD / TAIL)
        return np.stack([z, z * z, ratio, ratio * ratio, np.log(sigma / self.usual_u[at])])

    def gain(self, before: Floats, after: Floats, *, roughness: tuple[float, float] = (1, 1)) -> Floats:
        """The log-likelihood gained from one set of sums to another."""
        errors, ratios = (
            self._quadratic_form(before[row], before[row + 1], correlation)
            - self._quadratic_form(after[row], after[row + 1], correlation)
            for row, correlation in ((0, ERROR_CORRELATION), (2, RATIO_CORRELATION))
        )
        gain: Floats = (errors / roughness[0] + (ratios + 2 * (before[4] - after[4])) / roughness[1]) / 2
        return gain

    @staticmethod
    def roughness(terms: Floats) -> tuple[float, float]:
        """How many times the assumed variance a series shows about its own level, in errors and in ratios.

        In a rough series some rearrangement always fits better by chance, so its evidence counts for less.
        """
        errors, ratios = (
            max(1, float(MAD_TO_SIGMA * np.median(np.abs(terms[row] - np.median(terms[row])))) ** 2 / (1 - correlation))
            for row, correlation in ((0, ERROR_CORRELATION), (2, RATIO_CORRELATION))
        )
        return errors, ratios

    def _quadratic_form(self, total: Floats, squares: Floats, correlation: float) -> Floats:
        """zᵀR⁻¹z, where R has ones on its diagonal and `correlation` everywhere else."""
        common = correlation / (1 + (len(self.others_u) - 1) * correlation)
        return (squares - common * total * total) / (1 - correlation)
