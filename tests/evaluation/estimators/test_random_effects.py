import numpy as np
import pytest
from pytest import approx

from tests.evaluation.estimators.samples import U, X, fit, sample_of

METHODS = ["dersimonian-laird", "mandel-paule", "reml"]


def deviance(x, u, tau):
    weights = 1 / (np.square(u) + np.square(tau)[:, None])
    mean = (weights @ x / weights.sum(axis=1))[:, None]
    return (weights * (x - mean) ** 2 - np.log(weights)).sum(axis=1) + np.log(weights.sum(axis=1))


def awkward_samples(count):
    rng = np.random.default_rng(7)
    for _ in range(count):
        u = 10 ** rng.uniform(-2, 2, rng.integers(2, 9))
        yield u * rng.standard_t(2, len(u)), u


@pytest.mark.parametrize("method", METHODS)
def test_equal_uncertainties_give_the_closed_form_of_the_analysis_of_variance(method):
    outcome = fit(method, sample_of(X, 0.8))
    assert (outcome.value, outcome.u**2, outcome.tau**2) == approx((X.mean(), X.var(ddof=1) / 6, X.var(ddof=1) - 0.64))


@pytest.mark.parametrize("method", METHODS)
def test_two_results_give_the_closed_form_even_with_uncertainties_1e9_apart(method):
    assert fit(method, sample_of([0, 3], [1e-9, 1])).tau ** 2 == approx((9 - 1) / 2)


@pytest.mark.parametrize("method", [*METHODS, "dl-bootstrap"])
def test_results_that_agree_too_well_give_the_weighted_mean_and_never_a_negative_tau_squared(method):
    outcome = fit(method, sample_of(X / 100, U), trials=100)
    assert outcome.tau == 0
    assert outcome.value == approx(np.average(X / 100, weights=U**-2))


def test_dersimonian_laird_follows_its_formula():
    weights = U**-2
    chi2 = weights @ (X - np.average(X, weights=weights)) ** 2
    tau_squared = (chi2 - 5) / (weights.sum() - (weights**2).sum() / weights.sum())
    outcome = fit("dersimonian-laird", sample_of(X, U))
    assert (outcome.tau**2, outcome.value) == approx((tau_squared, np.average(X, weights=1 / (U**2 + tau_squared))))


def test_mandel_paule_solves_its_equation_where_a_newton_step_would_go_negative():
    x, u = np.array([0, 0.05, 30, -40]), np.array([0.01, 0.01, 100, 100])
    weights = 1 / (u**2 + x.var(ddof=1))
    residuals = x - np.average(x, weights=weights)
    assert x.var(ddof=1) + (weights @ residuals**2 - 3) / (weights**2 @ residuals**2) < 0
    for values, uncertainties in [(x, u), *awkward_samples(60)]:
        outcome = fit("mandel-paule", sample_of(values, uncertainties))
        chi2 = ((values - outcome.value) ** 2 / (uncertainties**2 + outcome.tau**2)).sum()
        assert chi2 == approx(len(values) - 1) if outcome.tau else chi2 <= len(values) - 1
    assert fit("mandel-paule", sample_of(x, u)).tau > 0


@pytest.mark.parametrize(("far", "is_small"), [(3.3, True), (9.0, False)])
def test_reml_takes_the_lower_of_two_minima_by_a_brute_force_scan(far, is_small):
    x, u = np.array([0, 0.03, far]), np.array([0.01, 0.01, 1])
    taus = np.geomspace(1e-4, 100, 20_000)
    curve = deviance(x, u, taus)
    assert ((curve[1:-1] < curve[:-2]) & (curve[1:-1] < curve[2:])).sum() == 2
    tau = fit("reml", sample_of(x, u)).tau
    assert tau == approx(taus[curve.argmin()], rel=1e-3)
    assert (tau < 0.1) == is_small


def test_reml_ends_and_is_never_beaten_by_a_brute_force_scan():
    taus = np.append(0, np.geomspace(1e-4, 1e8, 4000))
    for x, u in [*awkward_samples(100), (np.array([0, 1, 1e7]), np.array([1e-4, 1, 1e4]))]:
        assert deviance(x, u, np.array([fit("reml", sample_of(x, u)).tau]))[0] <= deviance(x, u, taus).min() + 1e-9


def test_the_power_moderated_mean_follows_its_formula():
    start = fit("mandel-paule", sample_of(X, U))
    alpha = 2 - 3 / 6
    scale = np.sqrt(6 * max(X.var(ddof=1) / 6, start.u**2))
    weights = (U**2 + start.tau**2) ** (-alpha / 2) * scale ** (alpha - 2)
    outcome = fit("pmm", sample_of(X, U))
    assert (outcome.value, outcome.u**2) == approx((np.average(X, weights=weights), 1 / weights.sum()))
    assert outcome.weights == approx(weights / weights.sum())
