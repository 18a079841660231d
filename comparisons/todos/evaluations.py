"""The pilot's next step between the last result and Draft A."""

from collections.abc import Iterator, Sequence

from django.db.models import Exists, OuterRef
from django.urls import reverse

from comparisons.access import Seat
from comparisons.models import ChangeRequest, Evaluation, Job, Laboratory, PlanVersion, Status, Submission
from comparisons.todos import Todo, source

EVALUATE = 60


@source
def evaluation_todos(seats: Sequence[Seat]) -> Iterator[Todo]:
    pilots = [seat for seat in seats if seat.sees_values and seat.comparison.status == Status.MEASURED]
    states = _states_of_current_evaluations([seat.comparison.pk for seat in pilots])
    for seat in pilots:
        state = states.get(seat.comparison.pk)
        path = reverse("evaluation", args=[seat.comparison.slug])
        if state in Job.UNFINISHED:
            yield Todo(seat=seat, text="Waiting for the evaluation to finish", order=EVALUATE)
        elif state == Job.State.FAILED:
            yield Todo(seat=seat, text="See why the evaluation failed", path=path, order=EVALUATE)
        elif state != Job.State.DONE:
            yield Todo(seat=seat, text="Evaluate the results", path=path, order=EVALUATE)


def _states_of_current_evaluations(comparisons: list[int]) -> dict[int, str]:
    """Judged by dates, which takes one query. The dashboard and the lock compare the input itself."""
    same, since = OuterRef("comparison"), OuterRef("job__created_at")
    later = (
        Exists(Submission.objects.filter(comparison=same, created_at__gt=since))
        | Exists(PlanVersion.objects.filter(comparison=same, created_at__gt=since))
        | Exists(ChangeRequest.objects.filter(comparison=same, state=ChangeRequest.State.AGREED, decided_at__gt=since))
        | Exists(Laboratory.objects.filter(comparison=same, withdrawn_at__gt=since, submissions__isnull=False))
    )
    evaluations = Evaluation.objects.filter(comparison__in=comparisons, is_trial=False).exclude(later)
    newest_last = evaluations.exclude(job__state=Job.State.CANCELLED).order_by("number")
    return dict(newest_last.values_list("comparison", "job__state"))
