"""Oracles: the 3-4-5 triangle, example H.1 of the GUM, and a budget published in EURAMET.M.P-S9."""

from decimal import Decimal

import pytest

from evaluation.budget import check_budgets
from evaluation.inputs import BudgetLine, ReportedResult

END_GAUGE = [("25", 18), ("9.7", "25.6"), ("2.9", 50), ("16.6", 2)]
PRESSURE = "0.289 0.866 0.360 0.908 0.780 -0.0412 -0.107 -3.08E-04 9.76E-03 -6.48E-03 -0.414 2.25 0.751"


def line(contribution, dof=None, run=""):
    return BudgetLine(
        lab="A", point="p", component="c", contribution=Decimal(contribution), dof=dof and Decimal(dof), run=run
    )


def check(u, lines, *, dof=None, k=None, run=""):
    result = ReportedResult(lab="A", point="p", value=Decimal(1), u=Decimal(u), dof=dof and Decimal(dof), k=k, run=run)
    (found,) = check_budgets([result], lines)
    return found


def test_the_gums_end_gauge_has_32_nanometres_and_16_degrees_of_freedom():
    found = check("32", [line(*each) for each in END_GAUGE], dof=16)
    assert (round(found.combined_u), int(found.effective_dof), found.problems) == (32, 16, ())


@pytest.mark.parametrize("dof", [None, 5, 40])
def test_degrees_of_freedom_that_the_budget_does_not_give_are_pointed_out(dof):
    (problem,) = check("32", [line(*each) for each in END_GAUGE], dof=dof).problems
    assert "effective degrees of freedom" in problem


def test_many_degrees_of_freedom_may_be_reported_as_infinite():
    assert not check("5.0", [line("3.0", 100), line("4.0")]).problems


def test_a_published_budget_of_2_9_pascals_fits_a_reported_3():
    found = check("3", [line(each) for each in PRESSURE.split()], k=Decimal(2))
    assert (round(found.combined_u, 1), found.problems) == (Decimal("2.9"), ())


@pytest.mark.parametrize(("u", "fits"), [("5.0", True), ("5.1", True), ("4.8", False), ("5.3", False), ("7", False)])
def test_the_sum_may_differ_by_rounding_only(u, fits):
    assert (not check(u, [line("3.0"), line("-4.0")]).problems) == fits


def test_a_factor_of_two_is_named():
    assert "expanded" in check("10.0", [line("3.0"), line("4.0")]).problems[0]


def test_a_run_has_its_own_lines_and_the_general_ones():
    assert check("5", [line(3), line(4, run="2"), line(9, run="1")], run="2").combined_u == 5


def test_a_result_with_no_budget_is_pointed_out():
    assert (check("1", []).combined_u, len(check("1", []).problems)) == (None, 1)
