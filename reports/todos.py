"""Next steps from Draft A to the Final report."""

from collections.abc import Iterator, Sequence

from django.db.models import Exists, Max, OuterRef
from django.urls import reverse

from comparisons.access import Seat
from comparisons.models import ChangeRequest, Evaluation, Job, Laboratory, PlanVersion, Status
from comparisons.todos import Todo, source
from reports import access
from reports.models import Build, Draft, Stage
from reports.readiness import names
from reports.rounds import Party, Round, rounds

FIRST_DRAFT, REPLY, NEXT_DRAFT = 70, 80, 90
MOST_NAMED = 4


@source
def report_todos(seats: Sequence[Seat]) -> Iterator[Todo]:
    comparisons = [seat.comparison.pk for seat in seats]
    newest = {each.draft.comparison_id: each for each in rounds(_newest_drafts(comparisons))}
    finished = Evaluation.objects.filter(comparison__in=comparisons, job__state=Job.State.DONE, is_trial=False)
    evaluated = set(finished.values_list("comparison", flat=True))
    locks = Build.objects.filter(comparison__in=comparisons, is_preview=False, job__state__in=Job.UNFINISHED)
    being_locked = {build.comparison_id: build for build in locks}
    for seat in seats:
        key = seat.comparison.pk
        if not seat.takes_part and not seat.is_reviewer:
            continue
        if key in being_locked and access.writes(seat):
            yield Todo(seat=seat, text=f"{being_locked[key].name} is being locked", order=FIRST_DRAFT)
        elif key in newest:
            yield from _after_draft(seat, newest[key])
        elif seat.comparison.status == Status.MEASURED:
            yield from _before_draft(seat, is_evaluated=key in evaluated)


def _newest_drafts(comparisons: list[int]) -> list[Draft]:
    newest = Draft.objects.filter(comparison__in=comparisons).values("comparison").annotate(newest=Max("pk"))
    same, since = OuterRef("comparison"), OuterRef("locked_at")
    requests = ChangeRequest.objects.filter(comparison=same, state=ChangeRequest.State.AGREED, decided_at__gt=since)
    plans = PlanVersion.objects.filter(comparison=same, created_at__gt=since)
    withdrawals = Laboratory.objects.filter(comparison=same, withdrawn_at__gt=since, submissions__isnull=False)
    drafts = Draft.objects.filter(pk__in=newest.values("newest")).select_related("comparison")
    outdated = Exists(requests) | Exists(plans) | Exists(withdrawals)
    return list(drafts.defer("files_json", "changes_json").annotate(is_outdated=outdated))


def _before_draft(seat: Seat, *, is_evaluated: bool) -> Iterator[Todo]:
    if not access.writes(seat):
        awaited = "Draft B" if seat.is_reviewer else "Draft A"
        yield Todo(seat=seat, text=f"Waiting for the pilot to send {awaited}", order=FIRST_DRAFT)
    elif is_evaluated:
        path = reverse("drafts", args=[seat.comparison.slug])
        yield Todo(seat=seat, text="Write the report and lock Draft A", path=path, order=FIRST_DRAFT)


def _after_draft(seat: Seat, approval: Round) -> Iterator[Todo]:
    draft = approval.draft
    if not access.may_read(seat, draft.stage):
        yield Todo(seat=seat, text="Waiting for the participants to approve Draft A", order=REPLY)
        return
    own = approval.party_of(seat)
    is_outdated = vars(draft)["is_outdated"]
    if access.writes(seat) and is_outdated:
        yield _lock(seat, Stage.A, f"The results or the plan have changed since {draft}: lock a new Draft A")
    elif access.writes(seat):
        yield from _for_the_pilot(seat, approval)
    if own and own.reply is None:
        yield Todo(seat=seat, text=f"Approve {draft}", path=draft.get_absolute_url(), due=draft.reply_by, order=REPLY)
    elif approval.awaited:
        text = f"Waiting for {_some(approval.awaited)} to approve {draft}"
        yield Todo(seat=seat, text=text, due=draft.reply_by, order=REPLY)
    elif not access.writes(seat):
        awaited = "the pilot's next version" if approval.parties else f"the reviewers to approve {draft}"
        yield Todo(seat=seat, text=f"Waiting for {awaited}", order=NEXT_DRAFT)


def _for_the_pilot(seat: Seat, approval: Round) -> Iterator[Todo]:
    draft, page = approval.draft, approval.draft.get_absolute_url()
    if approval.is_approved and draft.stage == Stage.A:
        yield _lock(seat, Stage.B, "Lock Draft B for the reviewers")
    elif approval.is_approved:
        yield _lock(seat, Stage.FINAL, "Lock the Final report")
    elif approval.objecting:
        text = f"Read the objection of {_some(approval.objecting)} to {draft}"
        yield Todo(seat=seat, text=text, path=page, order=NEXT_DRAFT)
    elif approval.awaited and draft.is_past_deadline:
        yield Todo(seat=seat, text=f"Record the missing replies to {draft}", path=page, order=NEXT_DRAFT)
    elif not approval.awaited:
        text = "Invite a reviewer, or record an approval" if draft.stage == Stage.B else "Obtain an approval"
        yield Todo(seat=seat, text=f"{text} of {draft}", path=page, order=NEXT_DRAFT)


def _lock(seat: Seat, stage: Stage, text: str) -> Todo:
    path = reverse("lock-draft", args=[seat.comparison.slug], query={"stage": stage.value})
    return Todo(seat=seat, text=text, path=path, order=NEXT_DRAFT)


def _some(parties: list[Party]) -> str:
    others = len(parties) - MOST_NAMED + 1
    return names(parties) if len(parties) <= MOST_NAMED else f"{names(parties[: MOST_NAMED - 1])} and {others} others"
