"""Travelling standards: listing them, damage and replacement."""

from collections.abc import Sequence
from datetime import date

from django.db.models import ProtectedError
from django.urls import reverse
from django.utils import timezone
from msgspec.structs import replace

from comparisons import access, audit, current, names
from comparisons.access import Seat
from comparisons.actions import acting
from comparisons.actions.editing import changes_to, field_names, refuse_taken, required, revise, save
from comparisons.actions.loops import add_loop
from comparisons.actions.protocol import edit_protocol
from comparisons.errors import Refused
from comparisons.models import Audience, Loop, Standard, Visit
from comparisons.notifying import notices
from evaluation import setting
from evaluation.errors import InputError, Problem
from evaluation.typography import clean

ADDED = audit.Event("standard.added", "added the travelling standard {standard}")
EDITED = audit.Event("standard.edited", "changed the {changes} of the standard {standard}")
REMOVED = audit.Event("standard.removed", "removed the standard {standard}")
DAMAGED = audit.Event("standard.damaged", "recorded damage to the standard {standard}: {damage}")
RETRACTED = audit.Event("standard.sound", "recorded that the standard {standard} is sound after all")
REPLACED = audit.Event("standard.replaced", "replaced the standard {standard} with {replacement}")
# The decision may follow from looking at the results.
DECIDED = audit.Event("standard.decided", "decided that results on the standard {standard} {count}", Audience.PILOTS)


def add_standard(*, actor: Seat, name: str, loop: Loop | None = None, description: str = "") -> Standard:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        loop = access.loop(seat, loop.pk) if loop else None
        standard = Standard(comparison=seat.comparison, name=_free_name(seat, name), loop=loop, description=description)
        save(standard)
        audit.record(seat, ADDED, standard=standard.name)
        return standard


def list_standards(*, actor: Seat, rows: Sequence[setting.Standard]) -> None:
    """Add all or none, with the loops that they name. A standard that is there already takes the row's details."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        loops = {loop.name.casefold(): loop for loop in seat.comparison.loops.all()}
        listed = {standard.name: standard for standard in seat.comparison.standards.all()}
        for row in rows:
            if row.loop and row.loop.casefold() not in loops:
                loops[row.loop.casefold()] = add_loop(actor=seat, name=row.loop)
            loop = loops[row.loop.casefold()] if row.loop else None
            if old := listed.get(row.name):
                description = row.description or old.description
                edit_standard(actor=seat, standard=old, name=old.name, loop=loop or old.loop, description=description)
            else:
                add_standard(actor=seat, name=row.name, loop=loop, description=row.description)


def edit_standard(
    *, actor: Seat, standard: Standard, name: str, loop: Loop | None, description: str, based_on: int | None = None
) -> None:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        standard = access.standard(seat, standard.pk)
        old = standard.name
        loop = access.loop(seat, loop.pk) if loop else None
        name = _free_name(seat, name, but=standard)
        changes = changes_to(standard, {"name": name, "loop": loop, "description": description})
        if not changes:
            return
        if "name" in changes:
            names.refuse_renaming(seat, "standard", old, label=f"the standard {old}")
        if "loop" in changes and loop:
            used_in = {result.loop for result in names.reported(seat.comparison) if result.standard == old}
            if used_in - {loop.name}:
                raise Refused(f"Results on {old} have been reported in another loop. Let it travel in every loop.")
        revise(standard, changes, based_on=based_on)
        audit.record(seat, EDITED, standard=old, changes=field_names(changes))
        _restate_points(seat, old, [name], reason=f"The standard {old} is now called {name}.")


def remove_standard(*, actor: Seat, standard: Standard) -> None:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        standard = access.standard(seat, standard.pk)
        names.refuse_removing(seat, "standard", standard.name, label=f"the standard {standard}")
        if any(standard.name in point.standards for point in current.protocol(seat.comparison).points):
            raise Refused(f"The protocol's points name the standard {standard}. Take it out of them first.")
        try:
            standard.delete()
        except ProtectedError:
            raise Refused(f"The standard {standard} has been replaced by another, so it stays on record.") from None
        audit.record(seat, REMOVED, standard=standard.name)


def record_damage(
    *,
    actor: Seat,
    standard: Standard,
    damage: str,
    damaged_on: date | None,
    results_count: bool,
    replacement: str = "",
    based_on: int | None = None,
) -> None:
    """Also to correct the record. A replacement that is not listed yet joins the loop, and takes over the points."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        standard = access.standard(seat, standard.pk)
        if damaged_on and (damaged_on - timezone.localdate()).days > 1:
            raise InputError(Problem("This day has not come yet.", "damaged_on"))
        damage = required(damage, "damage", "Say what happened.")
        changes = changes_to(standard, {"damage": damage, "damaged_on": damaged_on, "results_count": results_count})
        if changes:
            revise(standard, changes, based_on=based_on)
        if changes.keys() & {"damage", "damaged_on"}:
            _announce_damage(seat, standard)
        if "results_count" in changes:
            audit.record(seat, DECIDED, standard=standard.name, count="count" if results_count else "do not count")
        if clean(replacement):
            _replace(seat, standard, clean(replacement))


