"""Runs a method's Monte Carlo trials in batches, on several threads, keeping only what the intervals need.

A batch's draws depend on its number alone and batches are combined in order, so threads change no digit.
"""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from evaluation.errors import InputError, Problem
from evaluation.estimators.base import Deviations, Floats, Options
from evaluation.estimators.tails import Draws, Interval, Tails, beyond, find_limits

Draw = Callable[[np.random.SeedSequence, int], tuple[Draws, Draws]]
"""So many trials: rows of reference values, of which the first is the point's, and a row of deviations an entry."""

USUAL_TRIALS = 100_000
# The tails of this many draws take about 1 GB.
MOST_DRAWS = 2_000_000_000
MOST_DRAWS_IN_A_BATCH = 5_000_000


class Batch(NamedTuple):
    trials: int
    means: Floats
    variances: Floats
    kept: list[Draws]
    """What fell beyond the limits: of the reference value, then of each entry's deviation."""


class Simulation(NamedTuple):
    trials: int
    means: Floats
    u: Floats
    """The mean and the standard deviation of each row of reference values."""
    reference: Interval
    """The shortest interval of the point's reference value."""
    entries: list[Interval]

    def interval(self, origin: float) -> tuple[float, float]:
        return origin + self.reference.low, origin + self.reference.high

    def deviations(self, d: Floats) -> Deviations:
        """For a reference value that does not itself depend on the draws."""
        return Deviations(
            d=d,
            U=np.array([each.half_length for each in self.entries]),
            monte_carlo_error=np.array([each.error for each in self.entries]),
        )


def simulate(
    draw: Draw,
    options: Options,
    *,
    entries: int,
    trials: int | None = None,
    batch_size: int = 25_000,
    interval: Callable[[Tails], Interval] = Tails.about_zero,
    settled: Callable[[Simulation], bool] | None = None,
) -> Simulation:
    """`settled` is shown the figures of each batch alone, in order, and ends the run early by returning true."""
    trials = trials or options.trials(USUAL_TRIALS)
    if trials * entries > MOST_DRAWS:
        message = f"{trials} trials of {entries} results need too much memory; use at most {MOST_DRAWS // entries}"
        raise InputError(Problem(message, f"point {options.point}"))
    batch_size = min(batch_size, MOST_DRAWS_IN_A_BATCH // entries, trials)
    sizes = [min(batch_size, trials - start) for start in range(0, trials, batch_size)]

    values, deviations = draw(options.seeds(0), min(max(trials // 8, 1000), 16_384))
    limits = [find_limits(row, trials=batch_size if settled else trials) for row in (values[0], *deviations)]

    def run_batch(number: int, size: int) -> Batch:
        values, deviations = draw(options.seeds(1, number), size)
        kept = [beyond(row, ends) for row, ends in zip((values[0], *deviations), limits, strict=True)]
        precise = values.astype(np.float64, copy=False)
        return Batch(size, precise.mean(axis=1), precise.var(axis=1), kept)

    pool = ThreadPoolExecutor(options.threads)
    try:
        batches = []
        for batch in pool.map(run_batch, range(len(sizes)), sizes):
            batches.append(batch)
            options.progress(len(batches) / len(sizes))
            if settled and batch.trials == batch_size and settled(_combine([batch], limits, interval, map)):
                pool.shutdown(cancel_futures=True)
                return _combine(batches, limits, interval, map)
        return _combine(batches, limits, interval, pool.map)
    finally:
        pool.shutdown(cancel_futures=True)


def generator(seeds: np.random.SeedSequence) -> np.random.Generator:
    return np.random.Generator(np.random.SFC64(seeds))


def scaled_student(rng: np.random.Generator, dof: Iterable[float], trials: int) -> Floats:
    """A row of Student's t for each number of degrees of freedom, scaled to unit variance."""
    return np.array(
        [
            rng.standard_t(each, trials) / _student_scale(each) if math.isfinite(each) else rng.standard_normal(trials)
            for each in dof
        ]
    )


def _student_scale(dof: float) -> float:
    if dof > 2:
        return math.sqrt(dof / (dof - 2))
    # There is no variance to scale by. The NIST Consensus Builder's stand-in has a pole near 0.32, so it stops at ½.
    return 1.5 * math.pow(1 - 0.75 * (0.4668994 + 0.5331843 * (max(dof, 0.5) ** -0.75 - 1)), -4 / 3)


def _combine(
    batches: list[Batch],
    limits: list[Draws],
    interval: Callable[[Tails], Interval],
    apply: Callable[[Callable[[int], Interval], range], Iterable[Interval]],
) -> Simulation:
    trials = sum(batch.trials for batch in batches)
    means = np.sum([batch.trials * batch.means for batch in batches], axis=0) / trials
    squares = np.sum([batch.trials * (batch.variances + (batch.means - means) ** 2) for batch in batches], axis=0)

    def interval_of(row: int) -> Interval:
        tails = Tails([batch.kept[row] for batch in batches], limits[row], trials=trials)
        return interval(tails) if row else tails.shortest()

    reference, *entries = apply(interval_of, range(len(limits)))
    return Simulation(trials, means, np.sqrt(squares / (trials - 1)), reference, entries)
