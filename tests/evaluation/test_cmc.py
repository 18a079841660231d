import math
from decimal import Decimal

import numpy as np
import pytest
from pytest import approx

from evaluation.cmc import check_cmc, check_cmcs
from evaluation.errors import InputError
from tests.evaluation.estimators.evaluating import point_of
from tests.evaluation.estimators.plain_median import shortest_interval

ROWS = [("A", "100", "1"), ("B", "101", "2"), ("C", "99", "1.5"), ("D", "100.5", "1"), ("E", "108", "1.2")]
X, U = np.array([row[1:] for row in ROWS], float).T
WEIGHTS = U**-2 / np.sum(U**-2)


def propagated(u_of_e):
    """U(d) of E by the law of propagation, with the weights of the reported uncertainties."""
    return 2 * np.linalg.norm((np.eye(5)[4] - WEIGHTS) * [*U[:4], u_of_e])


@pytest.mark.parametrize(("u_cmc", "supported"), [("0.99", False), ("1", True), ("5", True)])
def test_an_equivalent_result_supports_the_reported_uncertainty_and_nothing_smaller(u_cmc, supported):
    check = check_cmc(point_of("weighted-mean", ROWS), "D", Decimal(u_cmc))
    assert (check.supported, check.smallest_u) == (supported, 1)
    assert ("claims a smaller uncertainty" in check.text) == (not supported)


def test_a_discrepant_result_needs_the_uncertainty_that_propagation_gives():
    point = point_of("weighted-mean", ROWS)
    check = check_cmc(point, "E", 2.0)
    assert (check.supported, check.U_with_cmc) == (False, approx(propagated(2)))
    assert "exceeds U(d)" in check.text
    assert propagated(check.smallest_u) == approx(108 - WEIGHTS @ X)
    assert check_cmc(point, "E", check.smallest_u).supported
    assert not check_cmc(point, "E", check.smallest_u * 0.9999).supported


def test_the_figure_shown_is_rounded_up_so_that_it_is_itself_supported():
    point = point_of("weighted-mean", [("A", "0", "1.1"), ("B", "0", "1.01")])
    assert [check_cmc(point, lab).smallest_u_shown for lab in "AB"] == [Decimal("1.1"), Decimal("1.1")]


def test_relative_degrees_of_equivalence_need_the_same_uncertainty():
    absolute, relative = (point_of("weighted-mean", ROWS, equivalence__relative=each) for each in (False, True))
    assert check_cmc(relative, "E").smallest_u == approx(check_cmc(absolute, "E").smallest_u)


@pytest.mark.parametrize("choice", [{"left_out": "E"}, {"equivalence__leave_one_out": True}])
def test_against_the_others_alone_the_closed_form_holds(choice):
    d, variance = 108 - np.average(X[:4], weights=U[:4] ** -2), 1 / np.sum(U[:4] ** -2)
    assert check_cmc(point_of("weighted-mean", ROWS, **choice), "E").smallest_u == approx(
        math.sqrt(d**2 / 4 - variance)
    )


def test_with_an_exact_reference_value_the_cmc_must_cover_the_whole_deviation():
    point = point_of("weighted-mean", ROWS, equivalence__exact_reference=True)
    assert check_cmc(point, "E").smallest_u == approx((108 - WEIGHTS @ X) / 2)


@pytest.mark.parametrize("enters", ["diagonal", "equivalence"])
def test_stability_stays_in_and_is_not_counted_as_reported(enters):
    stability = {"stability__source": "stated", "stability__stated": [{"u": "0.8"}], "stability__enters": enters}
    point = point_of("laboratory", ROWS, reference__lab="A", **stability)
    check = check_cmc(point, "E")
    assert check.u_reported == approx(1.2)
    assert check.smallest_u**2 + 1 + 0.64 * (2 if enters == "diagonal" else 1) == approx(8**2 / 4)
    assert check_cmc(point, "A", 1).supported


def test_for_the_median_it_agrees_with_drawing_that_result_again_against_the_same_medians():
    check = check_cmc(point_of("median-mc", ROWS, trials=200_000), "E")
    rng = np.random.default_rng(1)
    medians = np.median(rng.normal(X, U, (200_000, 5)), axis=1)
    low, high = shortest_interval(rng.normal(108, check.smallest_u, 200_000) - medians)
    assert check.approximate
    assert (high - low) / 2 == approx(check.d, rel=0.01)


def test_a_result_that_is_always_the_median_supports_its_own_uncertainty():
    point = point_of("median-mc", [("A", "-50", "1"), ("B", "0", "1"), ("C", "50", "1")])
    assert check_cmc(point, "B", 1).supported


def test_without_a_reference_value_it_says_nothing():
    check = check_cmc(point_of("none", ROWS), "A", 3)
    assert (check.supported, check.smallest_u) == (None, None)


def test_a_laboratory_gets_a_check_at_each_of_its_points():
    point = point_of("weighted-mean", ROWS)
    assert [(each.lab, each.supported) for each in check_cmcs([point], "B", {"P": 2})] == [("B", True)]
    assert check_cmcs([point], "B", {})[0].supported is None


@pytest.mark.parametrize(("lab", "u_cmc"), [("A", 0), ("A", -1), ("A", math.nan), ("A", math.inf), ("Z", 1)])
def test_bad_input_is_refused_with_point_and_laboratory(lab, u_cmc):
    with pytest.raises(InputError, match=f"point P, {lab}: "):
        check_cmc(point_of("weighted-mean", ROWS), lab, u_cmc)
