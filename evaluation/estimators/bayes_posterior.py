"""The posterior of (μ, τ) in the hierarchical models, by quadrature with each laboratory's σ integrated out.

Every grid is built from the data's own scales, so no answer depends on the unit, and an outlier a million
uncertainties away only adds a few nodes.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from evaluation.estimators.base import Floats

Density = Callable[[Floats, Floats, Floats], Floats]
"""The density of x − μ, given that difference, τ and σ."""

MAD_TO_DEVIATION = 1.4826
# Above this, σ is known to better than 1 % and integrating over it changes nothing that is printed.
CERTAIN_DOF = 1e4
# Nodes are left out where the logarithm of a density is this far below its peak.
NEGLIGIBLE = 16.0
SURVEY_STRIDE = 3


@dataclass(frozen=True)
class Posterior:
    mu: Floats
    tau: Floats
    mass: Floats
    """The probability of each node: a row for each τ, a column for each μ."""

    @property
    def mean(self) -> float:
        return float(self.mass.sum(axis=0) @ self.mu)

    @property
    def deviation(self) -> float:
        return math.sqrt(self.mass.sum(axis=0) @ (self.mu - self.mean) ** 2)

    @property
    def tau_median(self) -> float:
        # Evenly spaced samples of a smooth density fix it between the nodes too (sinc interpolation).
        nodes, fine = np.arange(len(self.tau)), np.linspace(0, len(self.tau) - 1, 16 * len(self.tau))
        density = np.sinc(fine[:, None] - nodes) @ self.mass.sum(axis=1)
        below = np.maximum.accumulate(np.cumsum(density) - density / 2) / density.sum()
        return math.exp(np.interp(np.interp(0.5, below, fine), nodes, np.log(self.tau)))


@dataclass(frozen=True)
class SigmaNodes:
    """What a laboratory's u and degrees of freedom say about its σ."""

    sigma: Floats
    mass: Floats


def sigma_nodes(u: float, dof: float, *, x: Floats, all_u: Floats) -> SigmaNodes:
    """`x` and `all_u` are the contributors', which set the prior and how far out σ can matter."""
    if dof > CERTAIN_DOF:
        return SigmaNodes(np.array([u]), np.array([1.0]))
    steps = np.arange(-40, 200) * min(0.5, 1.2 / math.sqrt(2 * dof))
    sigma = u * np.exp(steps)
    log_mass = -dof * (steps + np.expm1(-2 * steps) / 2) + steps - np.log1p((sigma / np.median(all_u)) ** 2)
    drop = log_mass.max() - log_mass
    # A large σ can explain an outlier, however unlikely, if a τ of that size would be more unlikely still.
    cost_of_tau = (len(x) + 1) * math.log1p(np.ptp(x) / all_u.min())
    kept = (drop < 12) | ((steps > 0) & (sigma < 3 * np.ptp(x)) & (drop < 12 + cost_of_tau))
    mass = np.exp(-drop[kept])
    return SigmaNodes(sigma[kept], mass / mass.sum())


def integrate(
    x: Floats, u: Floats, sigmas: list[SigmaNodes], *, density: Density, checkpoint: Callable[[float], None]
) -> Posterior:
    tau_scale = MAD_TO_DEVIATION * float(np.median(np.abs(x - np.median(x)))) or float(np.median(u))

    def log_mass(mu: Floats, widths: Floats, tau: Floats, *, done: Callable[[float], None]) -> Floats:
        total: Floats = np.log(widths) + (np.log(tau) - np.log1p((tau / tau_scale) ** 2))[:, None]
        for index, (value, nodes) in enumerate(zip(x, sigmas, strict=True)):
            likelihood = sum(
                mass * density(value - mu, tau[:, None], sigma)
                for sigma, mass in zip(nodes.sigma, nodes.mass, strict=True)
            )
            total += np.log(np.maximum(likelihood, np.finfo(float).tiny))
            done((index + 1) / len(x))
        return total

    # The posterior of τ falls off as τ^−(n + 1), so few laboratories need a long reach.
    reach = (np.ptp(x) + u.max()) * 3 * 1e4 ** (1 / (len(x) - 2))
    tau = np.exp(np.arange(math.log(1e-4 * min(tau_scale, u.min())), math.log(reach), 0.9 / math.sqrt(len(x) + 3)))
    mu = _mu_nodes(x, u, reach=2 * reach)
    widths = np.gradient(mu)

    coarse = slice(None, None, SURVEY_STRIDE)
    survey = log_mass(mu[coarse], widths[coarse], tau[coarse], done=lambda _: checkpoint(0))
    # Far nodes count for the variance of μ even where they hold little probability.
    column = np.unravel_index(survey.argmax(), survey.shape)[1]
    distance = (mu[coarse] - mu[coarse][column]) / (SURVEY_STRIDE**2 * widths[coarse][column])
    matters = survey + np.log1p(distance**2) > survey.max() - NEGLIGIBLE
    rows, columns = _span(matters.any(axis=1)), _span(matters.any(axis=0))

    logarithm = log_mass(mu[columns], widths[columns], tau[rows], done=checkpoint)
    mass = np.exp(logarithm - logarithm.max())
    return Posterior(mu[columns], tau[rows], mass / mass.sum())


def _span(matters: NDArray[np.bool_] | np.bool_) -> slice:
    """The fine nodes between the survey's first and last that matter, with one survey step to spare."""
    found = np.flatnonzero(matters)
    return slice(max(found[0] - 1, 0) * SURVEY_STRIDE, (found[-1] + 1) * SURVEY_STRIDE + 1)


def _mu_nodes(x: Floats, u: Floats, *, reach: float) -> Floats:
    """Steps out from the median, each step a fraction of the narrowest peak that the posterior could have there."""

    def step(at: float) -> float:
        return 0.25 / math.sqrt(np.sum(1 / (u**2 + (x - at) ** 2)))

    centre = float(np.median(x))
    nodes = [centre]
    for direction in (-1, 1):
        at = centre
        while abs(at - centre) < reach:
            ahead = at + direction * step(at + direction * step(at) / 2)
            at = ahead if ahead != at else math.nextafter(at, direction * math.inf)
            nodes.append(at)
    return np.sort(nodes)
