"""Reporting results: a laboratory's own, or entered by the pilot for one laboratory or from a whole table."""

from collections import defaultdict
from collections.abc import Sequence

from django.urls import reverse
from django.utils import timezone
from msgspec.structs import asdict

from comparisons import access, audit, current
from comparisons.access import Seat
from comparisons.actions import acting, changes
from comparisons.actions.status import note_measuring
from comparisons.errors import Refused
from comparisons.models import Audience, Confirmation, Laboratory, StoredFile, Submission, to_json
from comparisons.notifying import notices
from comparisons.results import standings
from comparisons.results.budgets import without_budget
from comparisons.results.papers import Original, Papers
from comparisons.results.slots import slot
from comparisons.templatetags.pages import in_groups
from evaluation.errors import InputError, Problem
from evaluation.hashing import hash_json
from evaluation.inputs import BudgetLine, ReportedResult

SUBMITTED = audit.Event("results.submitted", "submitted version {version} of the results of {lab}", Audience.LABORATORY)
ENTERED = audit.Event(
    "results.entered", "entered version {version} of the results of {lab} on its behalf", Audience.LABORATORY
)
CONFIRMED = audit.Event("results.confirmed", "confirmed version {version} of the results of {lab}", Audience.LABORATORY)
RESENT_IN_SIGHT = audit.Event(
    "results.resent_in_sight", "replaced results of {lab} in version {version}, with other laboratories' in sight"
)

NO_PAPERS = Papers()
CROSSED_WITH_DRAFT_A = "Sent while Draft A was being locked, so it could not be in that draft."
NOT_FIXED = "Results can be reported once the pilot has fixed the protocol."
STILL_BLIND = (
    "The protocol keeps you from seeing other laboratories' values until your own results are in. "
    "Report your own first, or in the same table."
)


def submit(
    *,
    actor: Seat,
    laboratory: Laboratory,
    results: Sequence[ReportedResult],
    budgets: Sequence[BudgetLine] = (),
    papers: Papers = NO_PAPERS,
) -> Submission:
    access.require(laboratory.comparison_id == actor.comparison.pk)
    access.require(actor.speaks_for(laboratory) or actor.is_pilot)
    if others := {each.lab for each in results} - {laboratory.acronym}:
        raise InputError(f"These are to be the results of {laboratory}, but they name {', '.join(sorted(others))}.")
    return submit_table(actor=actor, results=results, budgets=budgets, papers=papers)[0]


def submit_table(
    *, actor: Seat, results: Sequence[ReportedResult], budgets: Sequence[BudgetLine] = (), papers: Papers = NO_PAPERS
) -> list[Submission]:
    """One submission for each laboratory that the results name, the sender's own first. All are stored, or none."""
    with acting(actor) as seat:
        access.require(seat.laboratory is not None)
        if repeated := sent_already(seat, papers.form_key):
            return repeated
        shares = _by_laboratory(seat, results, budgets)
        for laboratory in shares:
            if obstacle := why_not(seat, laboratory, with_own=seat.laboratory in shares):
                raise Refused(obstacle)
        _check_points(seat, results, budgets)
        if problems := papers.details.problems:
            raise InputError(*problems)
        cause = _cause(actor, seat, papers)
        note_measuring(seat)
        stored = []
        for laboratory, (own_results, own_budgets) in shares.items():
            replaced = _replaced(seat, laboratory, own_results, papers) if cause else []
            in_sight = not cause and _replaces_in_sight(seat, laboratory, own_results)
            submission = _store(seat, laboratory, own_results, own_budgets, papers)
            if cause:
                follow_up = changes.list_correction if papers.corrects_transcription else changes.request_change
                follow_up(seat, submission, earlier=replaced, cause=cause)
            elif in_sight:
                audit.record(seat, RESENT_IN_SIGHT, laboratory=laboratory, version=submission.version)
            laboratory.check_requests.filter(answered_at=None).update(answered_at=timezone.now())
            standings.update(laboratory)
            _announce(seat, submission)
            stored.append(submission)
        return stored


def sent_already(seat: Seat, form_key: str) -> list[Submission]:
    return list(access.submissions(seat).filter(sender=seat.user, form_key=form_key)) if form_key else []


def why_not(seat: Seat, laboratory: Laboratory, *, with_own: bool = False) -> str:
    """Why this person cannot send results for this laboratory now, if they cannot."""
    if not seat.comparison.protocols.exclude(fixed_at=None).exists():
        return NOT_FIXED
    if laboratory.withdrawn_at:
        return f"{laboratory} has withdrawn from this comparison."
    if not laboratory.measures:
        return f"{laboratory} is listed as a laboratory that does not measure."
    if not (seat.speaks_for(laboratory) or seat.sees_values or with_own):
        return STILL_BLIND
    return ""


def confirm_submission(*, actor: Seat, submission: Submission) -> None:
    """A laboratory's word that what the pilot entered for it is what it reported."""
    with acting(actor) as seat:
        access.require(submission.on_behalf and seat.speaks_for(submission.laboratory))
        _, is_new = Confirmation.objects.get_or_create(submission=submission, defaults={"user": seat.user})
        if is_new:
            audit.record(seat, CONFIRMED, laboratory=submission.laboratory, version=submission.version)
            standings.update(submission.laboratory)


