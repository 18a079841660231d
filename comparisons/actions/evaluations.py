"""Starting and cancelling evaluations."""

from comparisons import access, audit, current
from comparisons.access import Seat
from comparisons.actions import acting
from comparisons.jobs import queue
from comparisons.models import Audience, Evaluation, to_json

STARTED = audit.Event("evaluation.started", "started evaluation {number}", Audience.PILOTS)


def start_evaluation(*, actor: Seat) -> Evaluation:
    with acting(actor) as seat:
        access.require(seat.sees_values)
        comparison = seat.comparison
        evaluation = comparison.evaluations.create(
            number=comparison.evaluations.count() + 1,
            job=queue.enqueue(actor=seat, kind="evaluation"),
            plan_version=current.plan_version(comparison),
            basis=current.basis(comparison),
            measurements_json=to_json(current.measurements(comparison)),
        )
        audit.record(seat, STARTED, number=evaluation.number)
        return evaluation
