"""Whether the next version of the report can be locked, and what the pilot should know first."""

from dataclasses import dataclass

from comparisons import current
from comparisons.models import ChangeRequest, Comparison, Evaluation, Job, Laboratory, Status
from comparisons.results.standings import standings
from reports.models import Draft, Stage
from reports.models.drafts import version_name
from reports.rounds import Party, round_of


@dataclass(frozen=True, kw_only=True)
class Gaps:
    """What is still open, and does not hold up a Draft A."""

    unreported: list[Laboratory]
    unconfirmed: list[Laboratory]
    unchecked: list[Laboratory]
    """Asked to check their results, and yet to answer."""
    open_requests: list[ChangeRequest]


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """A version that could be locked next."""

    stage: Stage
    version: str
    evaluation: Evaluation | None
    obstacle: str

    def __str__(self) -> str:
        return "the Final report" if self.stage == Stage.FINAL else version_name(self.version)


def candidate(comparison: Comparison, stage: Stage, evaluation: Evaluation | None = None) -> Candidate:
    evaluation = evaluation or usual_evaluation(comparison, stage)
    return Candidate(
        stage=stage,
        version=next_version(comparison, stage),
        evaluation=evaluation,
        obstacle=obstacle(comparison, evaluation, stage),
    )


def candidates(comparison: Comparison) -> list[Candidate]:
    """The next stage first, then a further version of each stage that has been reached."""
    newest = comparison.drafts.values_list("stage", flat=True).last()
    stages = {None: [Stage.A], Stage.A.value: [Stage.B, Stage.A]}.get(newest, [Stage.FINAL, Stage.B, Stage.A])
    return [] if comparison.is_closed else [candidate(comparison, stage) for stage in stages]


def next_version(comparison: Comparison, stage: Stage) -> str:
    return stage.version(comparison.drafts.filter(stage=stage).count() + 1)


def usual_evaluation(comparison: Comparison, stage: Stage) -> Evaluation | None:
    """The newest for a Draft A. Later stages carry on with the numbers that were approved."""
    evaluations = comparison.evaluations.select_related("job").defer(*Evaluation.LARGE_FIELDS)
    if stage != Stage.A and (newest := comparison.drafts.last()):
        return evaluations.get(pk=newest.evaluation_id)
    return evaluations.filter(job__state=Job.State.DONE, is_trial=False).first()


def obstacle(comparison: Comparison, evaluation: Evaluation | None, stage: Stage) -> str:
    """Why this evaluation cannot be locked at this stage, and what would help. Empty if it can."""
    if comparison.is_closed:
        return f"This comparison is {comparison.status}, so no further version can be locked."
    if comparison.status == Status.PLANNED:
        return "The protocol is not fixed yet. Fix it first."
    if evaluation is None:
        return "There is no finished evaluation to report. Run one first."
    if not evaluation.is_done:
        return f"{evaluation} has no result. Only a finished evaluation can be locked."
    if evaluation.is_trial:
        return f"{evaluation} departs from the plan. Change the plan, with a reason, and evaluate again."
    if evaluation.basis != current.basis(comparison):
        again = "Evaluate again" if stage == Stage.A else "Evaluate again, and lock the new numbers as a Draft A"
        return f"{evaluation} is stale: the results or the plan have changed since it was run. {again}."
    return "" if stage == Stage.A else _lacking_approval(comparison, evaluation, stage)


def incomplete(comparison: Comparison) -> list[Laboratory]:
    """Laboratories with a result that has neither an uncertainty budget nor a waiver."""
    return [each.laboratory for each in standings([comparison])[comparison.pk] if each.is_incomplete]


def gaps(comparison: Comparison) -> Gaps:
    measuring = standings([comparison])[comparison.pk]
    asked_to_check = comparison.laboratories.filter(check_requests__isnull=False, check_requests__answered_at=None)
    return Gaps(
        unreported=[each.laboratory for each in measuring if not each.has_reported],
        unconfirmed=[each.laboratory for each in measuring if each.unconfirmed],
        unchecked=[laboratory for laboratory in asked_to_check.distinct() if laboratory.takes_part],
        open_requests=_open_requests(comparison),
    )


def names(named: list[Laboratory] | list[Party]) -> str:
    return ", ".join(each.name if isinstance(each, Party) else each.acronym for each in named)


def _lacking_approval(comparison: Comparison, evaluation: Evaluation, stage: Stage) -> str:
    newest = comparison.drafts.last()
    if stage == Stage.FINAL and (newest is None or newest.stage != Stage.B):
        return "The Final report follows a Draft B that the reviewers have approved."
    if newest is None:
        return "Draft B follows a Draft A that every participant has approved."
    if evaluation.pk != newest.evaluation_id:
        return (
            f"The participants have not approved {str(evaluation).lower()}: {newest} holds another. "
            "Go on with that one, or lock this one as a Draft A."
        )
    if requests := _open_requests(comparison):
        return f"A request concerning the results of {names([each.laboratory for each in requests])} is still open."
    # A further Draft B holds the numbers that the participants approved for the one before.
    return "" if newest.stage == stage else _lacking_replies(newest)


def _lacking_replies(draft: Draft) -> str:
    approval = round_of(draft)
    if approval.objecting:
        return f"{draft} is not approved: there is an objection from {names(approval.objecting)}."
    if approval.awaited:
        return f"{draft} is still waiting for the approval of {names(approval.awaited)}."
    if not approval.approving:
        advice = " Invite a reviewer, or record an approval received by other means." if draft.stage == Stage.B else ""
        return f"Nobody has approved {draft}.{advice}"
    return ""


def _open_requests(comparison: Comparison) -> list[ChangeRequest]:
    requests = comparison.change_requests.filter(state=ChangeRequest.State.OPEN, laboratory__withdrawn_at=None)
    return list(requests.select_related("laboratory"))
