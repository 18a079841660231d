"""The weighted mean with τ from the excess of χ² (DerSimonian and Laird 1986)."""

import numpy as np

from evaluation.estimators.base import Consensus, Floats, Options, Sample
from evaluation.estimators.random_effects import chi2_slope, consensus_with, mean_and_chi2


def estimate(sample: Sample, options: Options) -> Consensus:
    used = sample.contributors()
    return consensus_with(float(tau_squared(used.x, used.u**2)), sample)


def tau_squared(x: Floats, variances: Floats) -> Floats:
    """Laboratories lie along the first axis."""
    weights = 1 / variances
    _, chi2 = mean_and_chi2(x, weights)
    return np.maximum(chi2 - (len(x) - 1), 0) / chi2_slope(weights)
