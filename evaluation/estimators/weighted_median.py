"""The median with weights 1/u²."""

from functools import partial

import numpy as np

from evaluation.estimators.base import Consensus, Floats, Options, Sample
from evaluation.estimators.median_findings import always_the_median
from evaluation.estimators.refits import simulate_refits

# Shares that make exactly one half on paper miss it by a rounding error.
HALF_WITHIN = 1e-12


def estimate(sample: Sample, options: Options) -> Consensus:
    used = sample.contributors()
    locate = partial(weighted_medians, weights=1 / used.u**2)
    value = float(locate(used.x[None])[0])
    run = simulate_refits(locate, sample, options)
    return Consensus(
        value=value,
        u=float(run.u[0]),
        deviations=run.deviations(sample.x - value),
        interval=run.interval(value),
        trials=run.trials,
        findings=always_the_median(sample, run),
    )


def weighted_medians(rows: Floats, *, weights: Floats) -> Floats:
    """In each row, the first value at which the weights reach one half; the midpoint where they make exactly that."""
    order = rows.argsort(axis=1)
    reached = np.cumsum((weights / weights.sum())[order], axis=1)
    each = np.arange(len(rows))
    first, last = (
        rows[each, order[each, (reached > half).argmax(axis=1)]] for half in (0.5 - HALF_WITHIN, 0.5 + HALF_WITHIN)
    )
    medians: Floats = (first + last) / 2
    return medians
