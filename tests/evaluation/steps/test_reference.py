"""Oracle: closed forms, and NumPy's weighted polynomial fit."""

from math import sqrt

import numpy as np
import pytest

from tests.evaluation.cases import close, codes, doe, evaluated, finding, one_point, pair, refusal, row

ROWS = [row("A", 10, 1), row("B", 13, 2), row("P", 10, 2)]
APART = [row("A", 0, 1), row("B", 1, 1), row("P", 20, 1)]
FEW_TRIALS = {"trials": 2000}


def test_the_weighted_mean():
    point = one_point(ROWS)
    assert (point.reference.value, point.reference.u, point.consistency.chi2) == close(10.5, sqrt(2 / 3), 1.875)
    assert point.consistency.p == close(np.exp(-1.875 / 2))
    assert doe(point, "B") == close(2.5, sqrt(4 - 2 / 3))
    assert [each.weight for each in point.entries] == close(2 / 3, 1 / 6, 1 / 6)


@pytest.mark.parametrize(("choice", "variance"), [("propagated", 1), ("scatter", 3 / 3)])
def test_the_arithmetic_mean(choice, variance):
    rows = ROWS if choice == "propagated" else [row("A", 10, 1), row("B", 13, 2), row("P", 10, 9)]
    point = one_point(rows, reference={"method": "mean", "mean_uncertainty": choice})
    assert (point.reference.value, point.reference.u) == close(11, sqrt(variance))
    assert doe(point, "B") == close(2, sqrt(4 / 3 + variance))


def test_a_reference_laboratory_has_no_verdict_against_itself():
    stability = {"source": "stated", "stated": [{"u": 2}], "enters": "equivalence"}
    point = one_point(ROWS, reference={"method": "laboratory"}, stability=stability)
    assert doe(point, "A") == close(0, 3)
    assert (point.doe[2].d, point.doe[2].U, point.doe[2].En) == (0, 0, None)


def test_a_stated_value_is_independent_of_every_result():
    point = one_point(ROWS, reference={"method": "stated", "stated": [{"value": 9, "u": 2, "reason": "certified"}]})
    assert doe(point, "A") == close(1, sqrt(5))
    assert point.reference.source == "certified"


def test_a_stated_uncertainty_replaces_only_that_of_the_reference_value():
    point = one_point(ROWS, reference={"stated": [{"u": 3, "reason": "agreed"}]})
    assert (point.reference.value, point.reference.u, point.reference.u_computed) == close(10.5, 3, sqrt(2 / 3))
    assert doe(point, "A")[1] == close(sqrt(1 + 9 - 4 / 3))
    assert "u²(d) < 0 for A" in refusal(ROWS, reference={"stated": [{"u": 0.1, "reason": "agreed"}]})


def test_without_a_reference_value_there_are_only_pairs():
    point = one_point(ROWS, reference={"method": "none"})
    assert (point.reference, point.doe, len(point.pairs)) == (None, (), 3)


@pytest.mark.parametrize(
    ("choice", "rows", "used"),
    [
        ({"method": "cox"}, ROWS, "weighted-mean"),
        ({"method": "cox"}, APART, "median-mc"),
        ({"on_failure": "keep"}, APART, "weighted-mean"),
        ({"on_failure": "none"}, APART, None),
        ({"on_failure": "fall-back", "fallback": "mean"}, APART, "mean"),
    ],
)
def test_the_plan_says_what_follows_a_failed_test(choice, rows, used):
    point = one_point(rows, reference=choice, monte_carlo=FEW_TRIALS)
    assert (point.reference and point.reference.method) == used
    assert ("inconsistent" in codes(point)) == (rows is APART)


def test_relative_figures_are_fractions_and_an_exact_reference_value_adds_nothing():
    point = one_point(ROWS, equivalence={"relative": True, "exact_reference": True})
    assert doe(point, "B") == close(2.5 / 10.5, 2 / 10.5)
    assert pair(point, "A", "B") == close(-3 / 10.5, sqrt(5) / 10.5)


def test_leaving_one_out_compares_with_the_others():
    point = one_point(ROWS, equivalence={"leave_one_out": True})
    assert doe(point, "A") == close(-1.5, sqrt(1 + 2))
    assert point.reference.value == close(10.5)
    assert "no-leave-one-out" in codes(one_point(ROWS[:2], equivalence={"leave_one_out": True}))


@pytest.mark.parametrize(("choice", "added"), [("recognised", 1), ("ignored", 0)])
def test_dark_uncertainty_is_recognised_or_ignored(choice, added):
    point = one_point(APART, reference={"method": "dersimonian-laird"}, equivalence={"dark_uncertainty": choice})
    tau2 = np.var([0, 1, 20], ddof=1) - 1
    assert doe(point, "P") == close(13, sqrt((1 + added * tau2) / 3 + (1 + tau2) / 3))
    assert pair(point, "A", "B")[1] == close(sqrt(2 + 2 * added * tau2))


CURVED = [
    row(lab, value, u, nominal)
    for lab, u, values in (("A", 1, (2, 5, 11, 18)), ("B", 2, (1, 7, 9, 21)))
    for nominal, value in zip("1234", values, strict=True)
]


def test_a_reference_curve_is_the_weighted_fit_with_its_covariance():
    result = evaluated(CURVED, points=["2.5"], reference={"method": "curve"}, curve={"powers": [0, 1, 2]})
    t, x, u = (np.array([float(getattr(each, name)) for each in CURVED]) for name in ("point", "value", "u"))
    coefficients, covariance = np.polyfit(t, x, 2, w=1 / u, cov="unscaled")
    at = {nominal: np.array([nominal**2, nominal, 1]) for nominal in (2.5, 3)}
    (fit,), between = result.fits, result.point("2.5").reference
    assert [float(each) for each in fit.coefficients] == close(coefficients[::-1])
    assert (fit.consistency.chi2, fit.consistency.dof) == close((((x - np.polyval(coefficients, t)) / u) ** 2).sum(), 5)
    assert (between.value, between.u**2) == close(at[2.5] @ coefficients, at[2.5] @ covariance @ at[2.5])
    assert doe(result.point("3"), "B") == close(9 - at[3] @ coefficients, sqrt(4 - at[3] @ covariance @ at[3]))


def test_a_curve_can_have_a_fixed_constant_and_chosen_laboratories():
    curve = {"powers": [2], "constant": 1, "labs": ["A"]}
    point = evaluated(CURVED, reference={"method": "curve"}, curve=curve).point("2")
    factor = (1 * 1 + 4 * 4 + 9 * 10 + 16 * 17) / 354
    assert doe(point, "B") == close(7 - 1 - 4 * factor, sqrt(4 + 16 / 354))
    assert [each.in_reference for each in point.doe] == [True, False]


def test_a_curve_says_where_it_is_extrapolated_or_cannot_be_fitted():
    rows = [*CURVED, row("C", 30, 1, "9", in_reference=False)]
    assert finding(evaluated(rows, reference={"method": "curve"}).point("9"), "extrapolated").labs == ("C",)
    assert "too-few-points" in codes(one_point(CURVED[:1], reference={"method": "curve"}))
    assert refusal(ROWS, reference={"method": "curve"}) == "point p: a reference curve needs a nominal value"
