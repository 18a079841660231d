import pytest

from comparisons.actions.submissions import submit
from comparisons.errors import Refused
from comparisons.models import Submission
from tests.comparisons.results.sending import TABLE, confirm, counted, preview, upload, url

OTHERS = "lab,point,value,u\nLAB-A,1 V,1.0077,0.002\n"


def test_a_whole_table_becomes_a_submission_for_each_laboratory_to_confirm(cast):
    assert "results of 3 laboratories" in upload(cast.pilot, TABLE, path=url("submit-table")).text
    entered = cast.a.laboratory.submissions.get()
    assert "Confirm the results that the pilot entered" in cast.a.client.get("/").text
    assert cast.pilot.client.post(url("confirm-submission", entered.pk)).status_code == 404

    for _ in range(2):
        cast.a.client.post(url("confirm-submission", entered.pk))

    assert cast.comparison.audit_entries.filter(action="results.confirmed").count() == 1
    assert "Confirm the results" not in cast.a.client.get("/").text
    assert [row.standing.unconfirmed is None for row in cast.pilot.client.get(url("results")).context["rows"]] == [
        True,
        True,
        False,
    ]


def test_a_laboratory_gets_no_other_rows_through_the_pilots_file(cast):
    upload(cast.pilot, TABLE, path=url("submit-table"))
    colleague = cast.join("colleague", "PILOT")
    for person in (cast.a, colleague):
        own = person.laboratory.submissions.get().pk
        assert person.client.get(url("submission-file", own)).status_code == 404
        assert person.api.get(url("api-submission-file", own)).status_code == 404
        assert "0.9988" not in person.client.get(url("submission", own)).text
        assert cast.pilot.client.get(url("submission-file", own)).content == TABLE.encode()


def test_a_blind_pilot_cannot_enter_results_without_its_own(cast):
    assert "until your own results are in" in upload(cast.pilot, OTHERS, path=url("submit-table")).text
    assert "until your own results are in" in cast.pilot.client.get(url("submit-for", cast.a.laboratory.pk)).text
    results = cast.a.report("1.001").results
    with pytest.raises(Refused):
        submit(actor=cast.pilot.seat, laboratory=cast.a.laboratory, results=results)
    assert Submission.objects.count() == 1


def test_a_preview_shows_a_blind_pilot_nothing_of_what_others_sent(cast):
    cast.a.report("1.0042")
    shown = preview(cast.pilot, TABLE, path=url("submit-table"))
    assert "LAB-A has reported already" in shown.text
    assert "1.0042" not in shown.text
    confirm(cast.pilot, shown)
    assert Submission.objects.count() == 1


def test_a_table_sent_again_changes_only_the_laboratories_that_differ(cast):
    upload(cast.pilot, TABLE, path=url("submit-table"))
    upload(cast.pilot, TABLE.replace("1.0077", "1.0007"), path=url("submit-table"))
    assert [str(each) for each in Submission.objects.filter(version=2)] == ["LAB-A, version 2"]


def test_a_laboratorys_own_version_settles_what_was_entered_for_it(cast):
    cast.pilot.report("1.000")
    upload(cast.pilot, path=url("submit-for", cast.a.laboratory.pk))
    assert cast.a.laboratory.submissions.get().on_behalf
    cast.a.report("1.002", "10.002")
    assert ("LAB-A", "1.002") in counted(cast, "lab", "value")
    assert "Confirm the results" not in cast.a.client.get("/").text


def test_every_member_hears_when_a_pilot_replaces_a_result_in_sight_of_others(cast):
    def is_told():
        return "replaced results of PILOT" in cast.b.client.get(url("audit")).text

    cast.a.report("1.002")
    cast.pilot.report("1.000")
    upload(cast.pilot, "point,value,u\n10 V,10.001,0.002")
    assert cast.pilot.laboratory.submissions.count() == 2
    assert not is_told()
    cast.pilot.report("1.001")
    assert is_told()
