"""Changing and withdrawing results. From Draft A on that takes a cause and every laboratory's agreement."""

from collections.abc import Collection, Sequence

from django.urls import reverse
from django.utils import timezone

from comparisons import access, audit, current
from comparisons.access import Seat
from comparisons.actions import acting
from comparisons.actions.editing import required
from comparisons.errors import Refused
from comparisons.models import Audience, ChangeRequest, Comparison, Laboratory, Submission, User, to_json
from comparisons.notifying import notices
from comparisons.results import standings
from comparisons.results.slots import Slot, slot
from evaluation.inputs import ReportedResult

Kind = ChangeRequest.Kind
State = ChangeRequest.State

CONSEQUENCES = {
    State.AGREED: "The next draft will take this into account, and list it.",
    State.REFUSED: "The results stand as they were. The report will list the request.",
}

WITHDRAWN = audit.Event("results.withdrawn", "withdrew results of {lab}: {cause}", Audience.LABORATORY)
REQUESTED = audit.Event("changes.requested", "asked for a {kind} of results of {lab}: {cause}", Audience.PARTICIPANTS)
CORRECTED = audit.Event(
    "changes.corrected", "corrected the pilot's transcription of the results of {lab}: {cause}", Audience.PARTICIPANTS
)
VOTED = audit.Event("changes.voted", "{vote} the {kind} of results of {of}", Audience.PARTICIPANTS)
VOTE_RECORDED = audit.Event(
    "changes.vote_recorded",
    "recorded that {lab} {vote} the {kind} of results of {of}, received by other means: {remark}",
    Audience.PARTICIPANTS,
)
CLOSED = audit.Event(
    "changes.closed", "closed the vote on the {kind} of results of {lab}: {reason}", Audience.PARTICIPANTS
)
DECIDED = audit.Event("changes.decided", "recorded the {kind} of results of {lab} as {state}", Audience.PARTICIPANTS)


def withdraw_results(
    *, actor: Seat, laboratory: Laboratory, cause: str, slots: Collection[Slot] | None = None
) -> ChangeRequest:
    """All of a laboratory's results, or those in `slots`. They stay on record."""
    with acting(actor) as seat:
        access.require(laboratory.comparison_id == seat.comparison.pk)
        access.require(seat.speaks_for(laboratory) or seat.sees_values)
        cause = required(cause, "cause", "Say why the results are withdrawn.")
        counted = current.results(seat.comparison, laboratories=[laboratory], with_budgets=False)
        chosen = [each for each in counted if slots is None or slot(each.result) in slots]
        if not chosen:
            raise Refused(f"{laboratory} has no such results to withdraw. They may have been withdrawn already.")
        earlier = [each.result for each in chosen]
        if open_already := laboratory.change_requests.filter(
            kind=Kind.WITHDRAWAL, state=State.OPEN, earlier_json=to_json(earlier)
        ).first():
            return open_already
        request = _create(seat, laboratory, Kind.WITHDRAWAL, cause, earlier=earlier, concerned=earlier)
        request.up_to_version = max(each.submission.version for each in chosen)
        request.save()
        if seat.comparison.is_disclosed:
            _put_to_the_vote(seat, request)
        else:
            _close(request, State.AGREED)
            audit.record(seat, WITHDRAWN, laboratory=laboratory, cause=cause)
            people = [*notices.people_of(laboratory), *notices.pilots_who_see_values(seat.comparison)]
            _tell(people, request, "withdrawn", f"results of {laboratory} were withdrawn", "They stay on record.")
        return request


def request_change(seat: Seat, submission: Submission, *, earlier: Sequence[ReportedResult], cause: str) -> None:
    """Part of submitting after Draft A: the new version waits for the vote."""
    _put_to_the_vote(seat, _for_submission(seat, submission, Kind.CHANGE, earlier, cause))


def list_correction(seat: Seat, submission: Submission, *, earlier: Sequence[ReportedResult], cause: str) -> None:
    """Part of submitting after Draft A: the pilot's own error of transcription needs evidence, but no vote."""
    request = _for_submission(seat, submission, Kind.CORRECTION, earlier, cause)
    _close(request, State.AGREED)
    audit.record(seat, CORRECTED, laboratory=request.laboratory, cause=cause)
    subject = f"the pilot corrected its transcription of the results of {request.laboratory}"
    _tell(notices.participants(seat.comparison), request, "corrected", subject, "The next draft will list this.")


def vote(*, actor: Seat, request: ChangeRequest, laboratory: Laboratory, agrees: bool, remark: str = "") -> None:
    """A laboratory's own vote, or one that the pilot received by other means."""
    with acting(actor) as seat:
        access.require(request.comparison_id == seat.comparison.pk)
        access.require(laboratory in voters(seat.comparison))
        access.require(seat.speaks_for(laboratory) or seat.is_pilot)
        request.refresh_from_db()
        if given := request.votes.filter(laboratory=laboratory).first():
            if given.agrees == agrees:
                return
            raise Refused(f"{laboratory} has voted already, and a vote cannot be changed.")
        if request.state != State.OPEN:
            raise Refused(f"This request has been {request.state} already.")
        if not seat.speaks_for(laboratory):
            remark = required(remark, "remark", "Say how and when the vote reached you.")
        _record_vote(seat, request, laboratory, agrees=agrees, remark=remark)
        settle_requests(seat)


