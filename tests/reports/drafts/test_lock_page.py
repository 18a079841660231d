from comparisons.actions.checks import request_check
from comparisons.actions.submissions import submit
from reports.models import Build, Draft, PreviewFile
from tests.cast import run_jobs
from tests.reports.drafts.steps import TAB, lock, result_of, withdraw

LOCK = f"{TAB}lock/"
FORM = {"reply_by": "2999-03-03", "version": "A1"}


def test_it_says_what_is_missing_before_anything_is_locked(cast):
    cast.join("late", "LATE")
    cast.pilot.report("1.000", "10.000")
    cast.a.report("1.001", "10.002")
    submit(actor=cast.pilot.seat, laboratory=cast.b.laboratory, results=[result_of(cast.b, "1 V", "0.998")])
    request_check(actor=cast.pilot.seat, laboratory=cast.a.laboratory)
    cast.comparison.laboratories.filter(acronym="PILOT").update(budget_waiver="")
    cast.evaluate()

    page = cast.pilot.client.get(LOCK).text

    assert "Everyone at PILOT, LAB-A, LAB-B, LATE gets a notice" in page
    assert "No results from LATE." in page
    assert "No uncertainty budget from PILOT." in page
    assert "Not confirmed by LAB-B:" in page
    assert "No answer from LAB-A<" in page
    assert not Build.objects.exists()


def test_it_names_an_open_request(cast, evaluation):
    lock(cast)
    withdraw(cast.a, "10 V", cause="A loose cable.")

    assert "An open request of LAB-A" in cast.pilot.client.get(LOCK).text


def test_it_says_why_nothing_can_be_locked(cast):
    cast.everyone_reports()

    assert "There is no finished evaluation" in cast.pilot.client.get(LOCK).text


def test_a_form_sent_twice_locks_one_draft_even_if_the_first_is_done(cast, evaluation):
    first = cast.pilot.client.post(LOCK, FORM)
    second = cast.pilot.client.post(LOCK, FORM)
    assert "Locking Draft A1: waiting for a worker" in cast.pilot.client.get(first.url).text
    run_jobs()
    third = cast.pilot.client.post(LOCK, FORM)
    run_jobs()

    assert first.url == second.url == third.url
    assert str(Draft.objects.get().reply_by) == "2999-03-03"
    assert cast.pilot.client.get(first.url).url == f"{TAB}A1/"


def test_it_locks_the_evaluation_that_was_shown_or_none(cast, evaluation):
    assert 'action="?stage=A&amp;evaluation=1"' in cast.pilot.client.get(LOCK).text
    cast.a.report("1.002", "10.002")
    cast.evaluate()

    page = cast.pilot.client.post(f"{LOCK}?stage=A&evaluation=1", FORM).text

    assert "Evaluation 1 is stale" in page
    assert not Build.objects.exists()


def test_the_waiver_is_given_in_the_same_step(cast, evaluation):
    cast.comparison.laboratories.update(budget_waiver="")

    refused = cast.pilot.client.post(LOCK, FORM)
    cast.pilot.client.post(LOCK, FORM | {"waiver": "Budgets came on paper."})
    run_jobs()

    assert list(refused.context["form"].errors) == ["waiver"]
    assert "2999-03-03" in refused.text
    assert cast.a.laboratory.budget_waiver == "Budgets came on paper."
    assert Draft.objects.count() == 1


def test_a_preview_is_for_the_pilot_alone_and_discloses_nothing(cast, evaluation):
    address = cast.pilot.client.post(f"{TAB}preview/").url
    run_jobs()

    assert f'href="{address}"' in cast.pilot.client.get(TAB).text
    assert "The report of Preview" in cast.pilot.client.get(address).text
    assert b"Not locked" in cast.pilot.client.get(f"{address}files/report.pdf").content
    for path in (address, f"{address}files/report.pdf", f"{address}progress/"):
        assert cast.a.client.get(path).status_code == 404
    assert not Draft.objects.exists()
    assert not cast.a.seat.comparison.is_disclosed


def test_a_preview_takes_the_place_of_the_one_before(cast, evaluation):
    first = cast.pilot.client.post(f"{TAB}preview/").url
    assert cast.pilot.client.post(f"{TAB}preview/").url == first
    run_jobs()
    cast.pilot.client.post(f"{TAB}preview/")
    run_jobs()

    assert {file.build for file in PreviewFile.objects.all()} == {Build.objects.last()}
    assert "has taken the place of this preview" in cast.pilot.client.get(first).text
