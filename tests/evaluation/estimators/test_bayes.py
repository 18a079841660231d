import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

from evaluation.estimators import bayes_laplace
from tests.evaluation.estimators.samples import U, X, codes, fit, sample_of

EFFECTS = {"bayes-gauss": stats.norm(), "bayes-laplace": stats.laplace(scale=0.5**0.5)}


def gaussian_posterior(x, u):
    """Without degrees of freedom μ integrates out in closed form, which leaves one very fine grid."""
    scale = stats.median_abs_deviation(x) * 1.4826 or np.median(u)
    tau = np.geomspace(1e-8 * min(scale, u.min()), 1e8 * (np.ptp(x) + u.max()), 40_000)
    weights = 1 / (u**2 + tau[:, None] ** 2)
    total = weights.sum(axis=1)
    means = weights @ x / total
    log_mass = (np.log(weights) - weights * (x - means[:, None]) ** 2).sum(axis=1) / 2 - np.log(total) / 2
    mass = np.exp(log_mass - log_mass.max()) * tau / (1 + (tau / scale) ** 2)
    mass /= mass.sum()
    mean = mass @ means
    return mean, np.sqrt(mass @ ((means - mean) ** 2 + 1 / total)), tau[np.searchsorted(mass.cumsum(), 0.5)]


def sampled_posterior(method, x, u, dof):
    """Metropolis chains on the model as it is written, with λ and σ as parameters: draws of μ, τ and each σ."""
    rng, count, chains = np.random.default_rng(1), len(x), 1500
    log_effect = (lambda z: -(z**2) / 2) if method == "bayes-gauss" else (lambda z: -(2**0.5) * abs(z))

    def of_each(mu, log_tau, effects, log_sigma):
        sigma = np.exp(log_sigma)
        measured = -(((x - effects) / sigma) ** 2 + dof * (u / sigma) ** 2) / 2 - dof * log_sigma
        return measured - np.log1p((sigma / np.median(u)) ** 2) + log_effect((effects - mu) / np.exp(log_tau)) - log_tau

    def of_all(*state):
        prior = state[1] - np.log1p((np.exp(state[1]) / (1.4826 * stats.median_abs_deviation(x))) ** 2)
        return of_each(*state).sum(axis=1, keepdims=True) + prior

    state = [np.zeros((chains, 1)), np.ones((chains, 1)), np.tile(x, (chains, 1)), np.tile(np.log(u), (chains, 1))]
    kept = []
    for _ in range(300):
        for index, (step, density) in enumerate([(2, of_all), (0.7, of_all), (1.5, of_each), (0.7, of_each)]):
            moved = [*state]
            moved[index] = state[index] + step * rng.standard_normal(state[index].shape)
            accepted = density(*moved) - density(*state) > -rng.standard_exponential(state[index].shape)
            state[index] = np.where(accepted, moved[index], state[index])
        kept.append(np.hstack([state[0], np.exp(state[1]), np.exp(state[3])]))
    draws = np.vstack(kept[100:])
    return draws[:, 0], draws[:, 1], draws[:, 2 : 2 + count]


@pytest.mark.parametrize(
    ("x", "u"),
    [
        (X, U),
        (X[:3], U[:3]),
        (X / 1000, U),
        (np.zeros(5), U[:5]),
        (np.append(X, 1e6), np.append(U, 1)),
        (X, np.array([1e-2, 1, 1e2, 1, 1e2, 1e-2])),
        (np.linspace(-9, 9, 100), np.ones(100)),
    ],
)
def test_the_gaussian_model_agrees_with_its_closed_form_in_mu(x, u):
    mean, deviation, tau = gaussian_posterior(x, u)
    outcome = fit("bayes-gauss", sample_of(x, u), trials=100)
    assert outcome.value == approx(mean, abs=0.002 * deviation)
    assert (outcome.u, outcome.tau) == approx((deviation, tau), rel=0.003)


@pytest.mark.parametrize("method", EFFECTS)
def test_with_degrees_of_freedom_it_agrees_with_markov_chains(method):
    dof = np.array([2, 30, 4, 3, 9, 5.0])
    mu, tau, sigma = sampled_posterior(method, X, U, dof)
    outcome = fit(method, sample_of(X, U, dof=dof))
    assert outcome.value == approx(mu.mean(), abs=0.03)
    assert (outcome.u, outcome.tau) == approx((mu.std(), np.median(tau)), rel=0.025)

    rng = np.random.default_rng(2)
    without_tau = (mu - mu.mean())[:, None] + rng.normal(0, sigma)
    with_tau = without_tau + tau[:, None] * EFFECTS[method].rvs(sigma.shape, random_state=rng)
    assert np.quantile(abs(with_tau), 0.95, axis=0) == approx(outcome.deviations.U, rel=0.025)
    ignoring = fit(method, sample_of(X, U, dof=dof), dark=False)
    assert np.quantile(abs(without_tau), 0.95, axis=0) == approx(ignoring.deviations.U, rel=0.025)


@pytest.mark.parametrize(("difference", "tau"), [(0, 1), (-3, 0.5), (25, 2), (1, 30), (2, 0.05)])
def test_the_laplace_density_is_the_convolution_by_quadrature(difference, tau):
    effects = np.linspace(-40, 40, 400_001)
    expected = integrate.trapezoid(
        stats.laplace.pdf(effects, scale=tau / 2**0.5) * stats.norm.pdf(difference - effects), effects
    )
    assert bayes_laplace.density(np.array(difference), np.array(tau), np.array(1.0)) == approx(expected, rel=1e-4)


@pytest.mark.parametrize("method", EFFECTS)
def test_an_outlier_with_few_degrees_of_freedom_is_put_down_to_its_own_sigma(method):
    x = np.linspace(-1, 1, 12)
    without = fit(method, sample_of(x), trials=100)
    outcome = fit(method, sample_of([*x, 1e4], dof=[*[np.inf] * 12, 2]), trials=10_000)
    assert (outcome.value, outcome.u) == approx((without.value, without.u), abs=0.01)
    assert outcome.deviations.U[-1] > 1000


@pytest.mark.parametrize("method", EFFECTS)
def test_a_laboratory_that_is_left_out_moves_neither_the_posterior_nor_the_priors(method):
    alone = fit(method, sample_of(X, U, dof=5), trials=100)
    outcome = fit(method, sample_of([*X, 500], [*U, 40], dof=5, left_out=[6]), trials=100)
    assert (outcome.value, outcome.u, outcome.tau) == (alone.value, alone.u, alone.tau)


@pytest.mark.parametrize("method", EFFECTS)
def test_two_contributors_are_too_few(method):
    assert codes(fit(method, sample_of([1, 2, 3], left_out=[0]))) == ["too-few-for-bayes"]