def retract_damage(*, actor: Seat, standard: Standard) -> None:
    """For damage that was recorded by mistake. A replacement stays, as one more standard."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        standard = access.standard(seat, standard.pk)
        if changes := changes_to(standard, {"damage": "", "damaged_on": None, "results_count": True}):
            revise(standard, changes, based_on=None)
            standard.replacements.update(replaces=None)
            audit.record(seat, RETRACTED, standard=standard.name)


def _announce_damage(seat: Seat, standard: Standard) -> None:
    entry = audit.record(seat, DAMAGED, standard=standard.name, damage=standard.damage)
    visits = Visit.objects.filter(
        **({"loop": standard.loop} if standard.loop else {"loop__comparison": seat.comparison})
    )
    visits.update(damage_seen=False)
    members = notices.members(seat.comparison).filter(laboratory__in=visits.values("laboratory"))
    notices.notify(
        [member.user for member in members.exclude(user=seat.user)],
        comparison=seat.comparison,
        key=f"damage:{entry.number}",
        subject=f"the standard {standard} is damaged",
        body="The circulation page says what happened, and whether another standard takes its place.",
        path=reverse("circulation", args=[seat.comparison.slug]),
    )


def _replace(seat: Seat, damaged: Standard, name: str) -> None:
    successor = seat.comparison.standards.filter(name=name).first()
    if successor and successor.replaces_id == damaged.pk:
        return
    if damaged.replacements.exists():
        raise InputError(Problem(f"{damaged} has been replaced already.", "replacement"))
    if successor and (successor == damaged or successor.replaces_id or damaged.replaces_id == successor.pk):
        raise InputError(Problem(f"{name} cannot replace {damaged}. Name another standard.", "replacement"))
    successor = successor or add_standard(actor=seat, name=name, loop=damaged.loop, description=damaged.description)
    if damaged.loop and not successor.loop and not successor.description:
        # So far only the protocol's points have named it.
        edit_standard(actor=seat, standard=successor, name=name, loop=damaged.loop, description=damaged.description)
        successor.refresh_from_db()
    revise(successor, {"replaces": damaged}, based_on=None)
    audit.record(seat, REPLACED, standard=damaged.name, replacement=name)
    _restate_points(seat, damaged.name, [damaged.name, name], reason=f"The standard {name} replaces {damaged}.")


def _restate_points(seat: Seat, old: str, new: Sequence[str], *, reason: str) -> None:
    """Give the points of one standard to others. A fixed protocol gets a new version by it."""
    points = [
        replace(
            point,
            standards=tuple(
                dict.fromkeys(name for each in point.standards for name in (new if each == old else [each]))
            ),
        )
        for point in current.protocol(seat.comparison).points
    ]
    edit_protocol(actor=seat, points=points, reason=reason)


def _free_name(seat: Seat, text: str, *, but: Standard | None = None) -> str:
    name = clean(required(text, "name", "Give the standard's name or serial number."))
    if ";" in name:
        raise InputError(Problem("A standard's name cannot hold a semicolon, which separates standards.", "name"))
    others = (each.name for each in seat.comparison.standards.all() if each != but)
    refuse_taken(name, others, place="name", what="standard")
    return name
