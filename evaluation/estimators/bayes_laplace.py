"""The hierarchical Bayesian model with Laplace laboratory effects, which gives outliers less pull."""

import math

import numpy as np
from scipy.special import erfcx

from evaluation.estimators.base import Consensus, Floats, NoConsensus, Options, Sample
from evaluation.estimators.bayes import estimate_hierarchical

ROOT_TWO = math.sqrt(2)


def estimate(sample: Sample, options: Options) -> Consensus | NoConsensus:
    return estimate_hierarchical(
        sample, options, density=density, draw_effects=lambda rng, trials: rng.laplace(0, 1 / ROOT_TWO, trials)
    )


def density(difference: Floats, tau: Floats, sigma: Floats) -> Floats:
    """Of a Laplace effect with deviation τ plus a Gaussian error, arranged so that no factor overflows."""
    ratio, distance = sigma / tau, np.abs(difference) / (ROOT_TWO * sigma)
    gaussian = np.exp(-(distance**2))
    near = gaussian * erfcx(np.abs(ratio - distance))
    exponential = 2 * np.exp(np.minimum(ratio * (ratio - 2 * distance), 0))
    both_sides: Floats = np.where(ratio >= distance, near, exponential - near) + gaussian * erfcx(ratio + distance)
    return both_sides / (2 * ROOT_TWO * tau)
