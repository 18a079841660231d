from django.utils import timezone

from comparisons import current
from comparisons.models import Comparison, Laboratory, Role, to_json
from tests.comparisons.protocol.pages import path, read, send, subjects, text


def test_a_pasted_table_adds_laboratories_and_fills_in_listed_ones(cast):
    table = (
        "Acronym\tCountry\tMRA\tRole\tEmail\tLiquid\npilot\tMX\tYes\tpilot\nNEW\tCO\tno\tCopilot\tn@example.org\twater"
    )
    assert "not used: Liquid" in text(send(cast.pilot, "paste-laboratories", table=table))
    stored = Laboratory.objects.exclude(country="").values_list("acronym", "country", "signatory", "role")
    assert list(stored) == [("PILOT", "MX", "yes", "pilot"), ("NEW", "CO", "no", "co-pilot")]
    assert 'value="n@example.org"' in read(cast.pilot, "invite")
    assert "after the measurements had begun" in read(cast.a, "audit")


def test_one_bad_row_stores_none(cast):
    assert "second pilot" in text(send(cast.pilot, "paste-laboratories", table="lab,role\nONE,\nTWO,pilot"))
    assert "already a laboratory" in text(send(cast.pilot, "add-laboratory", acronym="lab-a"))
    assert Laboratory.objects.count() == 3


def test_results_follow_a_renamed_laboratory_unless_the_plan_names_it(cast):
    cast.everyone_reports()
    plan = {"reference": {"left_out": [{"lab": "LAB-B", "reason": "Drift"}]}}
    cast.comparison.plans.create(version=2, plan_json=to_json(plan), author=cast.pilot.user)
    send(cast.pilot, "edit-laboratory", cast.a.laboratory.pk, acronym="NEW-A")
    assert "plan names LAB-B" in text(send(cast.pilot, "edit-laboratory", cast.b.laboratory.pk, acronym="NEW-B"))
    assert {each.lab for each in current.measurements(cast.comparison).results} == {"PILOT", "NEW-A", "LAB-B"}


def test_a_withdrawn_laboratorys_results_count_again_if_it_returns(cast):
    cast.everyone_reports()
    key = cast.a.laboratory.pk
    assert cast.b.client.get(path(cast.b, "withdraw-laboratory", key)).status_code == 404
    send(cast.a, "withdraw-laboratory", key, reason="Broken bridge")
    assert len(current.measurements(cast.comparison).results) == 4
    assert subjects(cast.pilot)[-1] == "LAB-A has withdrawn"
    assert "Broken bridge" not in read(cast.b, "participants") + read(cast.b, "audit")
    send(cast.pilot, "reinstate-laboratory", key)
    assert len(current.measurements(cast.comparison).results) == 6


def test_after_draft_a_nobody_joins_and_results_are_not_withdrawn_without_a_vote(cast):
    cast.everyone_reports()
    Comparison.objects.update(disclosed_at=timezone.now())
    assert "agreement" in text(send(cast.a, "withdraw-laboratory", cast.a.laboratory.pk, reason="Far off"))
    assert "no laboratory can begin" in text(send(cast.pilot, "add-laboratory", acronym="LATE"))


def test_a_withdrawn_co_pilot_no_longer_leads(cast):
    key = cast.a.laboratory.pk
    send(cast.pilot, "edit-laboratory", key, role="co-pilot")
    assert cast.a.seat.is_pilot
    send(cast.pilot, "withdraw-laboratory", key, reason="No staff")
    assert not cast.a.seat.is_pilot


def test_the_comparison_is_handed_over_only_before_results_are_in(cast):
    send(cast.pilot, "edit-laboratory", cast.a.laboratory.pk, role="pilot")
    assert (cast.a.seat.role, cast.pilot.seat.role) == (Role.PILOT, Role.CO_PILOT)
    cast.b.report("1.0")
    assert "stays once results are in" in text(send(cast.a, "edit-laboratory", cast.b.laboratory.pk, role="pilot"))


def test_a_pilot_who_stopped_measuring_to_see_values_cannot_start_again(cast):
    cast.a.report("1.0")
    send(cast.pilot, "edit-laboratory", cast.pilot.laboratory.pk, measures="")
    assert "PILOT does not measure" in read(cast.a, "audit")
    assert "would not be blind" in text(send(cast.pilot, "edit-laboratory", cast.pilot.laboratory.pk, measures="on"))


def test_only_a_laboratory_without_a_history_is_removed(cast):
    send(cast.pilot, "add-laboratory", acronym="TYPO")
    send(cast.pilot, "remove-laboratory", Laboratory.objects.get(acronym="TYPO").pk)
    assert "withdrawal instead" in text(send(cast.pilot, "remove-laboratory", cast.a.laboratory.pk))
    assert Laboratory.objects.count() == 3


def test_a_budget_waiver_needs_a_reason(cast):
    key = cast.a.laboratory.pk
    send(cast.pilot, "require-budget", key)
    send(cast.pilot, "waive-budget", key, reason=" ")
    assert cast.a.laboratory.budget_waiver == ""
    send(cast.pilot, "waive-budget", key, reason="Published elsewhere")
    assert cast.a.laboratory.budget_waiver == "Published elsewhere"
