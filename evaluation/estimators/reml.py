"""The weighted mean with τ by restricted maximum likelihood."""

import math

import numpy as np

from evaluation.estimators.base import Consensus, Floats, Options, Sample
from evaluation.estimators.random_effects import bisect, chi2_slope, consensus_with, mean_and_chi2

STEP_IN_LOG_TAU_SQUARED = 0.05


def estimate(sample: Sample, options: Options) -> Consensus:
    used = sample.contributors()
    x, variances = used.x[:, None], used.u[:, None] ** 2
    least = float(variances.min())

    def deviance(tau_squared: float) -> float:
        weights = 1 / (variances + tau_squared)
        return float(mean_and_chi2(x, weights)[1][0] - np.log(weights).sum() + math.log(weights.sum()))

    def slope(tau_squared: Floats | float) -> Floats:
        weights = 1 / (variances + tau_squared)
        mean, _ = mean_and_chi2(x, weights)
        falling: Floats = ((weights * (x - mean)) ** 2).sum(axis=0)
        return chi2_slope(weights) - falling

    # There can be several minima, so scan all the scales of the data and refine each one.
    most = 10 * (np.ptp(x) ** 2 + variances.max())
    scan = np.append(0.0, np.exp(np.arange(math.log(least / 1000), math.log(most), STEP_IN_LOG_TAU_SQUARED)))
    falls = slope(scan) < 0
    minima = [
        bisect(lambda at: bool(slope(at)[0] < 0), scan[index], scan[index + 1], least_variance=least)
        for index in np.flatnonzero(falls[:-1] & ~falls[1:])
    ]
    return consensus_with(min(minima if falls[0] else [0.0, *minima], key=deviance), sample)
