"""Calling an estimator directly, on made-up results."""

import numpy as np

from evaluation.estimators import METHODS
from evaluation.estimators.base import Options, Sample
from evaluation.plan import read_plan

# Six results that scatter about three times as much as their uncertainties explain.
X = np.array([1.9, -2.6, 0.4, 4.1, -0.7, -3.3])
U = np.array([1.1, 0.7, 0.9, 0.5, 1.6, 0.8])


def sample_of(x, u=1.0, *, dof=np.inf, left_out=(), correlation=None):
    x = np.asarray(x, float)
    u = np.broadcast_to(np.asarray(u, float), x.shape)
    return Sample(
        labs=tuple(f"L{index}" for index in range(len(x))),
        x=x,
        covariance=np.outer(u, u) * (np.eye(len(x)) if correlation is None else correlation),
        dof=np.broadcast_to(np.asarray(dof, float), x.shape),
        contributes=~np.isin(np.arange(len(x)), left_out),
    )


def fit(method, sample, *, trials=None, seed=1, adaptive=False, digits=2, even_median="mean", **options):
    monte_carlo = {"seed": seed, "adaptive": adaptive, "digits": digits} | ({"trials": trials} if trials else {})
    plan = read_plan({"reference": {"even_median": even_median}, "monte_carlo": monte_carlo})
    return METHODS[method].load()(sample, Options(plan=plan, **options))


def codes(outcome):
    return [finding.code for finding in outcome.findings]
