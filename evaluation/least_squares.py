"""Generalised least squares and the χ² test, for any valid covariance matrix, singular ones included."""

import math

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from evaluation.result import Consistency

Floats = NDArray[np.float64]

ROUNDING = 1e-11
"""An eigenvalue of a correlation matrix that is smaller than this is zero."""


class Solver:
    """The best linear unbiased estimate of β in x = design · β + errors with this covariance.

    A singular covariance makes some combinations of x exact. Those that bear on β fix it; the others should be zero,
    and `contradicts` tells whether they are.
    """

    def __init__(self, design: Floats, covariance: Floats) -> None:
        u = np.sqrt(np.diag(covariance).clip(min=0))
        u = np.where(u > 0, u, u[u > 0].min() if u.any() else 1.0)
        variances, axes = np.linalg.eigh(covariance / np.outer(u, u))
        noisy = variances > ROUNDING
        whiten = (axes[:, noisy] / np.sqrt(variances[noisy])).T / u
        self._exact: Floats = axes[:, ~noisy].T / u
        lengths = np.abs(design / u[:, None]).max(axis=0)
        lengths[lengths == 0] = 1.0
        columns = design / lengths

        left, sizes, right = np.linalg.svd(self._exact @ columns)
        fixed = int((sizes > math.sqrt(ROUNDING)).sum())
        from_exact = (right[:fixed].T / sizes[:fixed]) @ left[:, :fixed].T @ self._exact
        free = right[fixed:].T
        from_rest = free @ np.linalg.pinv(whiten @ columns @ free) @ whiten
        gain = from_exact + from_rest - (from_rest @ columns) @ from_exact

        self.gain: Floats = gain / lengths[:, None]
        """β = gain · x"""
        self.dof = int(noisy.sum()) - free.shape[1]
        self._whiten: Floats = whiten

    def chi2(self, residuals: Floats) -> float:
        return float(np.square(self._whiten @ residuals).sum())

    def contradicts(self, residuals: Floats) -> bool:
        """Whether fully correlated values differ by more than their common error can explain."""
        return bool((np.abs(self._exact @ residuals) > 1e-4 * (1 + math.sqrt(self.chi2(residuals)))).any())


class WeightedMean(Struct, frozen=True, kw_only=True):
    value: float
    u: float
    weights: Floats
    chi2: float
    dof: int
    contradictory: bool = False


def weighted_mean(x: Floats, covariance: Floats) -> WeightedMean:
    variances = np.diag(covariance)
    if variances.all() and np.count_nonzero(covariance) == len(x):
        total = (1 / variances).sum()
        weights = 1 / variances / total
        value = float(weights @ x)
        chi2 = float((np.square(x - value) / variances).sum())
        return WeightedMean(value=value, u=math.sqrt(1 / total), weights=weights, chi2=chi2, dof=len(x) - 1)
    solver = Solver(np.ones((len(x), 1)), covariance)
    weights = solver.gain[0]
    value = float(weights @ x)
    return WeightedMean(
        value=value,
        u=math.sqrt(max(weights @ covariance @ weights, 0.0)),
        weights=weights,
        chi2=solver.chi2(x - value),
        dof=solver.dof,
        contradictory=solver.contradicts(x - value),
    )


def chi2_test(chi2: float, dof: int, *, significance: float) -> Consistency | None:
    """None where there is nothing to test."""
    if dof < 1:
        return None
    p = chi2_tail(chi2, dof)
    return Consistency(chi2=chi2, dof=dof, p=p, passes=p >= significance)


def chi2_tail(chi2: float, dof: int) -> float:
    """P(χ² > chi2), by the finite series for whole degrees of freedom: importing SciPy would double a short run."""
    half = chi2 / 2
    if half <= 0:
        return 1.0
    orders = (order + dof % 2 / 2 for order in range(dof // 2))
    series = math.fsum(math.exp(order * math.log(half) - half - math.lgamma(order + 1)) for order in orders)
    return min(1.0, series + (math.erfc(math.sqrt(half)) if dof % 2 else 0.0))
