from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from evaluation.compare.advice import advise, symmetry_p
from evaluation.compare.shapiro_wilk import normality_p
from tests.evaluation.estimators.evaluating import point_of

SHARES = (np.arange(20) + 0.5) / 20
GAUSSIAN = stats.norm.ppf(SHARES)


def advice_for(x, **changes):
    rows = [(f"L{index}", f"{value:.6f}", "1") for index, value in enumerate(x)]
    return advise(point_of("weighted-mean", rows, **changes), rng=np.random.default_rng(1))


@pytest.mark.parametrize(
    ("x", "method", "answers"),
    [
        (GAUSSIAN, "dersimonian-laird", {"homogeneity": True, "normality": True}),
        (GAUSSIAN**3 / 4, "weighted-median", {"homogeneity": True, "normality": False}),
        (GAUSSIAN * 4, "bayes-gauss", {"homogeneity": False, "symmetry": True, "normality": True}),
        (GAUSSIAN**3 * 4, "bayes-laplace", {"homogeneity": False, "symmetry": True, "normality": False}),
        (np.exp(2 * GAUSSIAN), "", {"homogeneity": False, "symmetry": False}),
    ],
)
def test_each_branch_of_the_decision_tree_is_reached(x, method, answers):
    advice = advice_for(x)
    assert (advice.method, {test.name: test.passes for test in advice.tests}) == (method, answers)


def test_homogeneity_is_rejected_at_ten_percent_though_the_plans_test_passes():
    test = advice_for(GAUSSIAN * np.sqrt(stats.chi2.isf(0.07, 19) / np.sum(GAUSSIAN**2))).tests[0]
    assert (
        test.text
        == "Do the results agree within their uncertainties? No (χ² test: p = 0.070; below 0.10 counts as no)."
    )


def test_it_says_when_results_are_too_few_or_correlated():
    assert (advice_for([1, 2]).method, advice_for([1, 2]).tests) == ("", ())
    assert "With only 3 results" in advice_for([5, 5, 5]).text
    stated = [{"lab": "L0", "other": "L1", "correlation": "0.2"}]
    assert "ignores the correlations" in advice_for(GAUSSIAN, correlations__stated=stated).text


@pytest.mark.parametrize("count", [3, 4, 5, 6, 11, 12, 30, 100])
def test_the_normality_test_agrees_with_scipys(count):
    for values in [*np.random.default_rng(count).standard_t(3, (20, count)), np.eye(count)[0], np.arange(count) * 1.0]:
        assert normality_p(values * 1e-30) == approx(stats.shapiro(values).pvalue, abs=2e-6)


def test_the_symmetry_test_agrees_with_plain_enumeration():
    def statistic(x):
        return abs(np.mean(x) - np.median(x)) / (np.sqrt(np.pi / 2) * np.mean(abs(x - np.median(x))))

    x = np.array([0.1, 0.3, 0.35, 0.9, 2.2, 5.0, 11.3])
    flipped = np.array([statistic((x - 0.9) * signs) for signs in product([1, -1], repeat=7)])
    assert symmetry_p(x, np.random.default_rng(1)) == np.mean(flipped >= statistic(x) - 1e-12)
