"""Changing the evaluation plan. Each change is a new version, and none is ever removed."""

from msgspec.structs import replace

from comparisons import access, audit, current
from comparisons.access import Seat
from comparisons.actions import acting
from comparisons.actions.evaluations import start_evaluation
from comparisons.errors import Refused
from comparisons.models import Audience, Evaluation, PlanVersion, to_json
from evaluation.errors import InputError, Problem
from evaluation.plan import Plan, plan_data
from evaluation.plan.reference import LeftOut

WRITTEN = audit.Event("plan.written", "wrote version {version} of the evaluation plan")
CHANGED = audit.Event("plan.changed", "changed the evaluation plan to version {version}: {reason}")
CHANGED_INFORMED = audit.Event(
    "plan.changed_informed",
    "changed the evaluation plan to version {version}, having seen results: {reason}",
    Audience.PILOTS,
)


class PlanOvertaken(Refused):
    """Someone else changed the plan after this person began to edit it."""


def change_plan(*, actor: Seat, plan: Plan, reason: str = "", based_on: int | None = None) -> PlanVersion:
    """`based_on` is the version that was edited. A plan equal to the present one changes nothing."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        comparison = seat.comparison
        if not may_change_plan(seat):
            raise Refused("You can change the plan again once your own results are in.")
        present = comparison.plans.order_by("version").last()
        if present:
            if present.plan == plan:
                return present
            if based_on not in (None, present.version):
                raise PlanOvertaken(f"{present.author} changed the plan while you were editing it.")
        informed = seat.sees_values and (comparison.submissions.exists() or bool(present and present.informed))
        reason = reason.strip()
        if present and not reason and needs_reason(seat):
            raise InputError(
                Problem("Say why the plan changes. The report lists each change and its reason.", "reason")
            )
        version = comparison.plans.create(
            version=present.version + 1 if present else 1,
            plan_json=to_json(plan_data(plan)),
            reason=reason,
            informed=informed,
            author=seat.user,
        )
        event = CHANGED_INFORMED if informed else CHANGED if reason else WRITTEN
        audit.record(seat, event, version=version.version, reason=reason)
        return version


def may_change_plan(seat: Seat) -> bool:
    """A blind pilot cannot edit a version that is hidden from them, and must not overwrite it."""
    if not seat.is_pilot or seat.comparison.is_closed:
        return False
    return seat.sees_values or not seat.comparison.plans.filter(informed=True).exists()


def needs_reason(seat: Seat) -> bool:
    """Once the protocol is fixed or a result is in, whichever comes first."""
    return seat.comparison.protocols.exclude(fixed_at=None).exists() or seat.comparison.submissions.exists()


def leave_out(*, actor: Seat, lab: str, point: str, reason: str) -> Evaluation:
    """Take a result out of the reference value, and evaluate again. An empty point means every point."""
    with acting(actor) as seat:
        access.require(seat.sees_values)
        rows = current.plan_version(seat.comparison).plan.reference.left_out
        if not any(row.lab == lab and row.point in ("", point) for row in rows):
            rows += (LeftOut(lab=lab, point=point, reason=reason.strip()),)
        return _evaluate_leaving_out(seat, rows, reason)


def put_back(*, actor: Seat, lab: str, point: str, reason: str) -> Evaluation:
    """Undo `leave_out` with the same laboratory and point."""
    with acting(actor) as seat:
        access.require(seat.sees_values)
        rows = current.plan_version(seat.comparison).plan.reference.left_out
        return _evaluate_leaving_out(seat, tuple(row for row in rows if (row.lab, row.point) != (lab, point)), reason)


def _evaluate_leaving_out(seat: Seat, rows: tuple[LeftOut, ...], reason: str) -> Evaluation:
    plan = current.plan_version(seat.comparison).plan
    version = change_plan(
        actor=seat, plan=replace(plan, reference=replace(plan.reference, left_out=rows)), reason=reason
    )
    # A second click finds the plan already changed, and the evaluation of that plan already started.
    before = seat.comparison.evaluations.filter(plan_version__version__lt=version.version)
    return start_evaluation(actor=seat, newest_seen=before.values_list("number", flat=True).first() or 0)
