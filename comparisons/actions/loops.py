"""Loops, and the plan of their visits."""

from collections.abc import Sequence
from datetime import date

from django.db.models import ProtectedError
from django.urls import reverse
from django.utils import timezone

from comparisons import access, audit, names
from comparisons.access import Seat
from comparisons.actions import acting, status
from comparisons.actions.editing import changes_to, field_names, refuse_taken, required, revise, save
from comparisons.circulation import schedule
from comparisons.errors import Refused
from comparisons.models import AuditEntry, Laboratory, Loop, Visit
from comparisons.notifying import notices
from evaluation.errors import InputError, Problem
from evaluation.typography import clean

ADDED = audit.Event("loop.added", "added {loop}")
EDITED = audit.Event("loop.edited", "changed {old} to {loop}, a {shape}")
REMOVED = audit.Event("loop.removed", "removed {loop}")
PLANNED = audit.Event("schedule.planned", "entered visits in {loop}: {route}")
REPLANNED = audit.Event("schedule.replanned", "replaced the visits to come in {loop} with: {route}")
VISIT_EDITED = audit.Event("schedule.visit_edited", "changed the visit of {lab} in {loop}: {changes}")
VISIT_REMOVED = audit.Event("schedule.visit_removed", "removed the visit of {lab} in {loop}")
DELAYED = audit.Event("schedule.delayed", "delayed {loop} by {days} days from the visit of {lab} on: {reason}")

_LAST = 2**30


def add_loop(*, actor: Seat, name: str, shape: str = Loop.Shape.RING) -> Loop:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        loop = Loop(comparison=seat.comparison, name=_free_name(seat, name), shape=Loop.Shape(shape))
        save(loop)
        audit.record(seat, ADDED, loop=loop.in_words)
        return loop


def edit_loop(*, actor: Seat, loop: Loop, name: str, shape: str, based_on: int | None = None) -> None:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        loop = access.loop(seat, loop.pk)
        old = loop.in_words
        if changes := changes_to(loop, {"name": _free_name(seat, name, but=loop), "shape": Loop.Shape(shape)}):
            if "name" in changes:
                names.refuse_renaming(seat, "loop", loop.name, label=old)
            revise(loop, changes, based_on=based_on)
            audit.record(seat, EDITED, old=old, loop=loop.in_words, shape=str(loop.shape))


def remove_loop(*, actor: Seat, loop: Loop) -> None:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        loop = access.loop(seat, loop.pk)
        names.refuse_removing(seat, "loop", loop.name, label=loop.in_words)
        _drop_visits_to_come(loop)
        try:
            loop.delete()
        except ProtectedError:
            raise Refused(f"{loop.title} has standards, or visits that have taken place, so it stays.") from None
        audit.record(seat, REMOVED, loop=loop.in_words)


def add_visits(
    *, actor: Seat, loop: Loop, visits: Sequence[Visit], replace: bool = False, based_on: int | None = None
) -> None:
    """Store unsaved visits, planned or past. With `replace` they take the place of those that have not begun."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        loop = access.loop(seat, loop.pk)
        stored = {_essence(visit) for visit in loop.visits.all()}
        to_come = {_essence(visit) for visit in loop.visits.filter(arrived_on=None)}
        wanted = set(map(_essence, visits))
        if wanted <= stored and (not replace or to_come <= wanted):
            return
        revise(loop, {}, based_on=based_on)
        dropped = _drop_visits_to_come(loop) if replace else []
        new = [visit for visit in visits if _essence(visit) not in (stored - to_come if replace else stored)]
        for visit in new:
            visit.loop, visit.position = loop, _LAST
            _check(seat, visit)
            save(visit)
        _put_in_order(loop)
        route = ", ".join(visit.laboratory.acronym for visit in new)
        entry = audit.record(seat, REPLANNED if dropped else PLANNED, loop=loop.in_words, route=route)
        _tell(seat, entry, [*dropped, *(visit.laboratory for visit in new if visit.arrived_on is None)])
        if any(visit.arrived_on for visit in new):
            status.note_measuring(seat)


def edit_visit(*, actor: Seat, visit: Visit, based_on: int | None = None, **values: date | str | bool | None) -> None:
    """Correct its dates, planned or actual, and its note. `based_on` is its own revision."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        visit = access.visit(seat, visit.pk)
        changes = changes_to(visit, values)
        if not changes:
            return
        revise(visit.loop, {}, based_on=None)
        for name, value in changes.items():
            setattr(visit, name, value)
        _check(seat, visit)
        revise(visit, changes, based_on=based_on)
        _put_in_order(visit.loop)
        entry = audit.record(
            seat, VISIT_EDITED, lab=visit.laboratory.acronym, loop=visit.loop.in_words, changes=field_names(changes)
        )
        if changes.keys() & {"planned_arrival", "planned_departure"}:
            _tell(seat, entry, [visit.laboratory])
        if visit.arrived_on:
            status.note_measuring(seat)