def _by_laboratory(
    seat: Seat, results: Sequence[ReportedResult], budgets: Sequence[BudgetLine]
) -> dict[Laboratory, tuple[list[ReportedResult], list[BudgetLine]]]:
    if not results:
        raise InputError("There are no results to submit.")
    shares: dict[str, tuple[list[ReportedResult], list[BudgetLine]]] = defaultdict(lambda: ([], []))
    for result in results:
        shares[result.lab][0].append(result)
    for line in budgets:
        if line.lab not in shares:
            raise InputError(f"The budget names {line.lab}, but there are no results of that laboratory with it.")
        shares[line.lab][1].append(line)
    known = {laboratory.acronym: laboratory for laboratory in seat.comparison.laboratories.all()}
    if unknown := [acronym for acronym in shares if acronym not in known]:
        raise InputError(*(f"“{acronym}” is not a laboratory of this comparison." for acronym in unknown))
    laboratories = sorted((known[acronym] for acronym in shares), key=lambda each: not seat.speaks_for(each))
    access.require(seat.is_pilot or laboratories == [seat.laboratory])
    return {laboratory: shares[laboratory.acronym] for laboratory in laboratories}


def _check_points(seat: Seat, results: Sequence[ReportedResult], budgets: Sequence[BudgetLine]) -> None:
    """The protocol may have changed since they were read."""
    named = {each.point for each in results} | {line.point for line in budgets}
    if unknown := named - {point.name for point in current.protocol(seat.comparison).points}:
        raise InputError(*(f"The protocol has no point “{name}”." for name in sorted(unknown)))


def _cause(actor: Seat, seat: Seat, papers: Papers) -> str:
    """Empty before Draft A. `actor` is the seat as it was when the request came in, and `seat` as it is now."""
    if not seat.comparison.is_disclosed:
        return ""
    if papers.cause.strip():
        return papers.cause
    if not actor.comparison.is_disclosed:
        return CROSSED_WITH_DRAFT_A
    raise Refused(Problem("Draft A has shown everyone's results, so a new version needs a stated cause.", "cause"))


def _replaced(
    seat: Seat, laboratory: Laboratory, results: Sequence[ReportedResult], papers: Papers
) -> list[ReportedResult]:
    places = current.circulation(seat.comparison)
    slots = {slot(places.named(laboratory.pk, each)) for each in results}
    counted = current.results(seat.comparison, laboratories=[laboratory], with_budgets=False)
    replaced = [each for each in counted if slot(each.result) in slots]
    if papers.corrects_transcription:
        # The pilot also enters a laboratory's own numbers anew, as when it adds their budget.
        own = laboratory.submissions.filter(on_behalf=False).defer("budgets_json")
        sent_itself = {(result.point, result.value, result.u) for each in own for result in each.results}
        typed_by_pilot = counted and sent_itself.isdisjoint(
            (result.point, result.value, result.u) for result, _ in replaced or counted
        )
        if not typed_by_pilot or seat.speaks_for(laboratory):
            raise Refused(f"{laboratory} sent these results itself, so a change needs every laboratory's agreement.")
    return [each.result for each in replaced]


def _replaces_in_sight(seat: Seat, laboratory: Laboratory, results: Sequence[ReportedResult]) -> bool:
    """Others correct in private, but a pilot's first version lifts its blindness, so every member hears of a change."""
    others = seat.comparison.submissions.exclude(laboratory=laboratory)
    return laboratory.leads and others.exists() and bool(_replaced(seat, laboratory, results, NO_PAPERS))


def _store(
    seat: Seat,
    laboratory: Laboratory,
    results: Sequence[ReportedResult],
    budgets: Sequence[BudgetLine],
    papers: Papers,
) -> Submission:
    version = laboratory.submissions.count() + 1
    on_behalf = not seat.speaks_for(laboratory)
    (file, filename), (budget_file, budget_filename) = _keep(papers.file), _keep(papers.budget_file)
    content = hash_json([results, budgets, papers.details, file, budget_file])
    event = ENTERED if on_behalf else SUBMITTED
    return laboratory.submissions.create(
        comparison=seat.comparison,
        version=version,
        results_json=to_json(results),
        budgets_json=to_json(budgets),
        has_budget=not without_budget(results, budgets),
        file_id=file,
        filename=filename,
        budget_file_id=budget_file,
        budget_filename=budget_filename,
        # A pilot's file may hold other laboratories' results: in rows that did not change, or on another sheet.
        files_for_pilots=seat.is_pilot,
        sender=seat.user,
        on_behalf=on_behalf,
        needs_agreement=seat.comparison.is_disclosed and not papers.corrects_transcription,
        form_key=papers.form_key,
        receipt=audit.record(seat, event, laboratory=laboratory, version=version, content=content),
        **asdict(papers.details),
    )


def _keep(original: Original | None) -> tuple[str | None, str]:
    return (StoredFile.keep(original.as_bytes), original.name[-255:]) if original else (None, "")


def _announce(seat: Seat, submission: Submission) -> None:
    comparison, laboratory, version = seat.comparison, submission.laboratory, submission.version
    path = reverse("submission", args=[comparison.slug, submission.pk])
    if submission.on_behalf:
        subject = "please confirm the results that the pilot entered for you"
        body = f"The pilot entered version {version} of the results of {laboratory}. Check it against your records."
    else:
        subject = f"receipt for version {version} of your results"
        body = f"{seat.user} submitted version {version} of the results of {laboratory}."
    body += "\nKeep this audit code. With it you can check later that the record is unchanged:\n"
    body += in_groups(submission.receipt.head)
    key = f"submission:{submission.pk}"
    notices.notify(notices.people_of(laboratory), comparison=comparison, key=key, subject=subject, body=body, path=path)
    if not seat.is_pilot:
        # That a laboratory sent a second version hints at the first, so a blind pilot hears only of the first.
        notices.notify(
            notices.pilots(comparison) if version == 1 else notices.pilots_who_see_values(comparison),
            comparison=comparison,
            key=key,
            subject=f"{laboratory} has reported",
            body=f"Version {version} of its results is in.",
            path=reverse("results", args=[comparison.slug]),
        )
