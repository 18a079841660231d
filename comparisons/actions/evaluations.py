"""Starting and cancelling evaluations and method comparisons."""

from comparisons import access, audit, current
from comparisons.access import Seat
from comparisons.actions import acting
from comparisons.errors import Refused
from comparisons.jobs import queue, workload
from comparisons.models import Audience, Evaluation, Job, MethodComparison, to_json
from evaluation.plan import plan_data, plan_with

STARTED = audit.Event("evaluation.started", "started evaluation {number}", Audience.PILOTS)
TRIED = audit.Event("evaluation.tried", "started evaluation {number}, a trial beside the plan", Audience.PILOTS)
CANCELLED = audit.Event("evaluation.cancelled", "cancelled evaluation {number}", Audience.PILOTS)
METHODS_STARTED = audit.Event(
    "evaluation.methods_started", "started to compare methods on evaluation {number}, at {point}", Audience.PILOTS
)
METHODS_CANCELLED = audit.Event(
    "evaluation.methods_cancelled", "cancelled a comparison of methods on evaluation {number}", Audience.PILOTS
)

WITHOUT_RESULT = (Job.State.FAILED, Job.State.CANCELLED)


def start_evaluation(
    *,
    actor: Seat,
    method: str = "",
    trials: int | None = None,
    seed: int | None = None,
    newest_seen: int | None = None,
) -> Evaluation:
    """Freeze the results and the plan, and queue their evaluation.

    A method, number of trials or seed other than the plan's makes it a trial. `newest_seen` is the number of the
    newest evaluation on the actor's page: if the same work was started since, that is returned.
    """
    with acting(actor) as seat:
        access.require(seat.sees_values)
        comparison = seat.comparison
        version = current.plan_version(comparison)
        departures = {"reference.method": method or None, "monte_carlo.trials": trials, "monte_carlo.seed": seed}
        plan = plan_with(version.plan, {key: value for key, value in departures.items() if value is not None})
        work = {"basis": current.basis(comparison), "plan_json": to_json(plan_data(plan))}
        if newest_seen is not None:
            same = access.evaluations(seat).filter(number__gt=newest_seen, **work)
            if started := same.exclude(job__state__in=WITHOUT_RESULT).first():
                return started
        measurements = current.measurements(comparison)
        if not measurements.results and not plan.chain.target:
            raise Refused("There is nothing to evaluate until a laboratory has reported results.")
        workload.check_evaluation(measurements, plan)
        evaluation = comparison.evaluations.create(
            number=comparison.evaluations.count() + 1,
            job=queue.enqueue(actor=seat, kind="evaluation"),
            plan_version=version,
            measurements_json=to_json(measurements),
            is_trial=plan != version.plan,
            **work,
        )
        audit.record(seat, TRIED if evaluation.is_trial else STARTED, number=evaluation.number)
        return evaluation


def cancel_evaluation(*, actor: Seat, evaluation: Evaluation) -> None:
    _cancel(actor, evaluation.job, CANCELLED, evaluation)


def compare_methods(*, actor: Seat, evaluation: Evaluation, point: str = "") -> MethodComparison:
    """Queue every method on an evaluation's input, at one point or all. The same input is compared only once."""
    with acting(actor) as seat:
        access.require(seat.sees_values and evaluation.comparison_id == seat.comparison.pk)
        if not evaluation.is_done:
            raise Refused(f"{evaluation} has no result, so there is nothing to compare other methods with.")
        if point and point not in (each.point for each in evaluation.overview.points):
            raise Refused(f"{evaluation} has no point “{point}”.")
        covering = evaluation.method_comparisons.filter(point__in=["", point])
        if started := covering.exclude(job__state__in=WITHOUT_RESULT).first():
            return started
        workload.check_method_comparison(evaluation.measurements, evaluation.plan, point=point)
        audit.record(seat, METHODS_STARTED, number=evaluation.number, point=point or "every point")
        return evaluation.method_comparisons.create(job=queue.enqueue(actor=seat, kind="methods"), point=point)


def cancel_method_comparison(*, actor: Seat, compared: MethodComparison) -> None:
    _cancel(actor, compared.job, METHODS_CANCELLED, compared.evaluation)


def _cancel(actor: Seat, job: Job, event: audit.Event, evaluation: Evaluation) -> None:
    with acting(actor, even_if_closed=True) as seat:
        access.require(seat.sees_values and job.comparison_id == seat.comparison.pk)
        if queue.cancel(job):
            audit.record(seat, event, number=evaluation.number)
        job.refresh_from_db()
        if job.state != Job.State.CANCELLED:
            raise Refused("It had already ended, so there was nothing to cancel.")
