"""Procedure B as Cox describes it, in double precision and with no short cut: the oracle for the fast path."""

import numpy as np


def shortest_interval(draws):
    ordered = np.sort(draws)
    covered = round(0.95 * len(ordered))
    start = (ordered[covered:] - ordered[:-covered]).argmin()
    return ordered[start], ordered[start + covered]


def median(draws, middle="mean"):
    if middle == "mean":
        return np.median(draws, axis=1)
    return np.quantile(draws, 0.5, axis=1, method={"upper": "higher", "lower": "lower"}[middle])


def procedure_b(sample, *, trials, middle="mean"):
    """The reference value, its u, and each U."""
    rng = np.random.default_rng(2002)
    correlation = sample.covariance / np.outer(sample.u, sample.u)
    draws = sample.x + sample.u * rng.multivariate_normal(np.zeros(len(sample.x)), correlation, trials)
    medians = median(draws[:, sample.contributes], middle)
    intervals = np.array([shortest_interval(column - medians) for column in draws.T])
    return medians.mean(), medians.std(ddof=1), (intervals[:, 1] - intervals[:, 0]) / 2