def remove_visit(*, actor: Seat, visit: Visit) -> None:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        visit = access.visit(seat, visit.pk)
        if visit.photos.exists() or visit.arrival_condition or visit.departure_condition:
            raise Refused("This visit has photos or a report on the standard's condition, so it stays on record.")
        revise(visit.loop, {}, based_on=None)
        visit.delete()
        entry = audit.record(seat, VISIT_REMOVED, lab=visit.laboratory.acronym, loop=visit.loop.in_words)
        _tell(seat, entry, [visit.laboratory])


def delay(*, actor: Seat, visit: Visit, days: int, reason: str, based_on: int | None = None) -> None:
    """`based_on` is the loop's revision when the preview was shown."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        visit = access.visit(seat, visit.pk)
        reason = required(reason, "reason")
        revise(visit.loop, {}, based_on=based_on)
        shifts = schedule.shifts(list(access.visits(seat).filter(loop=visit.loop)), delayed=visit, days=days)
        if not shifts:
            raise Refused("From this visit on, nothing is planned that could be delayed.")
        for shift in shifts:
            moved = shift.visit
            changes: dict[str, object] = {
                "original_arrival": moved.original_arrival or moved.planned_arrival,
                "original_departure": moved.original_departure or moved.planned_departure,
                "planned_arrival": shift.arrival,
                "planned_departure": shift.departure,
            }
            if shift is shifts[0]:
                changes["delay_reason"] = "; ".join(filter(None, (moved.delay_reason, reason)))
            revise(moved, changes, based_on=None)
            schedule.check_dates(moved, today=timezone.localdate())
        entry = audit.record(
            seat, DELAYED, lab=visit.laboratory.acronym, loop=visit.loop.in_words, days=days, reason=reason
        )
        _tell(seat, entry, [shift.visit.laboratory for shift in shifts])


def _free_name(seat: Seat, text: str, *, but: Loop | None = None) -> str:
    name = clean(text)
    others = [each.name for each in seat.comparison.loops.all() if each != but]
    if not name and "" in others:
        raise InputError(Problem("Only one loop can do without a name.", "name"))
    refuse_taken(name, others, place="name", what="loop")
    return name


def _essence(visit: Visit) -> tuple[object, ...]:
    return visit.laboratory_id, visit.planned_arrival, visit.planned_departure, visit.arrived_on


def _check(seat: Seat, visit: Visit) -> None:
    access.require(visit.laboratory.comparison_id == seat.comparison.pk)
    schedule.check_dates(visit, today=timezone.localdate())


def _drop_visits_to_come(loop: Loop) -> list[Laboratory]:
    to_come = loop.visits.filter(arrived_on=None, photos=None)
    laboratories = [visit.laboratory for visit in to_come.select_related("laboratory")]
    to_come.delete()
    return laboratories


def _put_in_order(loop: Loop) -> None:
    """By the plan, so that a late arrival does not overtake the visits that follow it."""
    visits = sorted(loop.visits.all(), key=lambda visit: visit.planned_arrival or visit.start)
    for position, visit in enumerate(visits, 1):
        visit.position = position
    Visit.objects.bulk_update(visits, ["position"])


def _tell(seat: Seat, entry: AuditEntry, laboratories: Sequence[Laboratory]) -> None:
    if not seat.comparison.is_circulating:
        return
    members = notices.members(seat.comparison).filter(laboratory__in=laboratories).exclude(user=seat.user)
    notices.notify(
        [member.user for member in members],
        comparison=seat.comparison,
        key=f"schedule:{entry.number}",
        subject="your dates have changed",
        body="The pilot has changed the schedule. Look at your dates, and get your calendar file anew.",
        path=reverse("circulation", args=[seat.comparison.slug]),
    )
