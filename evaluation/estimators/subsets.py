"""The search for the largest subsets of entries that pass the χ² test."""

import math
from collections.abc import Callable, Iterable
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from evaluation.estimators.base import Floats, Sample
from evaluation.least_squares import chi2_tail, weighted_mean

Members = tuple[int, ...]
Progress = Callable[[float], None]

MOST_TIES = 1000
# Every subset of this many correlated entries is tried. With more entries, as many are tried as cost the same.
ALWAYS_EXACT = 14
ORDERS_AT_ONCE = 4096


class Subset(NamedTuple):
    members: Members
    chi2: float
    value: float
    u: float


class Search(NamedTuple):
    subsets: list[Subset]
    """All of the largest size, the best first. Empty where no two entries agree."""
    exact: bool = True
    """The first is certainly the best."""
    complete: bool = True
    """No tie is missing."""


def largest_consistent(sample: Sample, *, significance: float, progress: Progress) -> Search:
    search = (_search_correlated if sample.correlated else _search_independent)(sample, significance, progress)
    # Symmetrical results tie in χ² itself. Names and order must not decide, so the smaller u does, then the value.
    ranked = sorted(search.subsets, key=lambda each: (round(each.chi2, 9), float(f"{each.u:.9e}"), each.value))
    return search._replace(subsets=ranked)


@cache
def _critical_chi2(dof: int, significance: float) -> float:
    low, high = 0.0, 2.0 * dof + 100
    while (middle := (low + high) / 2) not in (low, high):
        low, high = (middle, high) if chi2_tail(middle, dof) >= significance else (low, middle)
    return low


def _search_independent(sample: Sample, significance: float, progress: Progress) -> Search:
    """The best subset of each size is the entries nearest to some y, in units of their u."""
    x, u = sample.x, sample.u
    centres = _one_centre_for_each_order(x, u)
    limits = np.array([math.inf, *(_critical_chi2(dof, significance) for dof in range(1, len(x)))])
    size = 1
    nearest: set[Members] = set()
    for start in range(0, len(centres), ORDERS_AT_ONCE):
        progress(start / len(centres))
        orders = (np.abs(x - centres[start : start + ORDERS_AT_ONCE, None]) / u).argsort(axis=1, kind="stable")
        passes = _running_chi2(x[orders.T], u[orders.T] ** -2) <= limits[:, None]
        largest = int(np.flatnonzero(passes.any(axis=1))[-1]) + 1
        if largest > size:
            size, nearest = largest, set()
        nearest.update(map(tuple, np.sort(orders[passes[size - 1], :size]).tolist()))
    return _with_ties(nearest, x, u**-2, limits[size - 1]) if size > 1 else Search([])


def _one_centre_for_each_order(x: Floats, u: Floats) -> Floats:
    """The order of nearness changes only where two of the parabolas (x_i − y)²/u_i² cross."""
    first, second = np.triu_indices(len(x), 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        crossings = np.concatenate(
            [x[first] + (x[second] - x[first]) * u[first] / (u[first] + sign * u[second]) for sign in (1, -1)]
        )
    edges = np.unique([x.min(), x.max(), *crossings[(crossings > x.min()) & (crossings < x.max())]])
    return (edges[1:] + edges[:-1]) / 2 if len(edges) > 1 else edges


def _running_chi2(x: Floats, weights: Floats) -> Floats:
    """χ² of the first k rows, for each k, by updates that cannot cancel."""
    chi2 = np.zeros(x.shape)
    mean, total = x[0], weights[0]
    for row in range(1, len(x)):
        step, share = x[row] - mean, weights[row] / (total + weights[row])
        chi2[row] = chi2[row - 1] + step**2 * total * share
        mean, total = mean + step * share, total + weights[row]
    return chi2


def _with_ties(nearest: set[Members], x: Floats, weights: Floats, limit: float) -> Search:
    """Every subset that passes leads to one of `nearest` by swaps that lower χ², so swaps lead back to it too."""
    found, waiting = set(nearest), sorted(nearest)
    while waiting and len(found) < MOST_TIES:
        members = waiting.pop()
        outside = np.setdiff1d(np.arange(len(x)), members)
        rest = np.broadcast_to(members, (len(members),) * 2)[~np.eye(len(members), dtype=bool)].reshape(
            len(members), -1
        )
        total = weights[rest].sum(axis=1, keepdims=True)
        mean = (weights[rest] * x[rest]).sum(axis=1, keepdims=True) / total
        chi2 = (weights[rest] * (x[rest] - mean) ** 2).sum(axis=1, keepdims=True)
        swapped = chi2 + (x[outside] - mean) ** 2 / (1 / total + 1 / weights[outside])
        new = {tuple(sorted([*rest[out].tolist(), int(outside[into])])) for out, into in np.argwhere(swapped <= limit)}
        waiting += sorted(new - found)
        found |= new
    return Search([_independent_subset(members, x, weights) for members in sorted(found)], complete=not waiting)


def _independent_subset(members: Members, x: Floats, weights: Floats) -> Subset:
    mean = weighted_mean(x[list(members)], np.diag(1 / weights[list(members)]))
    return Subset(members, mean.chi2, mean.value, mean.u)


def _search_correlated(sample: Sample, significance: float, progress: Progress) -> Search:
    """Tries every subset, from the largest down, while that is affordable, and then drops one entry at a time."""
    count = len(sample.x)
    affordable = 2**ALWAYS_EXACT * min(1.0, (ALWAYS_EXACT / count) ** 2)
    exact, best = True, tuple(range(count))
    for size in range(count, 1, -1):
        affordable -= math.comb(count, size)
        exact = exact and affordable >= 0
        candidates: Iterable[Members] = combinations(range(count) if exact else best, size)
        tried, passing = [], []
        for members in candidates:
            progress(1 - size / count)
            mean = weighted_mean(sample.x[list(members)], sample.covariance[np.ix_(members, members)])
            tried.append(Subset(members, math.inf if mean.contradictory else mean.chi2, mean.value, mean.u))
            if not mean.contradictory and (mean.dof < 1 or chi2_tail(mean.chi2, mean.dof) >= significance):
                passing.append(tried[-1])
        if passing:
            return Search(passing, exact=exact, complete=exact)
        best = min(tried, key=lambda each: (each.chi2, each.value)).members
    return Search([], exact=exact, complete=exact)
