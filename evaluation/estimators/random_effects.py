"""What the methods with a dark uncertainty τ share: x_i ~ N(y, u_i² + τ²), independently."""

import math
from collections.abc import Callable

import numpy as np

from evaluation.estimators.base import Consensus, Floats, Sample


def mean_and_chi2(x: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Of the laboratories along the first axis, so that many replicates are fitted at once."""
    mean = (weights * x).sum(axis=0) / weights.sum(axis=0)
    return mean, (weights * (x - mean) ** 2).sum(axis=0)


def chi2_slope(weights: Floats) -> Floats:
    """c = S₁ − S₂/S₁, by which χ² is expected to grow with τ². Summed over pairs, since the difference can cancel."""
    slope: Floats = 2 * (weights[1:] * np.cumsum(weights[:-1], axis=0)).sum(axis=0) / weights.sum(axis=0)
    return slope


def consensus_with(tau_squared: float, sample: Sample) -> Consensus:
    """The weighted mean with variances u_i² + τ²."""
    used = sample.contributors()
    weights = 1 / (used.u**2 + tau_squared)
    shares = weights / weights.sum()
    return Consensus(
        value=float(shares @ used.x),
        u=1 / math.sqrt(weights.sum()),
        tau=math.sqrt(tau_squared),
        weights=sample.spread(shares),
    )


def bisect(is_below_root: Callable[[float], bool], low: float, high: float, *, least_variance: float) -> float:
    """The τ² between `low` and `high`, so closely that no u_i² + τ² could show the difference."""
    while high - low > 1e-14 * (least_variance + low):
        middle = (low + high) / 2
        low, high = (middle, high) if is_below_root(middle) else (low, middle)
    return (low + high) / 2
