"""The Shapiro–Wilk test, by Royston's (1992) approximations. Importing SciPy's takes as long as all the methods."""

import math
from statistics import NormalDist

import numpy as np

from evaluation.estimators.base import Floats

# Polynomials, the highest power first.
_CORRECTIONS_OF_OUTER_WEIGHTS = (
    (-2.706056, 4.434685, -2.071190, -0.147981, 0.221157, 0.0),
    (-3.582633, 5.682633, -1.752461, -0.293762, 0.042981, 0.0),
)
_MEAN_OF_FEW, _LOG_DEVIATION_OF_FEW = (-6.714e-4, 0.025054, -0.39978, 0.544), (-0.0020322, 0.062767, -0.77857, 1.3822)
_MEAN_OF_MANY, _LOG_DEVIATION_OF_MANY = (0.0038915, -0.083751, -0.31082, -1.5861), (0.0030302, -0.082676, -0.4803)
_MOST_THAT_ARE_FEW = 11


def normality_p(values: Floats) -> float:
    """For three values or more."""
    count = len(values)
    centred = np.sort(values) - values.mean()
    if not np.ptp(centred):
        return 1.0
    w = min(float((_weights(count) @ centred) ** 2 / (centred @ centred)), 1 - 1e-15)
    if count == 3:
        return max(6 / math.pi * (math.asin(math.sqrt(w)) - math.pi / 3), 0.0)
    score = math.log1p(-w)
    if count <= _MOST_THAT_ARE_FEW:
        score = -math.log(0.459 * count - 2.273 - score)
        mean, log_deviation = np.polyval(_MEAN_OF_FEW, count), np.polyval(_LOG_DEVIATION_OF_FEW, count)
    else:
        size = math.log(count)
        mean, log_deviation = np.polyval(_MEAN_OF_MANY, size), np.polyval(_LOG_DEVIATION_OF_MANY, size)
    return math.erfc((score - float(mean)) / math.exp(log_deviation) / math.sqrt(2)) / 2


def _weights(count: int) -> Floats:
    scores = np.array([NormalDist().inv_cdf((rank + 0.625) / (count + 0.25)) for rank in range(count)])
    weights: Floats = scores / math.sqrt(scores @ scores)
    outer = 0 if count == 3 else 1 if count <= 5 else 2
    for rank, correction in enumerate(_CORRECTIONS_OF_OUTER_WEIGHTS[:outer]):
        weights[rank] -= np.polyval(correction, count**-0.5)
        weights[-1 - rank] = -weights[rank]
    inner = weights[outer : count - outer]
    inner *= math.sqrt((1 - 2 * weights[:outer] @ weights[:outer]) / (inner @ inner))
    return weights
