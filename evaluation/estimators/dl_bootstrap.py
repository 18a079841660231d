"""DerSimonian–Laird with a parametric bootstrap, which allows for τ and each u being uncertain (Koepke et al. 2017)."""

import math

import numpy as np
from msgspec.structs import replace

from evaluation.estimators import dersimonian_laird
from evaluation.estimators.base import Consensus, Deviations, Floats, Options, Sample
from evaluation.estimators.random_effects import chi2_slope, mean_and_chi2
from evaluation.estimators.simulation import generator, scaled_student, simulate
from evaluation.estimators.tails import NORMAL_95


def estimate(sample: Sample, options: Options) -> Consensus:
    fit = dersimonian_laird.estimate(sample, options)
    used = sample.contributors()
    dark = _DarkVariance(used.x, used.u)
    others = [_Others(used, index) for index in range(len(used.x))] if options.leave_one_out else []
    u = used.u[:, None]

    def draw(seeds: np.random.SeedSequence, trials: int) -> tuple[Floats, Floats]:
        rng = generator(seeds)
        own = u * rng.standard_normal((len(u), trials))
        x = own + np.sqrt(dark.draw(rng, trials)) * rng.standard_normal(own.shape)
        variances = u**2 * [_variance_ratios(rng, dof, trials) for dof in used.dof]
        values, _ = mean_and_chi2(x, 1 / (variances + dersimonian_laird.tau_squared(x, variances)))
        if others:
            return values[None], np.array([each.draw(rng, trials, dark=options.dark) for each in others])
        return values[None], (x if options.dark else own) - values

    run = simulate(draw, options, entries=len(used.x))
    u_value = float(run.u[0])
    drawn = run.deviations(np.array([each.d for each in others]) if others else used.x - fit.value)
    tau = fit.tau if fit.tau and options.dark else 0.0
    outside = NORMAL_95 * np.sqrt(sample.u**2 + tau**2 + u_value**2)
    deviations = Deviations(
        d=np.where(sample.contributes, sample.spread(drawn.d), sample.x - fit.value),
        U=np.where(sample.contributes, sample.spread(drawn.U), outside),
        monte_carlo_error=np.where(
            sample.contributes,
            sample.spread(np.array([each.error for each in run.entries])),
            (NORMAL_95 * u_value) ** 2 / outside / math.sqrt(2 * run.trials),
        ),
    )
    return replace(fit, u=u_value, deviations=deviations, interval=run.interval(fit.value), trials=run.trials)


def _variance_ratios(rng: np.random.Generator, dof: float, trials: int) -> Floats:
    # With under one degree of freedom a draw of χ² can underflow to 0.
    return dof / np.maximum(rng.chisquare(dof, trials), 1e-100) if math.isfinite(dof) else np.ones(trials)


class _DarkVariance:
    """Draws of τ², from a gamma distribution with the mean and variance of χ² (Biggerstaff and Tweedie 1997)."""

    def __init__(self, x: Floats, u: Floats) -> None:
        weights = 1 / u**2
        self._dof = len(x) - 1
        self._slope = float(chi2_slope(weights))
        self._chi2 = float(mean_and_chi2(x, weights)[1])
        # S₂ − 2S₃/S₁ + S₂²/S₁² is the sum of the squares of this matrix. Written so, no terms cancel.
        matrix = np.outer(weights, weights) / weights.sum()
        np.fill_diagonal(matrix, 0)
        squares = (matrix**2).sum() + (matrix.sum(axis=1) ** 2).sum()
        unevenness = max(squares / self._slope**2 - 1 / self._dof, 0.0)
        self._variance = 2 * self._chi2**2 / self._dof + 2 * unevenness * (self._chi2 - self._dof) ** 2

    def draw(self, rng: np.random.Generator, trials: int) -> Floats:
        if not (self._chi2**2):
            return np.zeros(trials)
        chi2 = rng.gamma(self._chi2**2 / self._variance, self._variance / self._chi2, trials)
        return np.maximum(chi2 - self._dof, 0) / self._slope


class _Others:
    """One contributor against the rest, whose mean has the modified Knapp–Hartung uncertainty."""

    def __init__(self, used: Sample, index: int) -> None:
        x, u = np.delete(used.x, index), np.delete(used.u, index)
        weights = 1 / (u**2 + dersimonian_laird.tau_squared(x, u**2))
        value, chi2 = mean_and_chi2(x, weights)
        self.d = float(used.x[index] - value)
        self._own_variance = used.u[index] ** 2
        self._u_value = math.sqrt(max(1.0, float(chi2) / (len(x) - 1)) / weights.sum())
        self._dof = (used.dof[index], len(x) - 1)
        self._dark = _DarkVariance(x, u)

    def draw(self, rng: np.random.Generator, trials: int, *, dark: bool) -> Floats:
        own, of_value = scaled_student(rng, self._dof, trials)
        deviations: Floats = np.sqrt(self._own_variance + dark * self._dark.draw(rng, trials)) * own
        deviations -= self._u_value * of_value
        return deviations
