"""A comparison's status from its first measurement to its last, and abandoning it."""

from comparisons import access, audit
from comparisons.access import Seat
from comparisons.actions import acting
from comparisons.actions.editing import required
from comparisons.errors import Refused
from comparisons.models import Comparison, Status
from comparisons.notifying import notices

BEGUN = audit.Event("status.measuring", "noted that the measurements have begun")
COMPLETED = audit.Event("status.measured", "declared the measurements complete")
RESUMED = audit.Event("status.resumed", "opened the measurements again: {reason}")
ABANDONED = audit.Event("status.abandoned", "abandoned the comparison: {reason}")


def move(comparison: Comparison, status: Status) -> None:
    comparison.status = status
    comparison.save(update_fields=["status"])


def note_measuring(seat: Seat) -> None:
    """Call it inside `acting`, at an arrival or a result."""
    if seat.comparison.status == Status.PROTOCOL_COMPLETE:
        move(seat.comparison, Status.IN_PROGRESS)
        audit.record(seat.comparison, BEGUN)


def complete_measurements(*, actor: Seat) -> None:
    """No more visits or results are awaited. A late result is still taken until Draft A."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        if seat.comparison.status == Status.PLANNED:
            raise Refused("The protocol is not fixed yet, so the measurements have not begun.")
        if seat.comparison.is_circulating:
            move(seat.comparison, Status.MEASURED)
            entry = audit.record(seat, COMPLETED)
            body = "The pilot will now evaluate the results and send you Draft A."
            _tell_participants(seat, key=f"status:{entry.number}", subject="the measurements are complete", body=body)


def resume_measurements(*, actor: Seat, reason: str) -> None:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        if seat.comparison.is_disclosed:
            raise Refused("Draft A has shown everyone's results, so no further measurement would be blind.")
        if seat.comparison.status == Status.MEASURED:
            move(seat.comparison, Status.IN_PROGRESS)
            audit.record(seat, RESUMED, reason=required(reason, "reason"))


def abandon(*, actor: Seat, reason: str) -> None:
    """For good. Nothing is removed, and nothing is disclosed."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        audit.record(seat, ABANDONED, reason=required(reason, "reason"))
        move(seat.comparison, Status.ABANDONED)
        body = "The pilot has abandoned the comparison. The audit trail gives the reason."
        _tell_participants(seat, key="abandoned", subject="the comparison is abandoned", body=body)


def _tell_participants(seat: Seat, *, key: str, subject: str, body: str) -> None:
    others = [person for person in notices.participants(seat.comparison) if person != seat.user]
    path = seat.comparison.get_absolute_url()
    notices.notify(others, comparison=seat.comparison, key=key, subject=subject, body=body, path=path)
