"""The mean weighted by the inverse of the covariance matrix: Procedure A of Cox (2002)."""

from evaluation.estimators.base import Consensus, Options, Sample
from evaluation.least_squares import weighted_mean


def estimate(sample: Sample, options: Options) -> Consensus:
    used = sample.contributors()
    mean = weighted_mean(used.x, used.covariance)
    return Consensus(value=mean.value, u=mean.u, weights=sample.spread(mean.weights))
