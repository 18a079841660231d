"""Oracle: generalised least squares written out with NumPy, and closed forms."""

from decimal import Decimal
from math import sqrt

import numpy as np

from evaluation.inputs import BudgetLine
from tests.evaluation.cases import close, codes, doe, entry, finding, one_point, pair, refusal, row

ROWS = [row("A", 1, 3), row("B", 4, 4), row("C", 2, 5)]


def budget(lab, contribution, source="Gauge 7", **columns):
    return BudgetLine(
        lab=lab, point="p", component="x", contribution=Decimal(contribution), shared_source=source, **columns
    )


def stated(*triples, key="correlation"):
    return {"stated": [{"lab": lab, "other": other, key: number} for lab, other, number in triples]}


def test_budgets_give_the_covariance_of_their_signed_contributions():
    budgets = [budget("A", 2), budget("B", -3, "gauge  7"), budget("C", 4, "Another"), budget("C", 1, "")]
    point = one_point(ROWS, budgets=budgets, correlations={"source_correlation": 0.5})
    x, matrix = np.array([1, 4, 2]), np.array([[9, -3, 0], [-3, 16, 0], [0, 0, 25]])
    inverse = np.linalg.inv(matrix)
    y, variance = inverse.sum(axis=0) @ x / inverse.sum(), 1 / inverse.sum()
    assert np.array(point.correlations.covariance) == close(matrix)
    assert (point.reference.value, point.reference.u) == close(y, sqrt(variance))
    assert point.consistency.chi2 == close((x - y) @ inverse @ (x - y))
    assert doe(point, "B") == close(4 - y, sqrt(16 - variance))
    assert pair(point, "A", "B") == close(-3, sqrt(31))


def test_a_result_that_is_left_out_keeps_its_covariance_with_the_reference_value():
    left_out = {"left_out": [{"lab": "B", "reason": "late"}]}
    point = one_point(ROWS, correlations=stated(("A", "B", 6), key="covariance"), reference=left_out)
    weight = 25 / 34
    assert doe(point, "B")[1] == close(sqrt(16 + 9 * weight - 2 * 6 * weight))
    assert [each.reason for each in point.entries] == ["", "late", ""]


def test_a_stated_covariance_replaces_that_of_the_budgets_and_budgets_can_be_switched_off():
    budgets = [budget("A", 2), budget("B", 3)]
    assert pair(one_point(ROWS, budgets=budgets, correlations=stated(("B", "A", 0))), "A", "B")[1] == close(5)
    assert one_point(ROWS, budgets=budgets, correlations={"from_budgets": False}).correlations is None


def test_the_contributions_of_repeat_runs_are_averaged():
    rows = [row("A", 1, 3, run="1"), row("A", 1, 3, run="2"), ROWS[1]]
    point = one_point(rows, budgets=[budget("A", 1), budget("A", 3, run="2"), budget("B", 3)])
    assert point.correlations.covariance[0][1] == close(6)


def test_a_singular_matrix_has_an_answer():
    rows = [row("A", 1, 2), row("B", 1, 2), row("C", 5, 2)]
    point = one_point(rows, correlations=stated(("A", "B", 1)))
    assert (point.reference.value, point.reference.u, point.consistency.chi2) == close(3, sqrt(2), 2)
    assert point.consistency.dof == 1
    assert (point.pairs[0].U, point.pairs[0].En) == (0, None)
    assert "contradictory" not in codes(point)


def test_one_error_seen_at_two_sizes_fixes_the_value():
    point = one_point([row("A", 11, 1), row("B", 12, 2)], correlations=stated(("A", "B", 1)))
    assert (point.reference.value, point.consistency.chi2) == close(10, 1)
    assert point.reference.u < 1e-7


def test_fully_correlated_results_that_differ_are_a_serious_finding():
    point = one_point([row("A", 1, 2), row("B", 2, 2), row("C", 5, 2)], correlations=stated(("A", "B", 1)))
    assert finding(point, "contradictory").labs == ("A", "B")


def test_correlations_that_cannot_all_hold_are_refused_with_their_laboratories():
    impossible = stated(("A", "B", 0.9), ("B", "C", 0.9), ("A", "C", -0.9), ("D", "E", 0.5))
    message = refusal([*ROWS, row("D", 1, 1), row("E", 1, 1)], correlations=impossible)
    assert message.startswith("point p: the covariances of A, B and C cannot all hold")


def test_a_correlation_just_above_one_is_refused_with_the_digits_that_show_it():
    assert refusal(ROWS, correlations=stated(("A", "B", 12.012), key="covariance")).endswith("correlation of 1.001")


def test_it_is_the_matrix_with_stability_that_must_be_valid():
    stability = {"source": "stated", "stated": [{"u": 3}]}
    point = one_point(ROWS, correlations=stated(("A", "B", 15), key="covariance"), stability=stability)
    assert point.correlations.covariance[0][1] == close(15)
    assert entry(point, "B")[1] == close(5)
    assert point.entries[1].u_reported == close(4)


def test_two_covariances_for_one_pair_are_refused():
    assert "two covariances for B and A" in refusal(ROWS, correlations=stated(("A", "B", 0.1), ("B", "A", 0.2)))


def test_a_method_that_assumes_independence_says_that_it_ignored_the_correlations():
    point = one_point(ROWS, correlations=stated(("A", "B", 0.5)), reference={"method": "mandel-paule"})
    assert "correlations-ignored" in codes(point)
    assert point.reference.value == close(one_point(ROWS).reference.value)
