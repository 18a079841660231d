import json
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from evaluation import evaluate
from evaluation.compare import compare_methods, comparison_data, read_comparison
from evaluation.folder import read_folder
from evaluation.plan import CONSENSUS_METHODS, plan_data, plan_with, read_plan
from tests.evaluation.estimators.evaluating import ROWS, measurements_of, plan_of, point_of

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


def compared(rows=ROWS, plan=None, **choices):
    return compare_methods(measurements_of(rows, **choices), plan or plan_of("weighted-mean")).points[0]


def test_every_method_shows_what_evaluating_by_it_gives():
    point = compared()
    assert {each.method for each in point.methods} == set(CONSENSUS_METHODS) - {"cox"}
    assert [each.method for each in point.methods if each.planned] == ["weighted-mean"]
    for each in point.methods:
        alone = point_of(each.method)
        assert (each.value, each.u, each.doe) == (alone.reference.exact, alone.reference.u, alone.doe)


def test_it_names_the_laboratories_whose_equivalence_depends_on_the_method():
    point = compared()
    verdicts = {each.lab: each for each in point.verdicts}
    assert [lab for lab in "BC" if verdicts[lab].depends_on_method] == ["B"]
    assert "weighted-mean" in verdicts["B"].not_equivalent_by
    assert "mandel-paule" in verdicts["B"].equivalent_by
    assert "decides the equivalence of " in point.summary


def test_influence_on_the_weighted_mean_has_its_closed_form():
    x, u = np.array([row[1:] for row in ROWS[:4]], float).T
    shares = u**-2 / np.sum(u**-2)
    influence = compared(left_out="E").influence
    assert [each.lab for each in influence] == list("ABCD")
    assert [each.shift for each in influence] == approx(shares / (1 - shares) * (shares @ x - x))
    assert influence[0].shift_in_u == approx(influence[0].shift * np.sqrt(np.sum(u**-2)))


def test_influence_says_where_leaving_one_out_makes_the_test_pass():
    point = compared([("A", "0", "1"), ("B", "1", "1"), ("C", "0.5", "1"), ("D", "9", "1")], plan_of("cox"))
    assert [each.method for each in point.methods if each.planned] == ["median-mc"]
    assert [each.method for each in point.influence] == ["", "", "", "weighted-mean"]


def test_choices_at_one_point_are_kept():
    at_point = {"P": {"reference": {"method": "mean"}}}
    plan = plan_of("cox", reference__left_out=[{"lab": "D", "point": "P", "reason": "A leak"}])
    point = compared(plan=read_plan(plan_data(plan) | {"at_point": at_point}))
    assert (point.influence_method, len(point.influence)) == ("mean", 4)
    assert point.influence[0].shift == approx(np.mean([-2.6, 0.4, -0.7]) - np.mean([1.9, -2.6, 0.4, -0.7]))


def test_a_stated_value_is_set_aside_and_the_summary_says_so():
    point = compared(plan=plan_of("stated", reference__stated=[{"value": "0", "u": "0.01", "reason": "Known"}]))
    assert (point.influence_method, point.methods[0].u) == ("median-mc", point_of("weighted-mean").reference.u)
    assert point.summary.endswith("The plan uses none of these methods at this point.")


def test_a_method_without_a_value_says_why():
    outcome = next(each for each in compared(ROWS[:2]).methods if each.method == "bayes-gauss")
    assert (outcome.value, [each.code for each in outcome.findings]) == (None, ["too-few-for-bayes"])


def test_one_laboratory_or_none_in_the_reference_value_has_an_answer():
    assert compared(ROWS[:1]).influence[0].shift is None
    assert compared(left_out="ABCDE").summary.startswith("No method gives a reference value")


def test_it_comes_back_from_json_with_all_its_digits():
    rows = [(lab, Decimal("429228004229873000") + Decimal(value), u) for lab, value, u in ROWS]
    comparison = compare_methods(measurements_of(rows), plan_of("mean"))
    assert read_comparison(json.loads(json.dumps(comparison_data(comparison), allow_nan=False))) == comparison
    assert comparison.points[0].influence[0].shift == approx(-0.32)


def test_progress_rises_to_one_and_can_cancel():
    seen, measurements = [], measurements_of(ROWS, points=["P", "Q"])
    comparison = compare_methods(measurements, plan_of("cox"), points=["Q"], progress=seen.append)
    assert [each.point for each in comparison.points] == ["Q"]
    assert min(np.diff(seen)) > -1e-12
    assert seen[-1] == 1
    with pytest.raises(ZeroDivisionError):
        compare_methods(measurements, plan_of("cox"), progress=lambda done: done > 0.3 and 1 / 0)


@pytest.mark.parametrize("name", ["sim-m-m-s9", "sim-m-d-s6", "ccem-m-k1"])
def test_published_comparisons_with_correlations_loops_and_links_can_be_compared(name):
    folder = read_folder(EXAMPLES / name)
    plan = plan_with(folder.plan, {"monte_carlo.trials": 1000})
    evaluated = evaluate(folder.measurements, plan).points[0]
    (point,) = compare_methods(folder.measurements, plan, points=[evaluated.point]).points
    assert [each.lab for each in point.verdicts] == [each.lab for each in evaluated.entries]
    assert all(each.value is not None for each in point.methods)
