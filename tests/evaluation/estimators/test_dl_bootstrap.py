import numpy as np
from pytest import approx

from tests.evaluation.estimators.samples import U, X, fit, sample_of

DOF = np.array([3, 60, 8, 5, 20, 4.0])
TRIALS = 100_000


def plain_fit(x, u):
    weights = u**-2
    total = weights.sum(axis=-1, keepdims=True)
    chi2 = (weights * (x - (weights * x).sum(axis=-1, keepdims=True) / total) ** 2).sum(axis=-1, keepdims=True)
    slope = total - (weights**2).sum(axis=-1, keepdims=True) / total
    weights = 1 / (u**2 + np.maximum((chi2 - x.shape[-1] + 1) / slope, 0))
    return (weights * x).sum(axis=-1) / weights.sum(axis=-1), weights


def plain_tau_squared(x, u, rng):
    s1, s2, s3 = (np.sum(u ** (-2 * power)) for power in (1, 2, 3))
    slope, dof = s1 - s2 / s1, len(x) - 1
    t = (np.sum(((x - np.average(x, weights=u**-2)) / u) ** 2) - dof) / slope
    mean, variance = dof + slope * t, 2 * dof + 4 * slope * t + 2 * (s2 - 2 * s3 / s1 + s2**2 / s1**2) * t**2
    return np.maximum((rng.gamma(mean**2 / variance, variance / mean, TRIALS) - dof) / slope, 0)


def test_it_agrees_with_a_plainly_written_bootstrap():
    rng = np.random.default_rng(1)
    x = rng.normal(0, np.sqrt(plain_tau_squared(X, U, rng)[:, None] + U**2))
    values, _ = plain_fit(x, U * np.sqrt(DOF / rng.chisquare(DOF, x.shape)))
    outcome = fit("dl-bootstrap", sample_of(X, U, dof=DOF))
    assert outcome.value == approx(plain_fit(X, U)[0])
    assert outcome.u == approx(values.std(), rel=0.015)
    assert np.quantile(abs(x - values[:, None]), 0.95, axis=0) == approx(outcome.deviations.U, rel=0.02)


def test_leave_one_out_agrees_with_plainly_written_draws():
    rng = np.random.default_rng(2)
    deviations = fit("dl-bootstrap", sample_of(X, U, dof=DOF), leave_one_out=True).deviations
    for index, dof in enumerate(DOF):
        x, u = np.delete(X, index), np.delete(U, index)
        value, weights = plain_fit(x, u)
        u_value = np.sqrt(max(1, weights @ (x - value) ** 2 / 4) / weights.sum())
        own = np.sqrt((plain_tau_squared(x, u, rng) + U[index] ** 2) * (dof - 2) / dof) * rng.standard_t(dof, TRIALS)
        draws = own - u_value * rng.standard_t(4, TRIALS) / np.sqrt(2)
        assert deviations.d[index] == approx(X[index] - value)
        assert deviations.U[index] == approx(np.quantile(abs(draws), 0.95), rel=0.025)


def test_a_laboratory_that_is_left_out_does_not_enter_the_bootstrap():
    alone = fit("dl-bootstrap", sample_of(X, U), trials=5000)
    outcome = fit("dl-bootstrap", sample_of([500, *X], [0.1, *U], left_out=[0]), trials=5000)
    assert (outcome.value, outcome.u, *outcome.deviations.U[1:]) == (alone.value, alone.u, *alone.deviations.U)
    assert outcome.deviations.U[0] == approx(1.96 * np.sqrt(0.01 + alone.tau**2 + alone.u**2))


def test_ignoring_tau_keeps_the_reference_value_and_approaches_the_closed_form():
    x = np.linspace(-6, 6, 30)
    recognised, ignored = (fit("dl-bootstrap", sample_of(x), trials=40_000, dark=dark) for dark in (True, False))
    assert ignored.u == recognised.u
    assert ignored.deviations.U.mean() == approx(1.96 * np.sqrt(1 - 2 / 30 + ignored.u**2), rel=0.01)
    assert recognised.deviations.U.mean() == approx(1.96 * np.sqrt(x.var()), rel=0.02)
