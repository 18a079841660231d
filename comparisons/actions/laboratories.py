"""Laboratories joining, changing and leaving a comparison."""

from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime, time
from typing import Any

from django.db.models import ProtectedError
from django.urls import reverse
from django.utils import timezone

from comparisons import access, audit, current, names
from comparisons.access import Seat
from comparisons.actions import acting
from comparisons.actions.changes import settle_requests
from comparisons.actions.editing import changes_to, field_names, refuse_taken, required, revise, save
from comparisons.errors import Refused
from comparisons.models import Audience, Laboratory, Role, Status
from comparisons.notifying import notices
from evaluation.errors import InputError, Problem
from evaluation.typography import clean

ADDED = audit.Event("laboratory.added", "added the laboratory {lab}")
JOINED_LATE = audit.Event("laboratory.joined_late", "added the laboratory {lab}, after the measurements had begun")
EDITED = audit.Event("laboratory.edited", "changed the {changes} of {lab}")
RENAMED = audit.Event("laboratory.renamed", "renamed {old} to {lab}")
ROLE_CHANGED = audit.Event("laboratory.role_changed", "changed the role of {lab} to {role}")
MEASURES = audit.Event("laboratory.measures", "declared that {lab} {does} measure")
REMOVED = audit.Event("laboratory.removed", "removed the laboratory {lab}")
WITHDREW = audit.Event("laboratory.withdrew", "recorded that {lab} has withdrawn")
REINSTATED = audit.Event("laboratory.reinstated", "recorded that {lab} takes part again")
REASON_DROPPED = audit.Event(
    "laboratory.withdrawal_undone", "undid the withdrawal of {lab}, whose reason was: {reason}", Audience.LABORATORY
)
WAIVED = audit.Event("laboratory.budget_waived", "waived the uncertainty budget of {lab}")
WAIVER_ENDED = audit.Event("laboratory.budget_required", "required an uncertainty budget of {lab} again")

_NO_LONGER_BLIND = "Draft A has shown everyone's results, so no laboratory can begin to take part now."


def add_laboratory(*, actor: Seat, acronym: str, role: str = Laboratory.Role.PARTICIPANT, **details: Any) -> Laboratory:
    """`details` are name, country, region, signatory, contact and measures."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        laboratory = Laboratory(comparison=seat.comparison, acronym=_free_acronym(seat, acronym), role=role, **details)
        if role == Laboratory.Role.PILOT:
            raise InputError(Problem(f"{laboratory} cannot be a second pilot laboratory. Make it a co-pilot.", "role"))
        if laboratory.takes_part and seat.comparison.is_disclosed:
            raise Refused(_NO_LONGER_BLIND)
        save(laboratory)
        is_late = laboratory.takes_part and seat.comparison.status in (Status.IN_PROGRESS, Status.MEASURED)
        # Named, not referred to: a laboratory added by mistake can then be removed.
        audit.record(seat, JOINED_LATE if is_late else ADDED, lab=laboratory.acronym)
        return laboratory


def list_laboratories(*, actor: Seat, rows: Sequence[Mapping[str, Any]]) -> None:
    """Add all or none. A row for a laboratory that is there already changes the details that it gives."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        listed = {each.acronym.casefold(): each for each in seat.comparison.laboratories.all()}
        for row in rows:
            if laboratory := listed.get(clean(row["acronym"]).casefold()):
                if row.get("role") == Laboratory.Role.PILOT != laboratory.role:
                    raise InputError(f"{laboratory} cannot be a second pilot laboratory. Make it a co-pilot.")
                edit_laboratory(actor=seat, laboratory=laboratory, **{**row, "acronym": laboratory.acronym})
            else:
                add_laboratory(actor=seat, **row)


