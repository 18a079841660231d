"""Locking a version of the report: the pilot orders it, a worker makes its files, and they are stored for good."""

from collections.abc import Mapping
from datetime import date, timedelta

from django.http import Http404
from django.utils import timezone

from comparisons import audit
from comparisons.access import Seat, require
from comparisons.access import seat as seat_of
from comparisons.actions import acting
from comparisons.actions.laboratories import waive_budget
from comparisons.errors import Refused
from comparisons.jobs import queue
from comparisons.models import Audience, Comparison, Evaluation, Job, Status, StoredFile, to_json
from comparisons.notifying import notices
from evaluation.dates import format_date
from evaluation.errors import InputError, Problem
from reports import access, readiness
from reports.actions import for_readers
from reports.bundle import seal, write_bundle
from reports.disclosure import disclosed_chain, dropped_values, quoting_dropped, withheld_files
from reports.document.record import Record, record_json
from reports.models import Build, Draft, Stage
from reports.models.drafts import BUNDLE
from reports.recording import method_comparison

TIME_TO_REPLY = timedelta(weeks=4)
STATUSES = {Stage.A: Status.DRAFT_A, Stage.B: Status.DRAFT_B, Stage.FINAL: Status.APPROVED}

ORDERED = audit.Event("draft.ordered", "asked for {version} to be made from evaluation {evaluation}", Audience.PILOTS)
PREVIEWED = audit.Event("draft.previewed", "asked for a preview of {version}", Audience.PILOTS)
CANCELLED = audit.Event("draft.cancelled", "cancelled the making of {version}", Audience.PILOTS)
LOCKED = audit.Event("draft.locked", "locked {version}, whose result has the fingerprint {fingerprint}")


def lock_draft(
    *,
    actor: Seat,
    evaluation: Evaluation | None = None,
    stage: Stage = Stage.A,
    reply_by: date | None = None,
    waiver: str = "",
    with_methods: bool = False,
    version: str = "",
) -> Build:
    """Order the next version at this stage. Nothing is disclosed until its job is done.

    `waiver` is why results without an uncertainty budget are accepted. `version` is the one that the pilot expects
    to lock, so that a form sent twice locks one.
    """
    with acting(actor) as seat:
        locks = access.builds(seat).filter(is_preview=False)
        comparison = seat.comparison
        evaluation = _chosen(comparison, evaluation, stage)
        if same := locks.filter(version=version, evaluation=evaluation, draft__isnull=False).first():
            return same
        if under_way := locks.filter(job__state__in=Job.UNFINISHED).first():
            if under_way.stage == stage and under_way.evaluation == evaluation:
                return under_way
            raise Refused(f"{under_way.name} is being locked. Wait for that, or cancel it.")
        if version and version != readiness.next_version(comparison, stage):
            raise Refused("Another version has been locked since you opened this page. Look at that one first.")
        evaluation = _lockable(comparison, evaluation, stage)
        _waive(seat, waiver)
        build = _order(seat, evaluation, stage, with_methods=with_methods, reply_by=_deadline(stage, reply_by))
        audit.record(seat, ORDERED, version=build.name, evaluation=evaluation.number)
        return build


def preview_draft(
    *, actor: Seat, evaluation: Evaluation | None = None, stage: Stage = Stage.A, with_methods: bool = False
) -> Build:
    """Order documents for the pilots alone. These need neither approvals nor a current evaluation."""
    with acting(actor) as seat:
        under_way = access.builds(seat).filter(is_preview=True, job__state__in=Job.UNFINISHED)
        evaluation = _chosen(seat.comparison, evaluation, stage)
        if evaluation is None or not evaluation.is_done:
            raise Refused("A preview needs a finished evaluation. Run one first.")
        waiting = under_way.filter(job__state=Job.State.QUEUED)
        if same := waiting.filter(evaluation=evaluation, stage=stage, with_methods=with_methods).first():
            return same
        for outdated in under_way:
            queue.cancel(outdated.job)
        build = _order(seat, evaluation, stage, with_methods=with_methods, is_preview=True)
        audit.record(seat, PREVIEWED, version=build.name)
        return build


def cancel_build(*, actor: Seat, build: Build) -> bool:
    """False if it had already ended."""
    with acting(actor, even_if_closed=True) as seat:
        require(access.builds(seat).filter(pk=build.pk).exists())
        if cancelled := queue.cancel(build.job):
            audit.record(seat, CANCELLED, version=f"a preview of {build.name}" if build.is_preview else build.name)
        return cancelled


