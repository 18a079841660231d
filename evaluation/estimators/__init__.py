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
    function: str = "estimate"

    def load(self) -> Estimator:
        estimator: Estimator = getattr(import_module(f"{__name__}.{self.module}"), self.function)
        return estimator


METHODS = {
    "weighted-mean": Method("weighted_mean"),
    "mean": Method("mean"),
    "median-mc": Method("median_mc"),
}
