"""What the hierarchical Bayesian methods share: the summary of the posterior, and predictive draws from it."""

from collections.abc import Callable

import numpy as np
from msgspec.structs import replace

from evaluation.estimators.base import Consensus, Floats, NoConsensus, Options, Sample
from evaluation.estimators.bayes_posterior import Density, SigmaNodes, integrate, sigma_nodes
from evaluation.estimators.simulation import generator, simulate
from evaluation.result import Finding

FEWEST_CONTRIBUTORS = 3
SHARE_OF_WORK_IN_POSTERIOR = 0.6


def estimate_hierarchical(
    sample: Sample, options: Options, *, density: Density, draw_effects: Callable[[np.random.Generator, int], Floats]
) -> Consensus | NoConsensus:
    """`draw_effects` gives so many laboratory effects with unit variance."""
    used = sample.contributors()
    if len(used.x) < FEWEST_CONTRIBUTORS:
        message = f"The Bayesian methods need three results in the reference value, and there are {len(used.x)}."
        return NoConsensus((Finding(code="too-few-for-bayes", message=message, weight="serious"),))
    sigmas = [sigma_nodes(u, dof, x=used.x, all_u=used.u) for u, dof in zip(sample.u, sample.dof, strict=True)]
    posterior = integrate(
        used.x,
        used.u,
        [nodes for nodes, contributes in zip(sigmas, sample.contributes, strict=True) if contributes],
        density=density,
        checkpoint=lambda done: options.progress(done * SHARE_OF_WORK_IN_POSTERIOR),
    )
    value, widths = posterior.mean, np.gradient(posterior.mu)
    cumulative = np.cumsum(posterior.mass)

    def draw(seeds: np.random.SeedSequence, trials: int) -> tuple[Floats, Floats]:
        rng = generator(seeds)
        nodes, picks = np.unique(np.searchsorted(cumulative, rng.random(trials) * cumulative[-1]), return_inverse=True)
        rows, columns = np.unravel_index(nodes, posterior.mass.shape)
        mu, tau = posterior.mu[columns], posterior.tau[rows]
        # Each node stands for the cell about it.
        values = (mu - value)[picks] + widths[columns][picks] * (rng.random(trials) - 0.5)
        deviations = np.empty((len(sample.x), trials))
        for row, (x, contributes, prior) in enumerate(zip(sample.x, sample.contributes, sigmas, strict=True)):
            likelihood = density(x - mu, tau, prior.sigma[:, None]) if contributes else np.ones((1, len(nodes)))
            errors = _draw_sigma(rng, prior, likelihood, picks) * rng.standard_normal(trials)
            deviations[row] = values + errors + options.dark * tau[picks] * draw_effects(rng, trials)
        return values[None], deviations

    def progress(done: float) -> None:
        options.progress(SHARE_OF_WORK_IN_POSTERIOR + done * (1 - SHARE_OF_WORK_IN_POSTERIOR))

    run = simulate(draw, replace(options, progress=progress), entries=len(sample.x), batch_size=50_000)
    return Consensus(
        value=value,
        u=posterior.deviation,
        tau=posterior.tau_median,
        deviations=run.deviations(sample.x - value),
        interval=run.interval(value),
        trials=run.trials,
    )


def _draw_sigma(
    rng: np.random.Generator, prior: SigmaNodes, likelihood: Floats, picks: np.typing.NDArray[np.intp]
) -> Floats:
    """A laboratory's σ in each trial, given the trial's (μ, τ): the column of `likelihood` that `picks` names."""
    if len(prior.sigma) == 1:
        return prior.sigma
    cumulative = np.cumsum(prior.mass[:, None] * likelihood, axis=0)
    chance = rng.random(len(picks)) * cumulative[-1][picks]
    sigma: Floats = prior.sigma[(cumulative[:-1].take(picks, axis=1) < chance).sum(axis=0)]
    return sigma
