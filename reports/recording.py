"""Drawing up the record of a version from the database. Every reader of that version may read all of it."""

import msgspec
from django.utils import timezone

from comparisons.actions import holding
from comparisons.models import Comparison, Evaluation, Job
from evaluation.compare.records import MethodComparison
from reports import history
from reports.disclosure import disclosed_setting, dropped_values
from reports.document.changes import changes_between
from reports.document.record import Approval, Picture, Record, Waiver, read_record
from reports.models import Build, Draft, Stage
from reports.rounds import round_of

MARKINGS = {
    Stage.A: "Confidential to the participants",
    Stage.B: "Confidential to the participants and reviewers",
    Stage.FINAL: "",
}
PREVIEW_MARKING = "Not locked: for the pilots only"


def draw_up(build: Build) -> Record:
    evaluation, stage = build.evaluation, Stage(build.stage)
    measurements, result = evaluation.measurements, evaluation.result
    methods = method_comparison(evaluation) if build.with_methods else None
    # Held, so that everything is read as it stood at one head of the audit chain.
    with holding(build.comparison_id) as comparison:
        prose = dict(comparison.sections.exclude(text="").values_list("key", "text"))
        authors = prose.pop("authors", "").splitlines()
        dropped = dropped_values(comparison, reported=measurements)
        record = Record(
            setting=disclosed_setting(comparison, dropped=dropped),
            measurements=measurements,
            result=result,
            version="Preview" if build.is_preview else build.name,
            date=timezone.localdate().isoformat(),
            marking=PREVIEW_MARKING if build.is_preview else MARKINGS[stage],
            approved=stage == Stage.FINAL and not build.is_preview,
            demonstration=bool(comparison.citation),
            audit_head=comparison.audit_entries.values_list("head", flat=True).last() or "",
            authors=tuple(line.strip() for line in authors if line.strip()),
            prose=prose,
            pictures=_pictures(comparison),
            protocol_changes=history.protocol_changes(comparison),
            plan_changes=history.plan_changes(comparison, reported=result.plan, dropped=dropped),
            result_events=history.result_events(comparison, dropped=dropped),
            approvals=_approvals(comparison, stage),
            waivers=_waivers(comparison),
            method_comparison=methods,
        )
        previous = _previous(comparison, stage)
    if previous is None:
        return record
    return msgspec.structs.replace(record, changes=changes_between(read_record(previous.record.read()), record))


def method_comparison(evaluation: Evaluation) -> MethodComparison | None:
    """Every point at which the methods have been compared, in the order of the protocol."""
    finished = [each.result for each in evaluation.method_comparisons.filter(job__state=Job.State.DONE).order_by("pk")]
    if not finished:
        return None
    compared = {point.point: point for each in finished for point in each.points}
    points = tuple(compared[point.name] for point in evaluation.measurements.points if point.name in compared)
    return msgspec.structs.replace(finished[-1], points=points)


def _previous(comparison: Comparison, stage: Stage) -> Draft | None:
    """Reviewers never see a Draft A, so theirs are compared only with one another."""
    return (comparison.drafts.all() if stage == Stage.A else comparison.drafts.filter(stage=Stage.B)).last()


def _pictures(comparison: Comparison) -> tuple[Picture, ...]:
    return tuple(
        Picture(section=picture.section, caption=picture.caption, content=picture.file.read())
        for picture in comparison.pictures.select_related("file")
    )


def _approvals(comparison: Comparison, stage: Stage) -> tuple[Approval, ...]:
    """The replies that this version rests on. A party's own remarks stay with the draft that they were made on."""
    earlier = {Stage.A: [], Stage.B: [Stage.A], Stage.FINAL: [Stage.A, Stage.B]}[stage]
    drafts = filter(None, (comparison.drafts.filter(stage=each).last() for each in earlier))
    return tuple(
        msgspec.convert(
            {
                "who": party.name,
                "version": str(draft),
                "date": party.reply.at.date().isoformat(),
                "outcome": party.outcome,
                "recorded_by_pilot": party.reply.recorded_by_pilot,
                "note": party.reply.note if party.reply.recorded_by_pilot else "",
            },
            Approval,
        )
        for draft in drafts
        for party in round_of(draft).parties
        if party.reply
    )


def _waivers(comparison: Comparison) -> tuple[Waiver, ...]:
    lacking = comparison.laboratories.filter(reporting_state__lacks_budget=True).exclude(budget_waiver="")
    return tuple(Waiver(lab=each.acronym, reason=each.budget_waiver) for each in lacking if each.takes_part)