def edit_laboratory(*, actor: Seat, laboratory: Laboratory, based_on: int | None = None, **details: Any) -> None:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        laboratory = access.laboratory(seat, laboratory.pk)
        old_acronym = laboratory.acronym
        if "acronym" in details:
            details["acronym"] = _free_acronym(seat, details["acronym"], but=laboratory)
        changes = changes_to(laboratory, details)
        if not changes:
            return
        if "acronym" in changes:
            names.refuse_if_planned(seat, "lab", old_acronym, label=old_acronym)
        if "measures" in changes:
            _check_measuring(seat, laboratory, measures=details["measures"])
        if "role" in changes:
            _change_role(seat, laboratory, details["role"])
        revise(laboratory, changes, based_on=based_on)
        if "acronym" in changes:
            audit.record(seat, RENAMED, lab=laboratory.acronym, old=old_acronym)
        if "measures" in changes:
            audit.record(seat, MEASURES, lab=laboratory.acronym, does="does" if laboratory.measures else "does not")
            if laboratory.leads and not laboratory.measures:
                _tell_of_sight(seat, laboratory)
        if others := [name for name in changes if name not in ("acronym", "measures", "role")]:
            audit.record(seat, EDITED, lab=laboratory.acronym, changes=field_names(others))


def remove_laboratory(*, actor: Seat, laboratory: Laboratory) -> None:
    """For one that was added by mistake."""
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        laboratory = access.laboratory(seat, laboratory.pk)
        names.refuse_if_planned(seat, "lab", laboratory.acronym, label=laboratory.acronym)
        try:
            laboratory.delete()
        except ProtectedError:
            raise Refused(
                f"{laboratory} has visits, people or a history here. Record its withdrawal instead."
            ) from None
        audit.record(seat, REMOVED, lab=laboratory.acronym)


def withdraw(*, actor: Seat, laboratory: Laboratory, reason: str, on: date | None = None) -> None:
    """Its results stay on record and no longer count, and its later visits are dropped."""
    with acting(actor) as seat:
        access.require(seat.is_pilot or seat.speaks_for(laboratory))
        laboratory = access.laboratory(seat, laboratory.pk)
        if laboratory.withdrawn_at:
            return
        if laboratory.role == Laboratory.Role.PILOT:
            raise Refused("The pilot laboratory cannot withdraw. Hand the comparison over, or abandon it.")
        if seat.comparison.is_disclosed and current.results(seat.comparison, laboratories=[laboratory]):
            raise Refused(
                "Draft A has shown this laboratory's results, so withdrawing them needs every participant's "
                "agreement. Ask for that under Results first."
            )
        if on and (on - timezone.localdate()).days > 1:
            raise InputError(Problem("This day has not come yet.", "on"))
        when = datetime.combine(on, time(12), UTC) if on else timezone.now()
        revise(laboratory, {"withdrawn_at": when, "withdrawal_reason": required(reason, "reason")}, based_on=None)
        _seat_people_as(laboratory, Role.PARTICIPANT)
        laboratory.visits.filter(arrived_on=None, planned_arrival__gt=when.date()).delete()
        entry = audit.record(seat, WITHDREW, laboratory=laboratory)
        settle_requests(seat)
        notices.notify(
            {*notices.pilots(seat.comparison), *notices.people_of(laboratory)} - {seat.user},
            comparison=seat.comparison,
            key=f"withdrawal:{entry.number}",
            subject=f"{laboratory} has withdrawn",
            body="Its results no longer count, and its later visits have been taken out of the schedule.",
            path=reverse("participants", args=[seat.comparison.slug]),
        )


def reinstate(*, actor: Seat, laboratory: Laboratory) -> None:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        laboratory = access.laboratory(seat, laboratory.pk)
        if laboratory.withdrawn_at is None:
            return
        if seat.comparison.is_disclosed:
            raise Refused(_NO_LONGER_BLIND)
        audit.record(seat, REASON_DROPPED, laboratory=laboratory, reason=laboratory.withdrawal_reason)
        revise(laboratory, {"withdrawn_at": None, "withdrawal_reason": ""}, based_on=None)
        audit.record(seat, REINSTATED, laboratory=laboratory)


def waive_budget(*, actor: Seat, laboratory: Laboratory, reason: str) -> None:
    _set_waiver(actor, laboratory, required(reason, "reason"))


def require_budget(*, actor: Seat, laboratory: Laboratory) -> None:
    _set_waiver(actor, laboratory, "")


