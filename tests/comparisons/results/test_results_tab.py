from datetime import date

from django.db import connection
from django.test.utils import CaptureQueriesContext

from comparisons.actions.checks import REQUEST
from comparisons.models import CheckRequest
from tests.comparisons.results.sending import counted, disclose, url


def with_a_slip(cast):
    cast.everyone_reports()
    slipped = cast.join("c", "LAB-C")
    slipped.report("-1.0013", "10.001")
    return slipped


def test_a_blind_pilot_sees_who_has_reported_and_why_not_the_values(cast):
    sent = cast.a.report("1.0042")
    page = cast.pilot.client.get(url("results")).text
    assert "Reported" in page
    assert "once your own results are in" in page
    for path in (url("submission", sent.pk), url("values"), url("screening")):
        assert cast.pilot.client.get(path).status_code == 404
    cast.pilot.report("1.000")
    assert "1.0042" in cast.pilot.client.get(url("values")).text


def test_a_laboratory_past_its_date_is_late(cast):
    cast.comparison.protocols.update(report_by=date(2020, 3, 3))
    assert cast.reviewer.client.get(url("results")).text.count(">Late<") == 3
    assert "since 3 Mar 2020" in cast.pilot.client.get(url("comparison")).text
    assert "Report your results" in cast.a.client.get("/").text


def test_the_pilot_is_shown_the_slip_and_the_laboratory_only_the_neutral_request(cast):
    slipped = with_a_slip(cast)
    assert "The sign of 1 V may be wrong" in cast.pilot.client.get(url("screening")).text

    for _ in range(2):
        cast.pilot.client.post(url("request-check", slipped.laboratory.pk))

    assert CheckRequest.objects.count() == 1
    assert slipped.user.notices.last().body == REQUEST
    assert REQUEST in slipped.client.get(url("results")).text
    assert ("-1.0013",) in counted(cast, "value")
    for person in (cast.a, cast.reviewer):
        for name in ("results", "comparison", "audit"):
            assert "to check" not in person.client.get(url(name)).text.replace("to check a receipt", "")


def test_a_laboratory_answers_that_its_results_stand(cast):
    slipped = with_a_slip(cast)
    cast.pilot.client.post(url("request-check", slipped.laboratory.pk))
    answer = url("results-stand", CheckRequest.objects.get().pk)
    assert cast.a.client.post(answer).status_code == 404
    slipped.client.post(answer)
    assert "Checked: results stand" in cast.pilot.client.get(url("screening")).text
    assert "Check your results" not in slipped.client.get("/").text.partition("My comparisons")[0]


def test_a_new_version_answers_the_request_and_clears_the_flag(cast):
    slipped = with_a_slip(cast)
    cast.pilot.client.post(url("request-check", slipped.laboratory.pk))
    assert "Screening flags 1 result" in cast.pilot.client.get(url("results")).text
    slipped.report("1.0013")
    page = cast.pilot.client.get(url("results")).text
    assert "new version sent" in page
    assert "Screening flags none" in page


def test_no_check_is_asked_for_after_draft_a_or_by_a_participant(cast):
    slipped = with_a_slip(cast)
    assert slipped.client.post(url("request-check", slipped.laboratory.pk)).status_code == 404
    disclose(cast)
    cast.pilot.client.post(url("request-check", slipped.laboratory.pk))
    assert not CheckRequest.objects.exists()


def test_the_pages_take_no_more_queries_with_more_laboratories(cast):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            for path in (url("results"), url("screening"), url("values"), url("comparison"), "/"):
                assert cast.pilot.client.get(path).status_code == 200
        return len(captured)

    cast.pilot.client.get("/")
    with_a_slip(cast)
    before = queries()
    for number in range(4):
        cast.join(f"more{number}", f"MORE-{number}").report("1.000", "100.00")
    assert queries() == before
