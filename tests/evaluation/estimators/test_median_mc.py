import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from evaluation.estimators.median_draws import MedianDraws
from tests.evaluation.estimators import plain_median
from tests.evaluation.estimators.samples import U, X, codes, fit, sample_of

CASES = {
    "even": sample_of(X, U),
    "odd": sample_of(X[:5] / 3, U[:5]),
    "two left out": sample_of(X, U, left_out=[0, 3]),
    "uncertainties 1e4 apart": sample_of([0, 0.5, -1, 900, -2000, 1, 0.2], [1, 1, 2, 1e4, 1e4, 1e4, 1]),
    "narrow ones far from a wide median": sample_of([-4000, -4001, 0, 4000, 4001], [1, 1, 1e4, 1, 1]),
    "one value 1e6 u away": sample_of([*X, 1e6], [*U, 1]),
    "middle two 1e6 u apart": sample_of([0, 1, 1e6, 1e6 + 1]),
    "correlated": sample_of(X / 3, U, correlation=0.4 * np.eye(6) + 0.6),
    "singular": sample_of([0, 0, 1, -1, 0.5], correlation=np.eye(5)[[0, 0, 2, 3, 4]][:, [0, 0, 2, 3, 4]]),
}


@pytest.mark.parametrize(
    ("case", "middle"), [*((case, "mean") for case in CASES), ("even", "upper"), ("even", "lower")]
)
def test_the_fast_path_is_within_monte_carlo_error_of_plain_numpy_in_double_precision(case, middle):
    value, u, half_lengths = plain_median.procedure_b(CASES[case], trials=200_000, middle=middle)
    fast = fit("median-mc", CASES[case], trials=200_000, even_median=middle)
    four_errors = 4 * math.sqrt(2)
    assert fast.value == approx(value, abs=four_errors * fast.monte_carlo_error)
    assert fast.u == approx(u, rel=0.015)
    assert (abs(fast.deviations.U - half_lengths) <= four_errors * fast.deviations.monte_carlo_error).all()
    assert fast.deviations.d == approx(CASES[case].x - fast.value)


def test_two_results_give_the_closed_form_of_their_mean():
    outcome = fit("median-mc", sample_of([1, 4], [3, 4]))
    assert (outcome.value, outcome.u) == approx((2.5, 2.5), abs=0.01)
    assert list(outcome.deviations.U) == approx([1.96 * 2.5] * 2, rel=0.004)
    assert outcome.interval == approx((2.5 - 4.9, 2.5 + 4.9), abs=0.1)
    assert outcome.trials == 1_000_000


@pytest.mark.parametrize("middle", ["mean", "upper", "lower"])
def test_the_sorting_network_finds_numpys_median_for_any_number_of_results(middle):
    for count in [*range(2, 35), 40, 65, 100]:
        draws = MedianDraws(sample_of(np.zeros(count)), middle=middle, leave_one_out=False)
        _, deviations = draws(np.random.SeedSequence(count), 201)
        assert plain_median.median(deviations.T, middle) == approx(0, abs=1e-6)


@pytest.mark.parametrize("middle", ["mean", "upper", "lower"])
@pytest.mark.parametrize("count", [4, 5, 8, 15])
def test_leaving_one_out_gives_numpys_median_of_the_others_in_every_trial(count, middle):
    sample = sample_of(np.zeros(count), left_out=[1])
    medians, deviations = MedianDraws(sample, middle=middle, leave_one_out=True)(np.random.SeedSequence(1), 300)
    draws = deviations + medians[[1, 0, *range(2, count)]]
    for row, column in enumerate(np.flatnonzero(sample.contributes), start=1):
        assert medians[row] == approx(plain_median.median(np.delete(draws, [1, column], axis=0).T, middle), abs=1e-6)


def test_leave_one_out_agrees_with_leaving_that_result_out():
    together = fit("median-mc", sample_of(X, U, left_out=[1]), trials=20_000, leave_one_out=True).deviations
    for index in range(len(X)):
        alone = fit("median-mc", sample_of(X, U, left_out=[1, index]), trials=20_000).deviations
        assert (together.d[index], together.U[index]) == approx((alone.d[index], alone.U[index]), abs=1e-5)


def test_the_deviates_are_independent_and_gaussian_by_scipys_distribution():
    # Against two results that hardly vary, the deviation of a third is its own draw.
    sample = sample_of([0, 0, 0, 0], [1e-9, 1e-9, 1, 1], left_out=[2, 3])
    _, deviations = MedianDraws(sample, middle="mean", leave_one_out=False)(np.random.SeedSequence(3), 1_000_000)
    draws = deviations[2].astype(float)
    assert stats.kstest(draws, "norm").pvalue > 0.01
    assert (abs(draws) > 4).sum() == approx(2e6 * stats.norm.sf(4), abs=30)
    assert np.corrcoef([*draws.reshape(2, -1) ** 2, deviations[3, :500_000] ** 2]) == approx(np.eye(3), abs=0.006)


def test_the_stated_monte_carlo_errors_match_the_scatter_between_seeds():
    runs = [fit("median-mc", sample_of(X, U), trials=10_000, seed=seed) for seed in range(120)]
    assert np.std([run.value for run in runs]) == approx(runs[0].monte_carlo_error, rel=0.2)
    margins = [abs(run.deviations.d) - run.deviations.U for run in runs]
    stated = np.mean([run.deviations.monte_carlo_error for run in runs], axis=0)
    assert np.std(margins, axis=0) == approx(stated, rel=0.3)


def test_a_result_that_is_always_the_median_has_no_uncertainty_and_a_finding():
    outcome = fit("median-mc", sample_of([-50, 0, 50]), trials=10_000)
    assert outcome.deviations.U[1] == 0
    assert [(each.code, each.labs) for each in outcome.findings] == [("always-the-median", ("L1",))]


def test_adaptive_stopping_reaches_the_digits_asked_for_by_the_closed_form():
    rough, fine = (fit("median-mc", sample_of([1, 4], [3, 4]), adaptive=True, digits=digits) for digits in (1, 2))
    assert rough.trials < fine.trials < 1_000_000
    assert (fine.value, fine.u, *fine.deviations.U) == approx((2.5, 2.5, 4.9, 4.9), abs=0.05)
    assert codes(fine) == []


def test_adaptive_stopping_says_when_the_trials_ran_out_first():
    outcome = fit("median-mc", sample_of(X, U), adaptive=True, digits=4, trials=155_000)
    assert (outcome.trials, codes(outcome)) == (155_000, ["monte-carlo-not-settled"])
