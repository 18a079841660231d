"""The weighted mean with the τ that brings χ² down to its degrees of freedom (Paule and Mandel 1982)."""

from evaluation.estimators.base import Consensus, Options, Sample
from evaluation.estimators.random_effects import bisect, consensus_with, mean_and_chi2


def estimate(sample: Sample, options: Options) -> Consensus:
    used = sample.contributors()
    variances = used.u**2

    def too_scattered(tau_squared: float) -> bool:
        return bool(mean_and_chi2(used.x, 1 / (variances + tau_squared))[1] > len(used.x) - 1)

    if not too_scattered(0.0):
        return consensus_with(0.0, sample)
    # χ² falls as τ grows, and is below n − 1 once τ² is the variance of the values.
    return consensus_with(bisect(too_scattered, 0.0, float(used.x.var(ddof=1)), least_variance=variances.min()), sample)
