"""Oracle: generalised least squares over all results at once, written out with NumPy, and closed forms."""

from decimal import Decimal
from math import sqrt

import numpy as np

from tests.evaluation.cases import close, codes, doe, entry, evaluated, finding, one_point, pair, row

ROWS = [
    row("A", 11, 1, loop="1"),
    row("P", 10, 3, loop="1"),
    row("Q", 12, 2, loop="1"),
    row("B", 55, 2, loop="2"),
    row("P", 51, 4, loop="2"),
    row("Q", 56, 1, loop="2"),
]
THROUGH_PILOT = {"join": "laboratory", "reproducibility": 6}


def least_squares(keep):
    x = np.array([11, 10, 12, 55, 51, 56.0])
    matrix = np.diag([1, 9, 4, 4, 16, 1.0])
    matrix[1, 4] = matrix[4, 1] = 0.5 * 3 * 4
    matrix[2, 5] = matrix[5, 2] = 0.5 * 2 * 1
    design, inverse, x = np.repeat(np.eye(2), 3, axis=0)[keep], np.linalg.inv(matrix[np.ix_(keep, keep)]), x[keep]
    covariance = np.linalg.inv(design.T @ inverse @ design)
    values = covariance @ design.T @ inverse @ x
    return values, covariance, (x - design @ values) @ inverse @ (x - design @ values)


def test_the_reference_values_of_joined_loops_are_those_of_one_least_squares_fit():
    point = one_point(ROWS, loops={"correlation": 0.5})
    values, covariance, chi2 = least_squares(list(range(6)))
    assert [each.value for each in point.references] == close(values)
    assert [each.u**2 for each in point.references] == close(np.diag(covariance))
    assert (point.consistency.chi2, point.consistency.dof) == close(chi2, 4)
    assert doe(point, "B") == close(55 - values[1], sqrt(4 - covariance[1, 1]))


def test_pairs_cross_the_loops_by_the_laboratories_that_measured_both():
    point = one_point(ROWS, loops={"correlation": 0.5})
    (first, second), covariance, _ = least_squares([1, 2, 4, 5])
    variance = covariance[0, 0] + covariance[1, 1] - 2 * covariance[0, 1]
    (join,) = point.joins
    assert (float(join.difference), join.u) == close(second - first, sqrt(variance))
    assert pair(point, "A", "B") == close(11 - 55 + second - first, sqrt(1 + 4 + variance))


def test_the_linking_laboratorys_uncertainty_cancels_and_leaves_its_reproducibility():
    point = one_point(ROWS, loops=THROUGH_PILOT)
    assert pair(point, "A", "B") == close(1 - 4, sqrt(1 + 4 + 36))
    assert pair(point, "A", "Q 1") == close(-1, sqrt(5))
    assert [each.En for each in point.pairs if (each.lab, each.other) == ("P 1", "P 2")] == [None]


def test_reproducibility_can_go_into_every_pair_and_nothing_else():
    point = one_point(
        ROWS, loops=THROUGH_PILOT | {"reproducibility_enters": "pairs"}, reference={"method": "laboratory"}
    )
    assert pair(point, "A", "Q 1") == close(-1, sqrt(5 + 36))
    assert doe(point, "B") == close(4, sqrt(4 + 16))
    assert [each.value for each in point.references] == [10, 51]


def test_the_linking_laboratory_counts_once_in_the_reference_value():
    point = one_point(ROWS[:2] + ROWS[3:5], loops={"join": "laboratory"})
    assert point.reference.u == close((1 + 1 / 9 + 1 / 4) ** -0.5)
    assert point.consistency.dof == 2


def test_three_loops_are_joined_in_a_row():
    rows = [*ROWS[:2], ROWS[4], ROWS[5], row("Q", 90, 1, loop="3"), row("C", 93, 2, loop="3")]
    assert pair(one_point(rows), "A", "C") == close(11 - 93 + 90 - 10, sqrt(1 + 4 + 1 + 9))


def test_loops_that_nobody_joins_are_evaluated_apart():
    point = one_point([*ROWS[:2], ROWS[3], ROWS[5]])
    assert "loops-not-joined" in codes(point)
    assert [(each.lab, each.other) for each in point.pairs] == [("A", "P"), ("B", "Q")]
    assert [each.value for each in point.references] == close(10.9, 55.8)
    assert [test.loop for test in (point.consistency, *point.other_consistency)] == ["1", "2"]


def test_a_replaced_standard_whose_results_count_has_its_own_value():
    rows = [row("A", 1, 1, standard="old"), row("P", 2, 1, standard="old"), row("P", 9, 1, standard="new")]
    point = one_point([*rows, row("B", 9, 1, standard="new")])
    assert "several-standards" in codes(point)
    assert pair(point, "A", "B") == close(-1, 2)


def on_a_line(lab, *values, u=(1, 2, 3), standard="s"):
    nominals = ("10", "20", "30")
    return [
        row(lab, x, each, at, loop="2", standard=standard) for x, each, at in zip(values, u, nominals, strict=False)
    ]


def test_interpolation_keeps_the_common_error_whole_and_adds_the_residual_variance():
    result = evaluated([row("A", 0, 1, "25", loop="1"), *on_a_line("B", 0, 6, 6)], interpolation={"loops": ["2"]})
    (point,), (fit,) = result.points, result.fits
    assert entry(point, "B") == close(5.5, sqrt(2.5**2 + 6))
    assert [each.residual for each in fit.observations] == close(-1, 2, -1)
    assert [float(each) for each in fit.coefficients] == close(-2, 0.3)


def test_a_line_shows_no_rounding_specks():
    rows = on_a_line("B", "0.019", "0.035", "0.051", u=("0.025",) * 3)
    (fit,) = evaluated(rows, points=["15"], interpolation={"loops": ["2"]}).fits
    assert (*fit.coefficients, fit.u_coefficients[1]) == (Decimal("0.003"), Decimal("0.0016"), 0)
    assert fit.residual_deviation == 0


def test_the_fit_term_of_the_linking_laboratory_does_not_cancel():
    rows = [
        row("A", 0, 1, "25", loop="1"),
        row("P", 0, 7, "25", loop="1"),
        *on_a_line("P", 0, 6, 6),
        *on_a_line("B", 1, 2, 3),
    ]
    point = one_point(rows, interpolation={"loops": ["2"]}, loops={"join": "laboratory"})
    assert pair(point, "A", "B") == close(5.5 - 2.5, sqrt(1 + 2.5**2 + 6))


def test_nothing_is_extrapolated_silently():
    rows = [row("A", 0, 1, "40", loop="1"), *on_a_line("B", 1, 2, 3)]
    assert finding(one_point(rows, interpolation={"loops": ["2"]}), "outside-range").labs == ("B",)
    allowed = one_point(rows, interpolation={"loops": ["2"], "extrapolate": True})
    assert finding(allowed, "extrapolated").labs == ("B",)
    assert entry(allowed, "B") == close(4, 4)


def test_a_line_through_two_points_says_that_it_has_no_fit_term():
    point = one_point(on_a_line("B", 1, 3), points=["15"], interpolation={"labs": ["B"], "points": ["15"]})
    assert entry(point, "B") == close(2, 1.5)
    assert "two-point-line" in codes(point)