def _set_waiver(actor: Seat, laboratory: Laboratory, reason: str) -> None:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        laboratory = access.laboratory(seat, laboratory.pk)
        if changes := changes_to(laboratory, {"budget_waiver": reason}):
            revise(laboratory, changes, based_on=None)
            audit.record(seat, WAIVED if reason else WAIVER_ENDED, laboratory=laboratory, reason=reason)


def _free_acronym(seat: Seat, text: str, *, but: Laboratory | None = None) -> str:
    acronym = clean(required(text, "acronym", "Give the laboratory's acronym."))
    others = (each.acronym for each in seat.comparison.laboratories.all() if each != but)
    refuse_taken(acronym, others, place="acronym", what="laboratory")
    return acronym


def _check_measuring(seat: Seat, laboratory: Laboratory, *, measures: bool) -> None:
    """Pilots who do not measure see every value, so they cannot take up measuring afterwards."""
    if not measures and laboratory.submissions.exists():
        raise Refused(f"{laboratory} has reported results, so it does measure.")
    has_seen_values = laboratory.leads and seat.comparison.submissions.exists()
    if measures and has_seen_values and current.protocol(seat.comparison).pilot_is_blind:
        raise Refused(
            f"{laboratory} could see the results of others, so its own would not be blind as the protocol asks."
        )


def _tell_of_sight(seat: Seat, laboratory: Laboratory) -> None:
    notices.notify(
        [person for person in notices.participants(seat.comparison) if person != seat.user],
        comparison=seat.comparison,
        key=f"sighted:{laboratory.pk}:{laboratory.revision}",
        subject=f"{laboratory} will not measure",
        body=f"As a {laboratory.role} with no results of its own to report, it now sees every laboratory's.",
        path=reverse("participants", args=[seat.comparison.slug]),
    )


def _change_role(seat: Seat, laboratory: Laboratory, role: str) -> None:
    if laboratory.role == Laboratory.Role.PILOT:
        raise Refused("A comparison needs its pilot laboratory. To hand it over, make another laboratory the pilot.")
    if laboratory.withdrawn_at:
        raise Refused(f"{laboratory} has withdrawn, so its role stays as it is.")
    if laboratory.role == Laboratory.Role.LINKED and seat.comparison.is_disclosed:
        raise Refused(_NO_LONGER_BLIND)
    if role == Laboratory.Role.LINKED and (laboratory.submissions.exists() or notices.people_of(laboratory)):
        raise Refused(f"{laboratory} has people or results in this comparison, so it is not linked from another.")
    audit.record(seat, ROLE_CHANGED, lab=laboratory.acronym, role=role)
    if role == Laboratory.Role.PILOT:
        _hand_over(seat, laboratory)
    _seat_people_as(laboratory, Role.PARTICIPANT if role == Laboratory.Role.LINKED else Role(role))


def _hand_over(seat: Seat, successor: Laboratory) -> None:
    if not notices.people_of(successor):
        raise Refused(f"Nobody of {successor} has joined yet. Invite its people before you hand over.")
    if seat.comparison.submissions.exists():
        raise Refused(
            "The evaluation reads stability and drift from the pilot's results, so the pilot laboratory stays once "
            f"results are in. Make {successor} a co-pilot: it can then do all that a pilot does."
        )
    former = seat.comparison.laboratories.get(role=Laboratory.Role.PILOT)
    revise(former, {"role": Laboratory.Role.CO_PILOT}, based_on=None)
    former.members.filter(ended_at=None, role=Role.PILOT).update(role=Role.CO_PILOT)
    former.invitations.filter(accepted_at=None, role=Role.PILOT).update(role=Role.CO_PILOT)
    audit.record(seat, ROLE_CHANGED, lab=former.acronym, role=former.role)


def _seat_people_as(laboratory: Laboratory, role: Role) -> None:
    if role == Role.PARTICIPANT:
        # Links that its people made as pilots would otherwise give them another laboratory's seat, or their own back.
        people = laboratory.members.filter(ended_at=None).values("user")
        issued = laboratory.comparison.invitations.filter(invited_by__in=people, accepted_at=None, revoked_at=None)
        issued.exclude(laboratory=laboratory).update(revoked_at=timezone.now())
    laboratory.members.filter(ended_at=None).update(role=role)
    laboratory.invitations.filter(accepted_at=None).update(role=role)
