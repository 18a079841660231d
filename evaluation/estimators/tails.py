"""95 % intervals from the tails of Monte Carlo draws. The middle nine tenths need be neither kept nor sorted."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Draws = NDArray[np.floating[Any]]
"""Single or double precision."""

OUTSIDE = 0.05
NORMAL_95 = 1.96


class Interval(NamedTuple):
    low: float
    high: float
    error: float
    """The Monte Carlo standard error of the half-length."""

    @property
    def half_length(self) -> float:
        return (self.high - self.low) / 2


def find_limits(trial_run: Draws, *, trials: int) -> Draws:
    """The two values beyond each of which a run of `trials` will put 5 % of its draws, and six deviations more."""
    share = OUTSIDE + 6 * math.sqrt(OUTSIDE / len(trial_run) + OUTSIDE / trials)
    rank = math.ceil(share * len(trial_run))
    return np.sort(trial_run)[[rank, -1 - rank]]


def beyond(draws: Draws, limits: Draws) -> Draws:
    return draws.take(np.flatnonzero((draws < limits[0]) | (draws > limits[1])))


class Tails:
    """The lowest and the highest 5 % of `trials` draws, from the batches of those that fell beyond the limits."""

    def __init__(self, batches: list[Draws], limits: Draws, *, trials: int) -> None:
        kept = np.concatenate(batches)
        kept.sort()
        below, length = int(np.searchsorted(kept, limits[0])), round(OUTSIDE * trials)
        low, high = kept[:below][:length], kept[below:][-length:]
        # Draws equal to a limit were not kept, and there can be many: the median deviates from itself by exactly 0.
        self._low = np.concatenate([low, np.full(length - len(low), limits[0])])
        self._high = np.concatenate([np.full(length - len(high), limits[1]), high])
        # The number of draws outside a fixed interval is binomial. Its deviation, times the length gained with each
        # further draw covered, is the standard error of the length.
        deviation = math.sqrt(length * (1 - OUTSIDE))
        self._further = min(math.ceil(2 * deviation), length - 1)
        self._error_per_length = deviation / self._further

    def shortest(self) -> Interval:
        """As in JCGM 101, 7.7.2."""
        lengths = self._high - self._low
        start = int(lengths.argmin())
        gained = (self._high[self._further :] - self._low[: -self._further]).min() - lengths[start]
        return Interval(float(self._low[start]), float(self._high[start]), float(gained) * self._error_per_length / 2)

    def about_zero(self) -> Interval:
        """Out to the 95 % quantile of the absolute values."""
        # Of two sorted lists, the larger of each opposite pair are together the larger half.
        largest = np.sort(np.maximum(-self._low, self._high))
        quantile = float(largest[0])
        return Interval(-quantile, quantile, (float(largest[self._further]) - quantile) * self._error_per_length)
