"""What every estimator of a reference value takes and gives.

An estimator never sees a unit. Its values are differences from an exact central value, divided by a typical
uncertainty, and the caller converts what it returns. So its findings should quote no measured value.
"""

import hashlib
from collections.abc import Callable

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from evaluation.plan import Plan
from evaluation.result import Finding

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


class Sample(Struct, frozen=True, kw_only=True):
    """All n entries of a point. At least two of them contribute."""

    labs: tuple[str, ...]
    x: Floats
    covariance: Floats
    """Positive semi-definite and perhaps singular; diagonal for a method that assumes independence."""
    dof: Floats
    """Infinite where none was reported."""
    contributes: Flags

    @property
    def u(self) -> Floats:
        return np.sqrt(np.diag(self.covariance))

    @property
    def correlated(self) -> bool:
        return bool(np.count_nonzero(self.covariance) > np.count_nonzero(np.diag(self.covariance)))

    def contributors(self) -> "Sample":
        keep = self.contributes
        return Sample(
            labs=tuple(lab for lab, kept in zip(self.labs, keep, strict=True) if kept),
            x=self.x[keep],
            covariance=self.covariance[np.ix_(keep, keep)],
            dof=self.dof[keep],
            contributes=keep[keep],
        )

    def spread(self, of_contributors: Floats) -> Floats:
        """Weights of the contributors as weights of all n entries."""
        weights = np.zeros(len(self.x))
        weights[self.contributes] = of_contributors
        return weights


def ignore_progress(_fraction: float) -> None:
    """For a caller that does not watch."""


class Options(Struct, frozen=True, kw_only=True):
    plan: Plan = Plan()
    """As it holds at the point."""
    point: str = ""
    dark: bool = True
    """Whether τ is recognised in the degrees of equivalence."""
    leave_one_out: bool = False
    """Set only for a method that does it itself, and only with three contributors or more."""
    threads: int = 1
    progress: Callable[[float], None] = ignore_progress
    """Call it between batches, from the calling thread, with the fraction done. It raises to cancel."""

    def trials(self, usual: int) -> int:
        return self.plan.monte_carlo.trials or usual

    def seeds(self, *stream: int) -> np.random.SeedSequence:
        """Depends on the plan's seed, the point's name and `stream` (a block's number, say), and on nothing else."""
        name = int.from_bytes(hashlib.sha256(self.point.encode(errors="replace")).digest()[:16])
        return np.random.SeedSequence([self.plan.monte_carlo.seed, name], spawn_key=stream)

    def rng(self, *stream: int) -> np.random.Generator:
        return np.random.Generator(np.random.SFC64(self.seeds(*stream)))


class Deviations(Struct, frozen=True, kw_only=True):
    """Degrees of equivalence of all n entries, from a method that finds its own. Stability is added later."""

    d: Floats
    U: Floats
    low: Floats | None = None
    high: Floats | None = None
    """The ends of the 95 % interval of d."""
    monte_carlo_error: Floats | None = None
    """Standard error of |d| − U."""


class Consensus(Struct, frozen=True, kw_only=True):
    """A reference value. Give `weights`, from which the degrees of equivalence follow, or `deviations`, or both."""

    value: float
    u: float
    tau: float | None = None
    weights: Floats | None = None
    """Of all n entries: 0 for one that does not contribute."""
    deviations: Deviations | None = None
    contributes: Flags | None = None
    """Where the method itself leaves entries out."""
    method: str = ""
    """Where another method was used in place of the one asked for."""
    interval: tuple[float, float] | None = None
    trials: int | None = None
    monte_carlo_error: float | None = None
    findings: tuple[Finding, ...] = ()


class NoConsensus(Struct, frozen=True):
    """The method gives no value for these entries, and the findings say why."""

    findings: tuple[Finding, ...]


Estimator = Callable[[Sample, Options], Consensus | NoConsensus]
