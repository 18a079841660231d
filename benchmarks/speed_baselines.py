"""The same work as one would first write it in NumPy: what `speed.py` measures kcpilot against."""

from itertools import combinations

import numpy as np

WEIGHTED_MEAN_SCRIPT = """
import sys, numpy as np
x, u = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=(2, 3), unpack=True)
y = np.average(x, weights=u**-2)
print(y, x - y, 2 * np.sqrt(u**2 - 1 / np.sum(u**-2)))
"""


def procedure_b(x, u, trials):
    draws = np.random.default_rng(1).normal(x, u, (trials, len(x)))
    medians = np.median(draws, axis=1)
    ordered = np.sort(draws - medians[:, None], axis=0)
    covered = round(0.95 * trials)
    return medians.mean(), medians.std(), (ordered[covered:] - ordered[:-covered]).min(axis=0) / 2


def dersimonian_laird(x, u):
    weights = u**-2
    chi2 = weights @ (x - weights @ x / weights.sum()) ** 2
    slope = weights.sum() - weights @ weights / weights.sum()
    weights = 1 / (u**2 + max(0, (chi2 - len(x) + 1) / slope))
    return weights @ x / weights.sum(), chi2, slope


def dl_bootstrap(x, u, dof, replicates):
    rng = np.random.default_rng(1)
    value, chi2, slope = dersimonian_laird(x, u)
    s1, s2, s3 = (np.sum(u ** (-2 * power)) for power in (1, 2, 3))
    t = (chi2 - len(x) + 1) / slope
    variance = 2 * (len(x) - 1) + 4 * slope * t + 2 * (s2 - 2 * s3 / s1 + s2**2 / s1**2) * t**2
    values, deviations = [], []
    for _ in range(replicates):
        tau_squared = max(0, (rng.gamma(chi2**2 / variance, variance / chi2) - len(x) + 1) / slope)
        drawn = rng.normal(value, np.sqrt(tau_squared + u**2))
        values.append(dersimonian_laird(drawn, u * np.sqrt(dof / rng.chisquare(dof)))[0])
        deviations.append(drawn - values[-1])
    return np.std(values), np.quantile(np.abs(deviations), 0.95, axis=0)


def largest_consistent_mean(x, u, critical_chi2):
    """Cox's orders, one at a time. Trying every subset would never end."""
    crossings = sorted(
        (x[i] * u[j] + sign * x[j] * u[i]) / (u[j] + sign * u[i])
        for i, j in combinations(range(len(x)), 2)
        for sign in (1, -1)
    )
    best = (-1, 0.0, 0.0)
    for centre in np.convolve(crossings, [0.5, 0.5], "valid"):
        order = np.argsort(np.abs(x - centre) / u)
        total, first, second = (np.cumsum((x**power / u**2)[order]) for power in (0, 1, 2))
        chi2 = second - first**2 / total
        last = np.flatnonzero(chi2 <= critical_chi2).max()
        best = max(best, (last, -chi2[last], first[last] / total[last]))
    return best[2]
