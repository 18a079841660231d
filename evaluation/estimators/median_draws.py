"""The fast path of Procedure B: one batch of draws, their medians and each entry's deviations from them.

Draws are single precision wherever that resolves them, normal deviates come from Box–Muller, which vectorises, and
medians come from a sorting network pruned to the middle. The tests hold it against plain NumPy in double precision.
"""

import math
from functools import cache

import numpy as np

from evaluation.estimators.base import Sample
from evaluation.estimators.tails import Draws
from evaluation.least_squares import ROUNDING

# Within this many u of the origin, single precision rounds a draw by less than u/4000.
SINGLE_PRECISION_REACH = 4096
SINGLE_PRECISION_RANGE = (1e-15, 1e15)


class MedianDraws:
    """Draws from the entries' joint Gaussian distribution, as differences from `origin`."""

    def __init__(self, sample: Sample, *, middle: str, leave_one_out: bool) -> None:
        self.origin = float(np.median(sample.x[sample.contributes]))
        self._contributors = np.flatnonzero(sample.contributes).tolist()
        self._ranks = _middle_ranks(len(self._contributors), middle)
        self._ranks_of_others = _middle_ranks(len(self._contributors) - 1, middle) if leave_one_out else ()

        centres, u = sample.x - self.origin, sample.u
        self._root = _square_root(sample) if sample.correlated else None
        least, most = SINGLE_PRECISION_RANGE
        resolved = (np.abs(centres) <= SINGLE_PRECISION_REACH * u) & (u > least) & (u < most)
        # Strongly correlated entries differ by far less than their u, so they need all the digits.
        precision = np.float32 if resolved.all() and not sample.correlated else np.float64
        self._centres: Draws = centres[:, None].astype(precision)
        self._u: Draws = u[:, None].astype(precision)

    def __call__(self, seeds: np.random.SeedSequence, trials: int) -> tuple[Draws, Draws]:
        """The medians (of all; for leave-one-out, then without each contributor), and a row of deviations an entry."""
        draws = _standard_normal(seeds, rows=len(self._u), trials=trials).astype(self._u.dtype, copy=False)
        if self._root is not None:
            draws = self._root @ draws
        draws *= self._u
        draws += self._centres

        wanted = frozenset({*self._ranks, *self._ranks_of_others, *(rank + 1 for rank in self._ranks_of_others)})
        ordered = _order_statistics([draws[row] for row in self._contributors], wanted)
        medians = [_mean_of([ordered[rank] for rank in self._ranks])]
        for row, draw in enumerate(draws):
            if self._ranks_of_others and row in self._contributors:
                # Taking one value away moves the ranks above it down by one.
                others = [np.where(draw > ordered[at], ordered[at], ordered[at + 1]) for at in self._ranks_of_others]
                medians.append(_mean_of(others))
                draw -= medians[-1]
            else:
                draw -= medians[0]
        return np.stack(medians), draws


def _middle_ranks(count: int, middle: str) -> tuple[int, ...]:
    lower, upper = (count - 1) // 2, count // 2
    return {"lower": (lower,), "upper": (upper,), "mean": tuple({lower, upper})}[middle]


def _square_root(sample: Sample) -> Draws:
    """Of the correlation matrix. The symmetric root exists for a singular matrix too, and is unique."""
    u = np.where(sample.u > 0, sample.u, 1.0)
    variances, axes = np.linalg.eigh(sample.covariance / np.outer(u, u))
    root: Draws = axes * np.sqrt(np.where(variances > ROUNDING, variances, 0.0)) @ axes.T
    return root


def _standard_normal(seeds: np.random.SeedSequence, *, rows: int, trials: int) -> Draws:
    pairs = (trials + 1) // 2
    bits = np.random.SFC64(seeds)
    deviates = np.empty((rows, 2 * pairs), np.float32)
    for row in deviates:
        radius, angle = bits.random_raw(pairs).view(np.int32).astype(np.float32).reshape(2, pairs)
        # Uniform on (0, 1]. Small numbers keep all 31 bits, so the deviates reach 6.6 standard deviations.
        np.abs(radius, out=radius)
        radius += 0.5
        radius *= 2.0**-31
        np.log(radius, out=radius)
        radius *= -2
        np.sqrt(radius, out=radius)
        angle *= math.pi * 2.0**-31
        np.cos(angle, out=row[:pairs])
        np.sin(angle, out=row[pairs:])
        row.reshape(2, pairs)[...] *= radius
    return deviates[:, :trials]


def _mean_of(rows: list[Draws]) -> Draws:
    return rows[0] if len(rows) == 1 else (rows[0] + rows[1]) * 0.5


def _order_statistics(rows: list[Draws], ranks: frozenset[int]) -> list[Draws]:
    """In each column, puts the values of these ranks in their rows. The other rows end in no particular state."""
    for low, high, needs_low, needs_high in _network(len(rows), ranks):
        first, second = rows[low], rows[high]
        if needs_low:
            rows[low] = np.minimum(first, second)
        if needs_high:
            rows[high] = np.maximum(first, second)
    return rows


@cache
def _network(count: int, ranks: frozenset[int]) -> list[tuple[int, int, bool, bool]]:
    """Batcher's odd–even merge sort, without the outputs that cannot reach the wanted ranks."""
    sizes = [2**power for power in range((count - 1).bit_length())]
    comparisons = [
        (low, low + step)
        for size in sizes
        for step in reversed(sizes[: size.bit_length()])
        for start in range(step % size, count - step, 2 * step)
        for low in range(start, min(start + step, count - step))
        if low // (2 * size) == (low + step) // (2 * size)
    ]
    needed = set(ranks)
    pruned = []
    for low, high in reversed(comparisons):
        if low in needed or high in needed:
            pruned.append((low, high, low in needed, high in needed))
            needed |= {low, high}
    return pruned[::-1]
