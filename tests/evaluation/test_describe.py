import pytest

from evaluation import Plan, read_plan
from evaluation.describe import describe_plan, describe_point, plan_changes, result_changes, summarise
from evaluation.plan import CONSENSUS_METHODS, plan_with
from tests.evaluation.cases import evaluated, row

ROWS = [
    row(lab, x, 1, point)
    for point, xs in (("a", (0, 1, 2)), ("b", (0, 1, 9)))
    for lab, x in zip("ABC", xs, strict=True)
]


def formulas(paragraphs):
    return {formula for paragraph in paragraphs for formula in paragraph.formulas}


@pytest.mark.parametrize(
    ("choice", "sentence"),
    [
        ({}, "3 of 6 results equivalent; χ² fails at 1 of 2 points"),
        ({"on_failure": "none"}, "3 of 3 results equivalent; χ² fails at 1 of 2 points; no reference value at 1 point"),
        ({"method": "none"}, "4 of 6 pairs equivalent; χ² fails at 1 of 2 points; no reference value"),
    ],
)
def test_a_result_in_one_sentence(choice, sentence):
    assert summarise(evaluated(ROWS, reference=choice)) == sentence


def test_with_a_result_only_what_was_used_is_described_and_where():
    result = evaluated(ROWS, reference={"method": "cox"}, monte_carlo={"trials": 1000})
    first, second = (each.text for each in describe_plan(result.plan, result) if each.topic == "reference")
    assert first.endswith("(Procedure A). This holds at a.")
    assert second.endswith("(Procedure B). This holds at b.")
    assert {"runs", "monte_carlo"} & {each.topic for each in describe_point(result, "a")} == set()


@pytest.mark.parametrize("method", [*CONSENSUS_METHODS, "laboratory", "curve", "none"])
def test_every_method_is_described(method):
    assert any(each.topic == "reference" for each in describe_plan(plan_with(Plan(), {"reference.method": method})))


@pytest.mark.parametrize(
    ("changes", "formula"),
    [
        ({"reference.method": "reml"}, "u²(d_i) = V_{i,i} + τ² + u²(y) − 2 cov(x_i, y)"),
        ({"reference.method": "pmm"}, "u²(d_{i,j}) = V_{i,i} + V_{j,j} − 2V_{i,j}"),
        ({"equivalence.exact_reference": True}, "u²(d_i) = V_{i,i}"),
        ({"stability.source": "range"}, "V_{i,i} = u_i² + u_stab²"),
        ({"drift.correct": "always"}, "x′_i = x_i − b (t_i − t_0)"),
        ({"reference.method": "curve", "curve.powers": [1, 3], "curve.constant": 1}, "y(t) = 1 + a_0 t + a_1 t³"),
    ],
)
def test_the_formulas_follow_the_choices(changes, formula):
    assert formula in formulas(describe_plan(plan_with(Plan(), changes)))


def test_changes_of_plan_are_sentences_without_keys():
    new = read_plan(
        {
            "reference": {"left_out": [{"lab": "C", "reason": "wrong range"}]},
            "equivalence": {"relative": True},
            "at_point": {"b": {"runs": {"combine": "last"}}},
        }
    )
    assert [str(each) for each in plan_changes(Plan(), new)] == [
        "Reference value: Results left out: added (Laboratory “C”, Reason “wrong range”).",
        "Degrees of equivalence: Relative changed from “no” to “yes”.",
        "Repeat runs at b changed from “Their mean” to “The last run”.",
    ]
    assert plan_changes(new, new) == ()


def test_changes_of_result_say_who_gained_equivalence():
    old, new = evaluated(ROWS), evaluated(ROWS, reference={"left_out": [{"lab": "C", "point": "b", "reason": "x"}]})
    changes = result_changes(old, new)
    assert [each.text.partition(":")[0] for each in changes.verdicts] == [
        f"{lab} gained equivalence at b" for lab in "AB"
    ]
    assert [(each.point, each.after[:9]) for each in changes.references] == [("b", "0.5 ± 1.4")]
    assert [each.lab for each in changes.entries] == ["C"]
    assert "A lost equivalence" in result_changes(new, old).verdicts[0].text
    assert not result_changes(old, old)
