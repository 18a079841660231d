import json
from decimal import Decimal

import pytest

from evaluation import InputError, Plan, read_plan
from evaluation.estimators import METHODS
from evaluation.plan import CONSENSUS_METHODS, plan_data, plan_fields, plan_with, plan_with_point

DATA = {
    "reference": {"method": "stated", "stated": [{"value": "429228004229873.012", "u": "0.030", "reason": "agreed"}]},
    "monte_carlo": {"seed": 2**53 - 1},
    "at_point": {"10 V": {"reference": {"method": "cox"}, "loops": {"reproducibility": "0.5"}}},
}


def problems(data):
    with pytest.raises(InputError) as caught:
        read_plan(data)
    return {each.place: each.message for each in caught.value.problems}


def test_a_plan_survives_json_with_all_its_digits():
    plan = read_plan(DATA)
    assert json.loads(json.dumps(plan_data(plan))) == DATA
    assert plan.reference.stated[0].value == Decimal("429228004229873.012")


def test_a_form_may_send_everything_as_text_and_defaults_are_not_kept():
    plan = read_plan({"equivalence": {"relative": "yes"}, "runs": {"correlation": "1"}, "monte_carlo": {"trials": ""}})
    assert plan_data(plan) == {"equivalence": {"relative": True}}


def test_a_point_has_its_own_choices_even_where_they_are_the_defaults():
    plan = read_plan(DATA)
    assert (plan.at("10 V").reference.method, plan.at("1 V").reference.method) == ("cox", "stated")
    assert plan.at("10 V").reference.stated == plan.reference.stated


def test_editing_one_point_keeps_only_what_differs():
    plan = plan_with_point(Plan(), "a", plan_with(Plan(), {"reference.method": "mean"}))
    assert plan_data(plan) == {"at_point": {"a": {"reference": {"method": "mean"}}}}
    assert plan_with_point(plan, "a", Plan()) == Plan()


def test_an_option_replaces_the_choice_at_every_point():
    plan = plan_with(read_plan(DATA), {"reference.method": "mean"}).at("10 V")
    assert (plan.reference.method, plan.loops.reproducibility) == ("mean", Decimal("0.5"))


@pytest.mark.parametrize(
    ("data", "place", "message"),
    [
        ({"refrence": {}}, "refrence", "Did you mean “reference”?"),
        ({"method": "mean"}, "method", "Did you mean “reference.method”?"),
        ({"drift": {"corect": "always"}}, "drift.corect", "Did you mean “correct”?"),
        ({"reference": {"method": "weighted_mean"}}, "reference.method", "Did you mean “weighted-mean”?"),
        ({"reference": {"left_out": [{"lab": "A", "reason": " "}]}}, "reference.left_out.1.reason", "is needed"),
        ({"reference": {"left_out": "A"}}, "reference.left_out", "expected rows"),
        ({"reference": "mean"}, "reference", "expected keys and values"),
        ({"reference": {"method": "stated"}}, "plan", "reference.stated has no rows"),
        ({"stability": {"stated": [{"u": 1, "u_rel": 1}]}}, "stability.stated.1", "either u or u_rel"),
        ({"runs": {"correlation": 1.5}}, "runs.correlation", "at most 1"),
        ({"runs": {"correlation": "0,5"}}, "runs.correlation", "use a decimal point"),
        ({"runs": {"correlation": float("nan")}}, "runs.correlation", "out of range"),
        ({"monte_carlo": {"seed": 2**53}}, "monte_carlo.seed", "at most"),
        ({"monte_carlo": {"trials": 1000.5}}, "monte_carlo.trials", "whole number"),
        ({"drift": {"date": "March"}}, "drift.date", "not a date"),
        ({"at_point": {"a": {"monte_carlo": {"seed": 1}}}}, "at_point.a.monte_carlo.seed", "whole comparison"),
        ({"at_point": {"a": {"stability": {"source": "stated"}}}}, "at_point.a", "stability.stated has no rows"),
        ({"chain": {"target": "y"}}, "chain", "both its target and lines"),
    ],
)
def test_a_fault_is_reported_under_its_key(data, place, message):
    assert message in problems(data)[place]


def test_all_faults_are_reported_at_once():
    assert len(problems({"runs": {"combine": 1, "correlation": 2}, "x": 1})) == 3


def test_every_consensus_method_of_the_plan_has_an_estimator():
    assert set(CONSENSUS_METHODS) == {"cox", *METHODS}
    assert len(CONSENSUS_METHODS) == 15


def test_every_field_can_be_shown_in_a_form():
    fields = [field for section in plan_fields() for field in section.fields]
    columns = [column for field in fields for column in field.fields]
    assert all(each.title and each.help.endswith(".") and len(each.help) < 100 for each in fields + columns)
    assert not any(column.many or column.fields for column in columns)
