"""Writing, fixing, amending and acknowledging the protocol."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from django.urls import reverse
from django.utils import timezone

from comparisons import access, amendments, audit, current, names
from comparisons.access import Seat
from comparisons.actions import acting, status, uploads
from comparisons.actions.editing import changes_to, required, revise
from comparisons.actions.uploads import Upload
from comparisons.errors import Refused
from comparisons.models import Protocol, Status, Visit, to_json
from comparisons.notifying import notices
from evaluation.errors import InputError, Problem
from evaluation.hashing import hash_bytes, hash_json
from evaluation.inputs import Point

EDITED = audit.Event("protocol.edited", "edited the protocol")
FIXED = audit.Event("protocol.fixed", "fixed the protocol")
AMENDED = audit.Event("protocol.amended", "made version {version} of the protocol: {reason}")
ACKNOWLEDGED = audit.Event("protocol.acknowledged", "acknowledged version {version} of the protocol for {lab}")


def edit_protocol(
    *,
    actor: Seat,
    points: Sequence[Point] | None = None,
    attach: Sequence[Upload] = (),
    detach: Collection[int] = (),
    reason: str = "",
    affects_results: bool = False,
    based_on: int | None = None,
    **terms: object,
) -> Protocol:
    """Change what is given; `terms` are those of `amendments.TERMS`. A fixed protocol gets a new version.

    `affects_results` is the pilot's word that points with results may be dropped or described anew.
    """
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        protocol = current.protocol(seat.comparison)
        changes = changes_to(protocol, terms if points is None else terms | {"points_json": to_json(points)})
        attached = {(each.filename, each.file_id): each.pk for each in protocol.attachments.all()}
        kept = [file for file, pk in attached.items() if pk not in detach]
        added = [each for each in attach if (each.filename, hash_bytes(each.content)) not in kept]
        if not changes and not added and len(kept) == len(attached):
            return protocol
        old_points = protocol.points
        if protocol.fixed_at:
            protocol.pk = None  # saving now makes a new row
            changes |= {"version": protocol.version + 1, "fixed_at": timezone.now()}
            changes["reason"] = required(reason, "reason", "The protocol is fixed, so a change needs a reason.")
        revise(protocol, changes, based_on=based_on)
        protocol = current.protocol(seat.comparison)
        if protocol.points != old_points:
            _check_points(seat, protocol, old_points, affects_results=affects_results)
        protocol.attachments.all().delete()
        for filename, file_id in dict.fromkeys([*kept, *(uploads.keep(seat, each, place="attach") for each in added)]):
            protocol.attachments.create(filename=filename, file_id=file_id)
        if protocol.fixed_at:
            audit.record(seat, AMENDED, version=protocol.version, reason=protocol.reason, content=_hash(protocol))
            _announce(seat, protocol)
        else:
            audit.record(seat, EDITED)
        return protocol


def fix_protocol(*, actor: Seat, based_on: int | None = None) -> None:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        protocol = current.protocol(seat.comparison)
        if protocol.fixed_at:
            return
        if not protocol.points:
            raise Refused("The protocol has no points yet. Add them before you fix it.")
        revise(protocol, {"fixed_at": timezone.now()}, based_on=based_on)
        status.move(seat.comparison, Status.PROTOCOL_COMPLETE)
        audit.record(seat, FIXED, content=_hash(protocol))
        _announce(seat, protocol)
        if Visit.objects.filter(loop__comparison=seat.comparison, arrived_on__isnull=False).exists():
            status.note_measuring(seat)


def acknowledge(*, actor: Seat, version: int) -> None:
    """`version` is the one that was read."""
    with acting(actor) as seat:
        access.require(seat.takes_part)
        protocol = current.protocol(seat.comparison)
        if protocol.fixed_at is None:
            raise Refused("The pilot has not fixed the protocol yet.")
        if version != protocol.version:
            raise Refused(f"The protocol is now at version {protocol.version}. Read that one, and acknowledge it.")
        _, is_new = protocol.acknowledgements.get_or_create(laboratory=seat.laboratory, defaults={"user": seat.user})
        if is_new:
            audit.record(seat, ACKNOWLEDGED, laboratory=seat.laboratory, version=version)


def _announce(seat: Seat, protocol: Protocol) -> None:
    """The author's laboratory needs no asking."""
    protocol.acknowledgements.get_or_create(laboratory=seat.laboratory, defaults={"user": seat.user})
    authors = notices.people_of(seat.laboratory) if seat.laboratory else []
    notices.notify(
        [person for person in notices.participants(seat.comparison) if person not in authors],
        comparison=seat.comparison,
        key=f"protocol:{protocol.version}",
        subject="the protocol is fixed" if protocol.version == 1 else "the protocol has changed",
        body=f"Please read version {protocol.version} of the protocol and acknowledge it for your laboratory.",
        path=reverse("protocol", args=[seat.comparison.slug]),
    )


