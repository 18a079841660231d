"""Edge cases have an answer, or a refusal that names the point and the laboratory. Oracle: closed forms."""

import decimal
import json
from math import sqrt

import pytest

from evaluation import Plan, evaluate
from evaluation.plan import CONSENSUS_METHODS, plan_with
from evaluation.result import result_data
from tests.evaluation.cases import close, codes, doe, evaluated, finding, measurements, one_point, pair, refusal, row

THREE = [row("A", 1, 1), row("B", 2, 1), row("C", 30, 1)]
every_method = pytest.mark.parametrize("method", CONSENSUS_METHODS)


def by(method, rows):
    point = one_point(rows, reference={"method": method}, monte_carlo={"trials": 1000})
    json.dumps(result_data(point), allow_nan=False)
    return point


@every_method
def test_one_laboratory_is_its_own_reference_value_and_has_no_verdict(method):
    point = by(method, THREE[:1])
    assert (point.reference.value, point.reference.u, point.consistency, point.doe[0].En) == (1, 1, None, None)
    assert finding(point, "one-contributor").labs == ("A",)


@every_method
def test_two_laboratories_have_their_pair_and_a_value_or_a_reason(method):
    point = by(method, THREE[:2])
    assert pair(point, "A", "B")[0] == -1
    assert point.reference.value == pytest.approx(1.5, abs=0.1) if point.reference else codes(point) > {"bilateral"}


@every_method
def test_identical_values_give_that_value_or_a_reason(method):
    point = by(method, [row(lab, "7.25", u) for lab, u in zip("ABCD", (1, 2, 2, 3), strict=True)])
    assert (point.consistency.chi2, point.consistency.p) == (0, 1)
    assert point.reference.value == pytest.approx(7.25, abs=0.15) if point.reference else point.findings


@every_method
def test_with_all_left_out_there_are_only_pairs(method):
    point = by(method, [row(lab, 1, 1, in_reference=False) for lab in "AB"])
    assert (point.reference, point.doe, len(point.pairs)) == (None, (), 1)
    assert finding(point, "all-left-out").labs == ("A", "B")


def test_a_laboratory_may_miss_a_point_and_a_point_may_have_no_results():
    result = evaluated([*THREE, row("A", 1, 1, "q"), row("B", 1, 1, "q")], points=["r"])
    assert finding(result.point("q"), "missing-result").labs == ("C",)
    assert codes(result.point("r")) == {"no-results"}


def test_relative_to_a_reference_value_of_zero_the_figures_stay_absolute():
    point = one_point([row("A", -1, 1), row("B", 1, 1)], equivalence={"relative": True})
    assert not point.relative
    assert doe(point, "B") == close(1, sqrt(0.5))
    assert finding(point, "not-relative").labs == ("A", "B")


def test_a_laboratory_that_dominates_the_mean_keeps_its_verdict():
    point = one_point([row("A", 0, "1e-4"), row("B", 1, 1)])
    assert point.doe[0].En == pytest.approx(-0.5, rel=1e-6)


@pytest.mark.parametrize(
    "bad",
    [
        row("B", 1, 0),
        row("B", 1, -1),
        row("B", "NaN", 1),
        row("B", "1e99", 1),
        row("B", 1, 1, dof=0),
        row("B", 1, 1, date="May"),
    ],
)
def test_a_row_that_cannot_be_used_is_refused_by_point_and_laboratory(bad):
    assert refusal([THREE[0], bad]).startswith("point p, laboratory B: ")


def test_a_misspelt_point_in_the_plan_is_refused_and_a_misspelt_laboratory_is_a_finding():
    rows = [row("CENAM", 1, 1, "10 V"), row("PTB", 1, 1, "10 V")]
    message = refusal(rows, at_point={"10V": {"reference": {"method": "mean"}}})
    assert message == "at_point: there is no point “10V”. Did you mean “10 V”?"
    result = evaluated(rows, reference={"left_out": [{"lab": "CENAN", "reason": "late"}]})
    assert finding(result, "unknown-name").message.endswith("Did you mean “CENAM”?")


def test_progress_only_rises_and_what_it_raises_ends_the_run():
    given = measurements([*THREE, *(row(each.lab, each.value, 1, "q") for each in THREE)])
    plan, seen = plan_with(Plan(), {"monte_carlo.trials": 300_000}), []
    evaluate(given, plan, progress=seen.append)
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, 1)
    with pytest.raises(ZeroDivisionError):
        evaluate(given, plan, progress=lambda done: 1 / (done < 0.5))


def test_a_point_asked_for_alone_comes_out_as_among_the_others():
    given = measurements([*THREE, *(row(each.lab, each.value, 2, "q") for each in THREE)])
    plan = plan_with(Plan(), {"monte_carlo.trials": 1000})
    assert evaluate(given, plan, only=["q"]).points == evaluate(given, plan).points[1:]


def test_the_callers_decimal_context_changes_nothing():
    rows = [row("A", "1.23456", 1), row("B", "2.34567", 3)]
    with decimal.localcontext(prec=2):
        coarse = one_point(rows)
    assert coarse == one_point(rows)