def close_request(*, actor: Seat, request: ChangeRequest, reason: str) -> None:
    """Silence is no agreement: a request that is given up, or that a laboratory never answers, ends as refused."""
    with acting(actor) as seat:
        access.require(request.comparison_id == seat.comparison.pk)
        access.require(seat.speaks_for(request.laboratory) or seat.is_pilot)
        request.refresh_from_db()
        if request.state != State.OPEN:
            raise Refused(f"This request has been {request.state} already.")
        request.closed_because = required(reason, "reason")
        audit.record(seat, CLOSED, laboratory=request.laboratory, kind=request.kind, reason=request.closed_because)
        _decide(seat, request, State.REFUSED)


def settle_requests(seat: Seat) -> None:
    """Decide what the votes now decide. Also called, inside `acting`, when a laboratory stops taking part."""
    electorate = {laboratory.pk for laboratory in voters(seat.comparison)}
    for request in seat.comparison.change_requests.filter(state=State.OPEN).prefetch_related("votes"):
        votes = {each.laboratory_id: each.agrees for each in request.votes.all()}
        if not all(votes.values()):
            _decide(seat, request, State.REFUSED)
        elif electorate <= votes.keys():
            _decide(seat, request, State.AGREED)


def voters(comparison: Comparison) -> list[Laboratory]:
    return [laboratory for laboratory in comparison.laboratories.all() if laboratory.takes_part]


def _for_submission(
    seat: Seat, submission: Submission, kind: Kind, earlier: Sequence[ReportedResult], cause: str
) -> ChangeRequest:
    unchanged = {(slot(each), each.cycle, each.value, each.u) for each in earlier}
    changed = [each for each in submission.results if (slot(each), each.cycle, each.value, each.u) not in unchanged]
    request = _create(
        seat, submission.laboratory, kind, cause, earlier=earlier, concerned=changed or submission.results
    )
    request.submission = submission
    request.save()
    return request


def _create(
    seat: Seat,
    laboratory: Laboratory,
    kind: Kind,
    cause: str,
    *,
    earlier: Sequence[ReportedResult],
    concerned: Sequence[ReportedResult],
) -> ChangeRequest:
    return ChangeRequest(
        comparison=seat.comparison,
        laboratory=laboratory,
        kind=kind,
        cause=cause,
        points=list(dict.fromkeys(each.point for each in concerned)),
        earlier_json=to_json(earlier),
        author=seat.user,
    )


def _put_to_the_vote(seat: Seat, request: ChangeRequest) -> None:
    laboratory = request.laboratory
    audit.record(seat, REQUESTED, laboratory=laboratory, kind=request.kind, cause=request.cause)
    if seat.speaks_for(laboratory):
        _record_vote(seat, request, laboratory, agrees=True, remark="")
    people = [user for user in notices.participants(seat.comparison) if user != seat.user]
    subject = f"a {request.kind} of results of {laboratory} is put to the vote"
    _tell(people, request, "requested", subject, "It is made only if every laboratory agrees.")
    settle_requests(seat)


def _record_vote(seat: Seat, request: ChangeRequest, laboratory: Laboratory, *, agrees: bool, remark: str) -> None:
    on_behalf = not seat.speaks_for(laboratory)
    request.votes.create(laboratory=laboratory, agrees=agrees, remark=remark, on_behalf=on_behalf, user=seat.user)
    audit.record(
        seat,
        VOTE_RECORDED if on_behalf else VOTED,
        laboratory=laboratory,
        vote="agreed to" if agrees else "refused",
        kind=request.kind,
        of=request.laboratory.acronym,
        remark=remark,
    )


def _decide(seat: Seat, request: ChangeRequest, state: State) -> None:
    _close(request, state)
    audit.record(seat.comparison, DECIDED, laboratory=request.laboratory, kind=request.kind, state=state.value)
    subject = f"the {request.kind} of results of {request.laboratory} was {state}"
    _tell(notices.participants(seat.comparison), request, "decided", subject, CONSEQUENCES[state])


def _close(request: ChangeRequest, state: State) -> None:
    request.state, request.decided_at = state, timezone.now()
    request.save()
    standings.update(request.laboratory)


def _tell(people: Sequence[User], request: ChangeRequest, occasion: str, subject: str, body: str) -> None:
    """The cause stays on the site, since it may quote a value."""
    path = reverse("change-request", args=[request.comparison.slug, request.pk])
    key = f"change:{request.pk}:{occasion}"
    notices.notify(people, comparison=request.comparison, key=key, subject=subject, body=body, path=path)
