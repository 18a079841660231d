import pytest

from comparisons import current
from comparisons.actions.changes import vote, withdraw_results
from comparisons.actions.submissions import submit
from comparisons.errors import Refused
from comparisons.models import ChangeRequest, Submission
from comparisons.results.papers import Papers
from tests.comparisons.results.sending import TABLE, confirm, counted, disclose, preview, upload, url

NEW = "point,value,u\n1 V,1.0005,0.002\n"


@pytest.fixture
def disclosed(cast):
    cast.everyone_reports()
    disclose(cast)
    return cast


def values_of_a(cast):
    return [value for lab, value in counted(cast, "lab", "value") if lab == "LAB-A"]


def votes(person, answer):
    return person.client.post(url("change-request", ChangeRequest.objects.get().pk), {"agrees": answer}, follow=True)


def test_before_draft_a_a_result_is_withdrawn_without_a_vote_and_unseen_by_others(cast):
    cast.everyone_reports()
    path = url("withdraw-results", cast.a.laboratory.pk)
    first = next(iter(cast.a.client.get(path).context["form"].by_key))
    cast.a.client.post(path, {"results": [first], "cause": "Our bridge was faulty."})
    assert values_of_a(cast) == ["10.002"]
    assert cast.b.client.get(url("change-request", ChangeRequest.objects.get().pk)).status_code == 404
    assert "faulty" not in cast.b.client.get(url("audit")).text
    cast.a.report("1.0003")
    assert values_of_a(cast) == ["1.0003", "10.002"]


def test_withdrawing_a_version_does_not_bring_back_the_one_before(cast):
    cast.a.report("1.001")
    cast.a.report("1.002")
    withdraw_results(actor=cast.a.seat, laboratory=cast.a.laboratory, cause="Faulty.")
    assert values_of_a(cast) == []


def test_a_change_counts_only_once_every_laboratory_has_agreed(disclosed):
    cast, basis = disclosed, current.basis(disclosed.comparison)
    upload(cast.a, NEW, cause="We used last year's certificate.")
    assert "Vote on the change" in cast.b.client.get("/").text
    assert "1.0005" in votes(cast.b, "yes").text
    assert (values_of_a(cast), current.basis(cast.comparison)) == (["1.001", "10.002"], basis)

    votes(cast.pilot, "yes")

    assert values_of_a(cast) == ["1.0005", "10.002"]
    assert current.basis(cast.comparison) != basis
    assert cast.a.laboratory.submissions.count() == 2


def test_one_refusal_ends_a_request_which_is_kept(disclosed):
    cast = disclosed
    cast.a.client.post(url("withdraw-results", cast.a.laboratory.pk), {"results": ["all"], "cause": "Leak found."})
    votes(cast.b, "no")
    assert "refused already" in votes(cast.pilot, "yes").text
    assert "cannot be changed" in votes(cast.b, "yes").text
    assert values_of_a(cast) == ["1.001", "10.002"]
    assert "Refused" in cast.b.client.get(url("change-requests")).text
    assert votes(cast.reviewer, "yes").status_code == 404


def test_a_request_that_is_never_answered_can_be_closed_but_only_as_refused(disclosed):
    cast = disclosed
    path = url("close-request", withdraw_results(actor=cast.a.seat, laboratory=cast.a.laboratory, cause="Leak.").pk)
    assert cast.b.client.post(path, {"reason": "We object."}).status_code == 404
    assert "No answer from LAB-B" in cast.pilot.client.post(path, {"reason": "No answer from LAB-B"}, follow=True).text
    assert ChangeRequest.objects.get().state == "refused"
    assert values_of_a(cast) == ["1.001", "10.002"]


def test_the_pilot_records_a_vote_received_by_other_means(disclosed):
    cast = disclosed
    request = withdraw_results(actor=cast.a.seat, laboratory=cast.a.laboratory, cause="Leak found.")
    vote(actor=cast.pilot.seat, request=request, laboratory=cast.pilot.laboratory, agrees=True)
    path = url("change-request", request.pk)
    recorded = {"recorded": "", "recorded-laboratory": cast.b.laboratory.pk, "recorded-agrees": "yes"}
    assert cast.a.client.post(path, recorded | {"recorded-remark": "Trust me."}).status_code == 404
    assert "required" in cast.pilot.client.post(path, recorded).text

    page = cast.pilot.client.post(path, recorded | {"recorded-remark": "By letter."}, follow=True)

    assert "received by other means" in page.text
    assert values_of_a(cast) == []


def test_the_pilot_corrects_its_own_transcription_without_a_vote(cast):
    upload(cast.pilot, TABLE, path=url("submit-table"))
    disclose(cast)
    path = url("submit-for", cast.a.laboratory.pk)
    upload(cast.pilot, NEW, path=path, cause="See its certificate.", corrects_transcription="on")
    assert values_of_a(cast) == ["1.0005"]
    assert "Correction of the pilot" in cast.b.client.get(url("change-requests")).text


@pytest.mark.parametrize("whose", ["a", "pilot"])
def test_what_a_laboratory_sent_itself_is_no_error_of_transcription(disclosed, whose):
    laboratory = getattr(disclosed, whose).laboratory
    papers = Papers(cause="A typing error.", corrects_transcription=True)
    with pytest.raises(Refused, match="sent these results itself"):
        submit(
            actor=disclosed.pilot.seat,
            laboratory=laboratory,
            results=laboratory.submissions.get().results,
            papers=papers,
        )


def test_a_result_that_crosses_with_draft_a_is_kept_and_put_to_the_vote(cast):
    results = cast.a.report("1.001").results
    seat_before_the_lock = cast.a.seat
    disclose(cast)
    late = submit(actor=seat_before_the_lock, laboratory=cast.a.laboratory, results=results)
    assert late.change_request.state == "open"
    assert late not in current.submissions(cast.comparison)
    with pytest.raises(Refused, match="needs a stated cause"):
        submit(actor=cast.a.seat, laboratory=cast.a.laboratory, results=results)


def test_a_preview_overtaken_by_draft_a_keeps_the_file_and_asks_for_a_cause(cast):
    shown = preview(cast.a, NEW)
    disclose(cast)
    asked = confirm(cast.a, shown)
    assert "Draft A has been locked" in asked.text
    assert not Submission.objects.exists()
    assert "only once" in confirm(cast.a, asked, cause="It crossed with the draft.").text
    assert values_of_a(cast) == []