def store_draft(*, build: Build, record: Record, files: Mapping[str, bytes]) -> Draft:
    """Every rule is checked again, since a result or an objection may have come while the files were made."""
    with acting(_still_a_pilot(build)) as seat:
        comparison, stage = seat.comparison, Stage(build.stage)
        evaluation = _lockable(comparison, build.evaluation, stage)
        _waive(seat, "")
        fingerprint = record.fingerprint
        event = for_readers(LOCKED, stage)
        entry = audit.record(seat, event, version=build.name, fingerprint=fingerprint, seal=seal(record, files))
        chain = disclosed_chain(entry, stage, reported=record.measurements)
        bundle = write_bundle(record, files, chain, withheld=withheld_files(comparison))
        hashes = {name: StoredFile.keep(content) for name, content in {**files, BUNDLE: bundle}.items()}
        build.draft = draft = comparison.drafts.create(
            stage=stage,
            version=build.version,
            evaluation=evaluation,
            fingerprint=fingerprint,
            record_id=StoredFile.keep(record_json(record)),
            files_json=to_json(hashes),
            changes_json=to_json(record.changes) if record.changes else "",
            reply_by=build.reply_by,
            entry=entry,
            locked_by=seat.user,
        )
        build.save(update_fields=["draft"])
        _disclose(comparison, draft)
        _announce(comparison, draft)
        return draft


def _chosen(comparison: Comparison, evaluation: Evaluation | None, stage: Stage) -> Evaluation | None:
    if evaluation is None:
        return readiness.usual_evaluation(comparison, stage)
    require(evaluation.comparison_id == comparison.pk)
    return comparison.evaluations.select_related("job").get(pk=evaluation.pk)


def _lockable(comparison: Comparison, evaluation: Evaluation | None, stage: Stage) -> Evaluation:
    obstacle = readiness.obstacle(comparison, evaluation, stage)
    if obstacle or evaluation is None:
        raise Refused(obstacle)
    if labs := quoting_dropped(evaluation.plan, dropped=dropped_values(comparison, reported=evaluation.measurements)):
        raise Refused(
            f"The plan's reason for leaving out {', '.join(labs)} quotes a value that has been withdrawn or replaced. "
            "Reword it, or put the result back, and evaluate again."
        )
    return evaluation


def _waive(seat: Seat, reason: str) -> None:
    incomplete = readiness.incomplete(seat.comparison)
    if incomplete and not reason.strip():
        message = f"Results of {readiness.names(incomplete)} have no uncertainty budget. Say why you accept them."
        raise Refused(Problem(message, "waiver"))
    for laboratory in incomplete:
        waive_budget(actor=seat, laboratory=laboratory, reason=reason)


def _deadline(stage: Stage, reply_by: date | None) -> date | None:
    if stage == Stage.FINAL:
        return None
    if reply_by and reply_by < timezone.localdate():
        raise InputError(Problem("This day is already past.", "reply_by"))
    return reply_by or timezone.localdate() + TIME_TO_REPLY


def _order(
    seat: Seat,
    evaluation: Evaluation,
    stage: Stage,
    *,
    with_methods: bool,
    reply_by: date | None = None,
    is_preview: bool = False,
) -> Build:
    if with_methods and method_comparison(evaluation) is None:
        raise Refused(f"No comparison of methods has finished on {str(evaluation).lower()}.")
    return seat.comparison.builds.create(
        job=queue.enqueue(actor=seat, kind="preview" if is_preview else "draft"),
        evaluation=evaluation,
        stage=stage,
        version=readiness.next_version(seat.comparison, stage),
        is_preview=is_preview,
        with_methods=with_methods,
        reply_by=reply_by,
    )


def _still_a_pilot(build: Build) -> Seat:
    user = build.job.started_by
    try:
        seat = seat_of(user, build.comparison.slug)
        require(access.writes(seat))
    except Http404:
        raise Refused(f"{user} is no longer a pilot of this comparison.") from None
    return seat


def _disclose(comparison: Comparison, draft: Draft) -> None:
    comparison.status = STATUSES[Stage(draft.stage)]
    comparison.disclosed_at = comparison.disclosed_at or draft.locked_at
    comparison.save(update_fields=["status", "disclosed_at"])
    evaluation = comparison.evaluations.filter(pk=draft.evaluation_id)
    if draft.stage == Stage.A:
        evaluation.filter(readers=Evaluation.Readers.PILOTS).update(readers=Evaluation.Readers.PARTICIPANTS)
    else:
        evaluation.update(readers=Evaluation.Readers.REVIEWERS, is_final=draft.stage == Stage.FINAL)


def _announce(comparison: Comparison, draft: Draft) -> None:
    participants, reviewers = notices.participants(comparison), notices.reviewers(comparison)
    please = f"Please read it, and approve or object by {format_date(str(draft.reply_by or ''))}."
    if draft.stage == Stage.A:
        letters = [(participants, f"{draft} is ready", f"It is confidential to the participants. {please}")]
    elif draft.stage == Stage.B:
        letters = [
            (reviewers, f"{draft} is ready for your review", please),
            (participants, f"{draft} has gone to the reviewers", "It holds the numbers approved in Draft A."),
        ]
    else:
        letters = [(participants + reviewers, "The Final report is ready", "The comparison is approved.")]
    for people, subject, body in letters:
        key, path = f"draft:{draft.version}", draft.get_absolute_url()
        notices.notify(people, comparison=comparison, key=key, subject=subject, body=body, path=path)
