import re
from decimal import Decimal

import pytest
from django.http import Http404

from comparisons import current
from comparisons.actions.plans import change_plan
from comparisons.errors import Refused
from comparisons.forms.plan_tables import read_rows, table_text
from evaluation.folder import read_folder
from evaluation.plan import Plan, plan_data, plan_fields, read_plan
from kcpilot import paths
from tests.comparisons.evaluations.helpers import TAB, as_sent, words

EDIT = f"{TAB}plan/edit/"
WHY = {"reason": "Agreed at the meeting."}


def opened(person, path=EDIT):
    return as_sent(person.client.get(path).context["form"])


def save(person, changes, path=EDIT):
    return person.client.post(path, opened(person, path) | WHY | changes)


def present(cast):
    return current.plan_version(cast.comparison).plan


def test_every_option_is_there_with_its_help_and_folded(cast):
    cast.comparison.loops.create(name="A")
    page = cast.pilot.client.get(EDIT)
    for option in (option for section in plan_fields() for option in section.fields):
        assert f'name="{option.key}"' in page.text
        assert page.context["form"][option.key].help_text
    assert "<details open" not in page.text
    assert not re.search(r"[a-z]{2}_[a-z]{2}|[{}]", words(page))


def test_saving_an_untouched_form_makes_no_version(cast):
    assert save(cast.pilot, {}).status_code == 302
    assert cast.comparison.plans.count() == 1


def test_choices_numbers_and_pasted_tables_reach_the_plan_and_are_shown_back(cast):
    changes = {
        "reference.method": "mean",
        "reference.significance": "0,01",
        "equivalence.relative": "on",
        "equivalence.for_information": ["LAB-B"],
        "drift.date": "3 Mar 2027",
        "stability.source": "stated",
        "stability.stated": "Point\tu\r\n1 V\t0,00012\r\n",
        "stability.stated.point": "10 V",
        "stability.stated.u_rel": "5×10⁻⁶",
    }
    assert save(cast.pilot, changes).status_code == 302
    plan = present(cast)
    assert (plan.reference.method, plan.reference.significance, plan.drift.date) == ("mean", 0.01, "2027-03-03")
    assert (plan.equivalence.relative, plan.equivalence.for_information) == (True, ("LAB-B",))
    rows = [(row.point, row.u, row.u_rel) for row in plan.stability.stated]
    assert rows == [("1 V", Decimal("0.00012"), None), ("10 V", None, Decimal("5e-6"))]
    page = cast.pilot.client.get(EDIT)
    assert "1 V\t\t0.00012\t\n" in page.text
    assert page.text.count("<details open") == 4
    assert WHY["reason"] in words(cast.a.client.get(f"{TAB}plan/"))


@pytest.mark.parametrize(
    ("field", "typed", "error"),
    [
        ("reference.significance", "2", "Must be at most 0.5."),
        ("stability.stated", "Point\tu\n1 W\t0.1", "no point “1 W”"),
        ("stability.stated", "Point\tU\n1 V\t0.1", "“U” is none of them"),
        ("stability.stated", "Point\tRelative U\n1 V\t0.1", "“Relative U” is none of them"),
        ("stability.stated", "Point\tu\n1 V\t", "Row 1 below the header: give either u or “Relative u”."),
        ("reference.left_out", "Laboratory\tReason\nLAB-A\t", "Row 1 below the header, Reason: is needed."),
        ("curve.powers", "1, 1", "each only once"),
    ],
)
def test_a_fault_is_shown_at_its_field_with_what_was_typed(cast, field, typed, error):
    page = save(cast.pilot, {field: typed})
    form = page.context["form"]
    assert error in form.errors[field][0]
    assert form[field].value() == typed
    assert page.text.count("<details open") == 1
    assert cast.comparison.plans.count() == 1


def test_a_reason_is_needed_only_once_the_protocol_is_fixed(cast):
    assert "reason" in save(cast.pilot, {"reference.method": "mean", "reason": ""}).context["form"].errors
    cast.comparison.protocols.update(fixed_at=None)
    assert save(cast.pilot, {"reference.method": "mean", "reason": ""}).status_code == 302


def test_a_choice_for_one_point_holds_only_there_and_can_be_dropped(cast):
    before = present(cast)
    save(cast.pilot, {"reference.method": "mean"}, f"{EDIT}?point=10 V")
    assert [present(cast).at(point).reference.method for point in ("1 V", "10 V")] == ["weighted-mean", "mean"]
    save(cast.pilot, {"as_everywhere": ""}, f"{EDIT}?point=10 V")
    assert present(cast) == before


def test_the_second_of_two_editors_is_refused_and_then_saves_without_undoing_the_first(cast):
    colleague = cast.join("colleague", "PILOT", "pilot")
    typed = opened(colleague) | WHY | {"monte_carlo.seed": "7"}
    save(cast.pilot, {"reference.method": "mean"})
    refused = colleague.client.post(EDIT, typed)
    assert "Test pilot changed the plan while you were editing" in words(refused)
    assert present(cast).monte_carlo.seed != 7
    colleague.client.post(EDIT, as_sent(refused.context["form"]))
    assert (present(cast).reference.method, present(cast).monte_carlo.seed) == ("mean", 7)
    assert cast.comparison.plans.latest().reason == WHY["reason"]


def test_a_plan_written_in_sight_of_results_is_hidden_from_participants_and_a_blind_pilot(cast):
    blind = cast.join("co-pilot", "CO", "co-pilot")
    typed = opened(blind) | WHY | {"reference.method": "mean"}
    cast.everyone_reports()
    save(cast.pilot, {"reference.left_out": "Laboratory\tReason\nLAB-A\tFar too high", "reason": "Far too high"})
    assert cast.comparison.plans.latest().informed
    for person in (blind, cast.a, cast.reviewer):
        for path in (TAB, f"{TAB}plan/", "/c/test/audit/"):
            assert "Far too high" not in words(person.client.get(path))
    assert "Far too high" not in words(blind.client.get(EDIT, follow=True))
    assert "once your own results are in" in words(blind.client.post(EDIT, typed))
    assert blind.client.post(EDIT, typed | {"based_on": 2}).status_code == 404
    with pytest.raises(Refused):
        change_plan(actor=blind.seat, plan=Plan(), **WHY)
    with pytest.raises(Http404):
        change_plan(actor=cast.a.seat, plan=Plan(), **WHY)


@pytest.mark.parametrize("folder", sorted(paths.EXAMPLES.glob("*/")), ids=lambda folder: folder.name)
def test_each_examples_tables_read_back_as_they_are_shown(folder):
    example = read_folder(folder)
    names = {
        "lab": [each.acronym for each in example.setting.laboratories],
        "point": [each.name for each in example.measurements.points],
        "loop": [each.loop for each in example.measurements.results],
    }
    data = plan_data(example.plan)
    for section in plan_fields():
        for table in (each for each in section.fields if each.kind == "table"):
            if rows := data.get(section.name, {}).get(table.name):
                data[section.name][table.name] = read_rows(table, table_text(table, rows), names)
    assert read_plan(data) == example.plan
