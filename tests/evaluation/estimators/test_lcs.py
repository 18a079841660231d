from itertools import combinations

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from evaluation.estimators.base import ignore_progress
from evaluation.estimators.subsets import largest_consistent
from tests.evaluation.estimators.samples import codes, fit, sample_of


def search(sample, significance=0.05):
    return largest_consistent(sample, significance=significance, progress=ignore_progress)


def brute_force(sample, significance=0.05):
    """χ² of each subset of the largest size that passes."""
    for size in range(len(sample.x), 1, -1):
        subsets = np.array(list(combinations(range(len(sample.x)), size)))
        inverse = np.linalg.inv(sample.covariance[subsets[:, :, None], subsets[:, None, :]])
        weights = inverse.sum(axis=1)
        x = sample.x[subsets]
        residuals = x - ((weights * x).sum(axis=1) / weights.sum(axis=1))[:, None]
        chi2 = np.einsum("si,sij,sj->s", residuals, inverse, residuals)
        passes = stats.chi2.sf(chi2, size - 1) >= significance
        if passes.any():
            return dict(zip(map(tuple, subsets[passes].tolist()), chi2[passes], strict=True))
    return {}


def assert_equals_brute_force(sample, significance=0.05):
    found, expected = search(sample, significance), brute_force(sample, significance)
    assert {each.members: each.chi2 for each in found.subsets} == approx(expected, abs=1e-7)
    assert found.exact and found.complete
    assert not expected or found.subsets[0].chi2 == approx(min(expected.values()), abs=1e-7)
    return len(expected)


@pytest.mark.parametrize("count", range(2, 15))
def test_it_equals_brute_force_ties_included(count):
    rng = np.random.default_rng(count)
    ties = []
    for _ in range(8):
        u = 10 ** rng.uniform(-1, 1, count)
        ties.append(assert_equals_brute_force(sample_of(rng.normal(0, 2 * u + 1), u), rng.choice([0.05, 0.2])))
        # Whole numbers make parabolas coincide, and χ² tie exactly.
        ties.append(assert_equals_brute_force(sample_of(rng.integers(-5, 6, count), rng.integers(1, 3, count))))
    assert count < 4 or max(ties) > 1


@pytest.mark.parametrize("count", [3, 6, 10, 14])
def test_it_equals_brute_force_for_correlated_results(count):
    rng = np.random.default_rng(count)
    correlation = np.corrcoef(rng.normal(size=(count, 2 * count)))
    assert_equals_brute_force(sample_of(rng.normal(0, 2, count), rng.uniform(0.5, 2, count), correlation=correlation))


def test_it_says_so_where_correlated_results_are_too_many_to_be_exact():
    x = np.append(np.linspace(-0.5, 0.5, 22), np.arange(8) * 10 + 20)
    outcome = fit("lcs", sample_of(x, correlation=0.7 * np.eye(30) + 0.3))
    assert outcome.contributes.tolist() == [True] * 22 + [False] * 8
    assert "subset-not-exact" in codes(outcome)


def test_it_finds_the_planted_subset_among_a_hundred_laboratories():
    rng = np.random.default_rng(1)
    u = rng.uniform(0.5, 2, 100)
    x = u * np.append(rng.normal(0, 0.8, 67), rng.choice([-1, 1], 33) * rng.uniform(12, 1e6, 33))
    outcome = fit("lcs", sample_of(x, u))
    assert outcome.contributes.tolist() == [True] * 67 + [False] * 33
    assert outcome.value == approx(np.average(x[:67], weights=u[:67] ** -2))


def test_ties_are_listed_and_the_least_chi2_is_used():
    outcome = fit("lcs", sample_of([99, 0, 2, 4.5], left_out=[0]))
    assert (outcome.value, outcome.weights.tolist()) == (1, [0, 0.5, 0.5, 0])
    assert outcome.findings[0].labs == ("L3",)
    assert outcome.findings[1].message.endswith("The rest: without L1 (χ² = 3.13).")


def test_an_exact_tie_is_not_decided_by_the_order():
    assert fit("lcs", sample_of([0, 2.5, 5])).value == fit("lcs", sample_of([5, 2.5, 0])).value


def test_a_vast_number_of_ties_is_cut_short_and_called_at_least():
    outcome = fit("lcs", sample_of([0] * 40 + [3] * 30))
    assert outcome.findings[1].message.startswith("At least ")


def test_there_is_no_value_where_no_two_results_agree():
    assert codes(fit("lcs", sample_of([0, 10, 20]))) == ["no-consistent-subset"]
