"""The power-moderated mean, which lies between the Mandel–Paule and the arithmetic mean (Pommé and Keightley 2015)."""

import math

from evaluation.estimators import mandel_paule
from evaluation.estimators.base import Consensus, Options, Sample


def estimate(sample: Sample, options: Options) -> Consensus:
    used = sample.contributors()
    count = len(used.x)
    start = mandel_paule.estimate(sample, options)
    power = 2 - 3 / count
    typical_variance = max(float(used.x.var(ddof=1)), count * start.u**2)
    weights = ((used.u**2 + (start.tau or 0.0) ** 2) / typical_variance) ** (-power / 2) / typical_variance
    shares = weights / weights.sum()
    return Consensus(
        value=float(shares @ used.x), u=1 / math.sqrt(weights.sum()), tau=start.tau, weights=sample.spread(shares)
    )
