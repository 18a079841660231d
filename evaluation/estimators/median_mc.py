"""The median by Monte Carlo: Procedure B of Cox (2002)."""

import math
from collections.abc import Iterator

import numpy as np

from evaluation.estimators.base import Consensus, Deviations, Options, Sample
from evaluation.estimators.median_draws import MedianDraws
from evaluation.estimators.median_findings import always_the_median
from evaluation.estimators.simulation import MOST_DRAWS, Simulation, simulate
from evaluation.estimators.tails import Tails
from evaluation.result import Finding

USUAL_TRIALS = 1_000_000
MOST_ADAPTIVE_TRIALS = 20_000_000
# Long enough that threads seldom wait for each other, short enough to stay in the cache.
BATCH_SIZE = 125_000
ADAPTIVE_BATCH_SIZE = 10_000
# JCGM 101 allows a stop after two batches, but a scatter judged from two is often far too small.
FEWEST_ADAPTIVE_BATCHES = 10


def estimate(sample: Sample, options: Options) -> Consensus:
    choice = options.plan.monte_carlo
    draws = MedianDraws(sample, middle=options.plan.reference.even_median, leave_one_out=options.leave_one_out)
    stopping = _Stopping(digits=choice.digits, entries=len(sample.x)) if choice.adaptive else None
    run = simulate(
        draws,
        options,
        entries=len(sample.x),
        trials=options.trials(min(MOST_ADAPTIVE_TRIALS, MOST_DRAWS // len(sample.x)) if stopping else USUAL_TRIALS),
        batch_size=ADAPTIVE_BATCH_SIZE if stopping else BATCH_SIZE,
        interval=Tails.shortest,
        settled=stopping,
    )
    # Which row of medians each entry is compared with.
    rows = np.cumsum(sample.contributes) * sample.contributes * options.leave_one_out
    errors = run.u / math.sqrt(run.trials)
    low, high, error_of_length = np.array(run.entries).T
    return Consensus(
        value=draws.origin + float(run.means[0]),
        u=float(run.u[0]),
        deviations=Deviations(
            d=sample.x - draws.origin - run.means[rows],
            U=(high - low) / 2,
            low=low,
            high=high,
            monte_carlo_error=np.hypot(errors[rows], error_of_length),
        ),
        interval=run.interval(draws.origin),
        trials=run.trials,
        monte_carlo_error=float(errors[0]),
        findings=tuple(_findings(sample, run, stopping)),
    )


class _Stopping:
    """JCGM 101, 7.9.4, for the figures that are reported: the value, its u, and each U."""

    def __init__(self, *, digits: int, entries: int) -> None:
        self.digits = digits
        self.settled = False
        self._batches = 0
        self._means, self._squares = np.zeros((2, entries + 2))

    def __call__(self, batch: Simulation) -> bool:
        figures = np.array([batch.means[0], batch.u[0], *(each.half_length for each in batch.entries)])
        self._batches += 1
        step = figures - self._means
        self._means += step / self._batches
        self._squares += step * (figures - self._means)
        if self._batches >= FEWEST_ADAPTIVE_BATCHES:
            errors = np.sqrt(self._squares / (self._batches - 1) / self._batches)
            uncertainties = np.array([self._means[1], *self._means[1:]])
            # Half a unit in the last digit of 99…9, the strictest case, so that the unit does not decide when to stop.
            self.settled = bool((2 * errors <= uncertainties * 10.0**-self.digits / 2).all())
        return self.settled


def _findings(sample: Sample, run: Simulation, stopping: _Stopping | None) -> Iterator[Finding]:
    yield from always_the_median(sample, run)
    if stopping and not stopping.settled:
        yield Finding(
            code="monte-carlo-not-settled",
            message=f"The figures had not settled to {stopping.digits} significant digits after {run.trials} trials. "
            "Allow more trials, or ask for fewer digits.",
            weight="warning",
        )
