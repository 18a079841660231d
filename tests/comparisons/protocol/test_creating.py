import pytest

from comparisons import current
from comparisons.actions.comparisons import doubt_about
from comparisons.models import Comparison, Role, Status, to_json
from comparisons.todos import todos
from tests.comparisons.protocol.pages import path, send, subjects, text

NEW = {"identifier": "EURAMET.M.P-S9", "kind": "supplementary", "laboratory": "HOME", "measures": "on"}


def test_the_creator_becomes_pilot_and_is_told_the_first_step(cast):
    seat = cast.outsider.client.post("/new/", NEW, follow=True).context["seat"]
    assert (seat.role, seat.laboratory.acronym, seat.comparison.slug) == (Role.PILOT, "HOME", "euramet-m-p-s9")
    assert todos([seat])[0].text == "Write the protocol, with its points"


def test_a_double_click_creates_one_comparison_and_a_second_form_another(cast):
    for once in ("first", "first", "second"):
        cast.outsider.client.post("/new/", NEW | {"once": once})
    assert Comparison.objects.filter(identifier=NEW["identifier"]).count() == 2


def test_an_odd_identifier_warns_and_is_kept(cast):
    response = cast.outsider.client.post("/new/", NEW | {"identifier": "比对 <b>"}, follow=True)
    assert "does not look like a KCDB identifier" in text(response)
    assert response.context["comparison"].identifier == "比对 <b>"


@pytest.mark.parametrize(
    ("identifier", "kind", "is_odd"),
    [
        ("APMP.RI(II)-S3.Cs-134.Cs-137", "supplementary", False),
        ("CCEM.M-K1", "cipm-key", False),
        ("CCEM.M-K1", "pilot-study", True),
    ],
)
def test_real_identifiers_pass_unless_they_contradict_the_kind(identifier, kind, is_odd):
    assert bool(doubt_about(identifier, kind)) == is_odd


def test_editing_the_details_keeps_the_address_and_cannot_undo_another_edit(cast):
    send(cast.pilot, "edit-details", identifier="SIM.EM-S2")
    assert "Someone else changed this" in text(send(cast.pilot, "edit-details", title="Late", based_on=0))
    assert Comparison.objects.values_list("slug", "identifier", "title").get() == ("test", "SIM.EM-S2", "")


def test_a_copy_has_the_set_up_but_no_people_results_or_informed_plan(cast):
    cast.everyone_reports()
    informed = to_json({"reference": {"method": "mean"}})
    cast.comparison.plans.create(version=2, plan_json=informed, informed=True, author=cast.pilot.user)

    copy = send(cast.pilot, "copy-comparison", identifier="SIM.EM-S2").context["comparison"]

    assert current.protocol(copy).points == current.protocol(cast.comparison).points
    assert [each.acronym for each in copy.laboratories.all()] == ["PILOT", "LAB-A", "LAB-B"]
    assert current.plan_version(copy).plan.reference.method == "weighted-mean"
    assert (copy.status, copy.members.count(), copy.submissions.count()) == (Status.PLANNED, 1, 0)
    assert cast.a.client.get(path(cast.a, "copy-comparison")).status_code == 404


def test_measurements_are_completed_opened_again_and_abandoned(cast):
    cast.everyone_reports()
    assert "Declare the measurements complete" in [todo.text for todo in todos([cast.pilot.seat])]
    steps = {
        "complete-measurements": Status.MEASURED,
        "resume-measurements": Status.IN_PROGRESS,
        "abandon": Status.ABANDONED,
    }
    for page, status in steps.items():
        assert send(cast.pilot, page, reason="Funding").context["comparison"].status == status
    assert subjects(cast.a)[-1] == "the comparison is abandoned"
    assert "nothing in it can be changed" in text(send(cast.pilot, "add-laboratory", acronym="LATE"))