def _hash(protocol: Protocol) -> str:
    terms = {term: str(getattr(protocol, term)) for term in amendments.TERMS}
    return hash_json(
        [protocol.points_json, terms, [[each.filename, each.file_id] for each in protocol.attachments.all()]]
    )


def _check_points(seat: Seat, new: Protocol, old: Sequence[Point], *, affects_results: bool) -> None:
    comparison = seat.comparison
    faults = list(_faults(seat, new, old))
    meanings = {
        point.name: point
        for each in comparison.protocols.exclude(pk=new.pk).order_by("version")
        for point in each.points
    }
    reported = names.reported(comparison)
    with_results = {result.point for result in reported} & meanings.keys()
    for point in new.points:
        if point.name in with_results and _reads_differently(meanings[point.name], point):
            faults.append(
                f"Results have been reported for {point.name}, so its unit and nominal value must stay. "
                "Add a point with another name instead."
            )
    before, after = ({point.name: point for point in points} for points in (old, new.points))
    affected = {name for name in with_results if _stands_differently(before.get(name), after.get(name))}
    affected |= {
        result.point
        for result in reported
        if result.standard
        and _has(before.get(result.point), result.standard) > _has(after.get(result.point), result.standard)
    }
    listed = ", ".join(sorted(affected))
    if affected and comparison.is_disclosed:
        faults.append(
            f"Draft A has shown the results for {listed}. Only an agreed request can change or withdraw them."
        )
    if faults:
        raise InputError(*(Problem(fault, "points") for fault in faults))
    if affected and not affects_results:
        message = (
            f"Results have been reported for {listed}. They count only while a point has exactly that name, "
            "and are read as its measurand, on its standards. Tick this box if that is what you intend."
        )
        raise InputError(Problem(message, "affects_results"))


def _faults(seat: Seat, new: Protocol, old: Sequence[Point]) -> Iterator[str]:
    counts = Counter(point.name for point in new.points)
    if new.fixed_at and not counts:
        yield "A fixed protocol needs at least one point."
    yield from (
        f"Two points are named {name}. Tell them apart, as by “up” and “down”."
        for name, count in counts.items()
        if count > 1
    )
    if dropped := {point.name for point in old} - counts.keys():
        for name in sorted(dropped & names.planned(seat, "point")):
            yield f"The evaluation plan names {name}. Take it out of the plan first."


def _reads_differently(old: Point, new: Point) -> bool:
    """A nominal value, or its unit, may still be filled in."""
    return (
        old.unit != new.unit or old.nominal not in (None, new.nominal) or old.nominal_unit not in ("", new.nominal_unit)
    )


def _stands_differently(old: Point | None, new: Point | None) -> bool:
    if old is None or new is None:
        return old != new
    return old.measurand not in ("", new.measurand)


def _has(point: Point | None, standard: str) -> bool:
    return point is not None and (not point.standards or standard in point.standards)
