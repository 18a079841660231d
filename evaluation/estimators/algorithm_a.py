"""Algorithm A of ISO 13528: a mean and a deviation of values clipped to 1.5 deviations about the mean."""

import math

import numpy as np

from evaluation.estimators.base import Consensus, Floats, NoConsensus, Options, Sample
from evaluation.estimators.refits import simulate_refits
from evaluation.result import Finding

CLIP = 1.5
CLIPPED_TO_DEVIATION = 1.134
ROBUST_TO_STANDARD_ERROR = 1.25


def estimate(sample: Sample, options: Options) -> Consensus | NoConsensus:
    x = sample.contributors().x
    if not np.median(np.abs(x - np.median(x))):
        message = (
            "Algorithm A gives no value: more than half of the results are equal, so it has no scale to start from."
        )
        return NoConsensus((Finding(code="no-robust-scale", message=message, weight="serious"),))
    value, deviation = (float(each[0]) for each in robust_means(x[None]))
    run = simulate_refits(lambda rows: robust_means(rows)[0], sample, options)
    return Consensus(
        value=value,
        u=ROBUST_TO_STANDARD_ERROR * deviation / math.sqrt(len(x)),
        deviations=run.deviations(sample.x - value),
        trials=run.trials,
    )


def robust_means(rows: Floats) -> tuple[Floats, Floats]:
    """For each row, the mean and deviation to which the standard's iteration converges.

    Once it is known which values are clipped, that limit has a closed form. So start with none clipped, and clip one
    more, the first that a shrinking deviation would reach, until the rest lie inside. No tolerance is needed.
    """
    count = rows.shape[1]
    means, deviations = np.empty(len(rows)), np.empty(len(rows))
    unsolved, inside, above = np.arange(len(rows)), np.sort(rows, axis=1), np.zeros(len(rows))
    while len(unsolved):
        clipped = count - inside.shape[1]
        excess = 2 * above - clipped
        pull = excess / inside.shape[1]
        centre = inside.mean(axis=1)
        offsets = inside - centre[:, None]
        divisor = (count - 1) / CLIPPED_TO_DEVIATION**2 - CLIP**2 * (clipped + excess * pull)
        deviation = np.sqrt(np.einsum("ij,ij->i", offsets, offsets) / divisor)
        means[unsolved], deviations[unsolved] = centre + CLIP * deviation * pull, deviation

        reaches_top, reaches_bottom = offsets[:, -1] / (CLIP * (1 + pull)), -offsets[:, 0] / (CLIP * (1 - pull))
        outside = np.maximum(reaches_top, reaches_bottom) > deviation * (1 + 1e-12)
        top, inside = (reaches_top > reaches_bottom)[outside], inside[outside]
        unsolved, above = unsolved[outside], above[outside] + top
        inside = np.where(top[:, None], inside[:, :-1], inside[:, 1:])
    return means, deviations
