import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from evaluation.estimators.algorithm_a import robust_means
from evaluation.estimators.base import NoConsensus
from tests.evaluation.estimators.samples import U, X, codes, fit, sample_of


def iterate_algorithm_a(rows, steps):
    value = np.median(rows, axis=1, keepdims=True)
    deviation = 1.483 * np.median(abs(rows - value), axis=1, keepdims=True)
    for _ in range(steps):
        clipped = rows.clip(value - 1.5 * deviation, value + 1.5 * deviation)
        value, deviation = clipped.mean(axis=1, keepdims=True), 1.134 * clipped.std(axis=1, ddof=1, keepdims=True)
    return value[:, 0], deviation[:, 0]


@pytest.mark.parametrize(
    ("x", "u", "expected"),
    [
        ([10, 11, 12], 1, 11),
        ([12, 10, 13, 11], 0.3, 11.5),
        (range(10), 0.7, 4.5),
        ([1, 2, 3], [1, 1, 0.5], 3),
        ([1, 2, 5], [0.3, 0.4, 0.24], 3.5),
    ],
)
def test_the_weighted_median_of_cases_worked_by_hand(x, u, expected):
    assert fit("weighted-median", sample_of(x, u), trials=100).value == expected


def test_the_weighted_median_of_three_has_the_known_variance_of_a_gaussian_median():
    outcome = fit("weighted-median", sample_of([10, 11, 12, 99], left_out=[3]))
    variance = 1 - np.sqrt(3) / np.pi
    assert outcome.u == approx(np.sqrt(variance), rel=0.01)
    assert outcome.deviations.U[3] == approx(1.96 * np.sqrt(1 + variance), rel=0.015)


def test_a_result_with_most_of_the_weight_is_the_weighted_median_and_a_finding_says_so():
    outcome = fit("weighted-median", sample_of([1, 2, 3], [0.1, 1, 1]), trials=1000)
    assert (outcome.value, outcome.deviations.U[0], codes(outcome)) == (1, 0, ["always-the-median"])


@pytest.mark.parametrize("count", [2, 3, 4, 5, 6, 9, 14, 30])
def test_algorithm_a_is_the_limit_of_the_standards_iteration(count):
    rows = np.random.default_rng(count).standard_t(1, (100, count))
    rows[:10, 0] = 1e6
    assert np.allclose(robust_means(rows), iterate_algorithm_a(rows, 3000), rtol=1e-6, atol=1e-6)


def test_algorithm_a_agrees_with_plainly_written_refits():
    x = [*X, 40]
    outcome = fit("algorithm-a", sample_of(x, [*U, 3]))
    value, deviation = iterate_algorithm_a(np.array([x]), 1000)
    assert (outcome.value, outcome.u) == approx((value[0], 1.25 * deviation[0] / np.sqrt(7)))
    draws = np.random.default_rng(1).normal(0, [*U, 3], (20_000, 7))
    differences = draws - iterate_algorithm_a(draws, 40)[0][:, None]
    assert np.quantile(abs(differences), 0.95, axis=0) == approx(outcome.deviations.U, rel=0.03)


def test_algorithm_a_gives_no_value_where_most_results_are_equal():
    outcome = fit("algorithm-a", sample_of([5, 5, 5, 6, 9]))
    assert isinstance(outcome, NoConsensus)
    assert codes(outcome) == ["no-robust-scale"]


def test_the_linear_pool_agrees_with_the_distribution_function_of_the_mixture():
    outcome = fit("linear-pool", sample_of([*X, 50], [*U, 2], left_out=[6]))
    assert (outcome.value, outcome.u**2) == approx((X.mean(), np.mean(U**2) + X.var()))

    def uncovered(half_length, u):
        parts = stats.norm(X - X.mean(), np.hypot(U, u))
        return np.mean(parts.sf(half_length) + parts.cdf(-half_length)) - 0.05

    assert [optimize.brentq(uncovered, 0, 50, args=(u,)) for u in [*U, 2]] == approx(outcome.deviations.U, rel=0.01)
