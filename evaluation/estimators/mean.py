"""The arithmetic mean."""

import math

import numpy as np

from evaluation.estimators.base import Consensus, Options, Sample


def estimate(sample: Sample, options: Options) -> Consensus:
    used = sample.contributors()
    count = len(used.x)
    if options.plan.reference.mean_uncertainty == "scatter":
        variance = used.x.var(ddof=1) / count
    else:
        variance = max(used.covariance.sum(), 0.0) / count**2
    return Consensus(
        value=float(used.x.mean()), u=math.sqrt(variance), weights=sample.spread(np.full(count, 1 / count))
    )
