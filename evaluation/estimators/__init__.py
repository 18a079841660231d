"""One module a method, each with `estimate(sample, options)`. A module is imported when it is first used."""

from importlib import import_module

from msgspec import Struct

from evaluation.estimators.base import Estimator


class Method(Struct, frozen=True):
    module: str
    independent: bool = False
    """Assumes independent entries: it is given a diagonal covariance, and a finding says so where that matters."""
    dark: bool = True
    """Whether τ is usually recognised in the degrees of equivalence."""
    own_leave_one_out: bool = False
    """Otherwise it is refitted without each contributor in turn."""

    def load(self) -> Estimator:
        estimator: Estimator = import_module(f"{__name__}.{self.module}").estimate
        return estimator


METHODS = {
    "weighted-mean": Method("weighted_mean"),
    "mean": Method("mean"),
    "median-mc": Method("median_mc", own_leave_one_out=True),
    "lcs": Method("lcs"),
    "dersimonian-laird": Method("dersimonian_laird", independent=True),
    "dl-bootstrap": Method("dl_bootstrap", independent=True, own_leave_one_out=True),
    "mandel-paule": Method("mandel_paule", independent=True),
    "reml": Method("reml", independent=True),
    "pmm": Method("pmm", independent=True, dark=False),
    "weighted-median": Method("weighted_median", independent=True),
    "algorithm-a": Method("algorithm_a", independent=True),
    "linear-pool": Method("linear_pool", independent=True),
    "bayes-gauss": Method("bayes_gauss", independent=True),
    "bayes-laplace": Method("bayes_laplace", independent=True),
}
