"""A standard's arrival and departure, confirmed by the laboratory or by the pilot for it."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.urls import reverse
from django.utils import timezone

from comparisons import access, audit
from comparisons.access import Seat
from comparisons.actions import acting, status, uploads
from comparisons.actions.editing import changes_to, field_names, revise
from comparisons.actions.uploads import Upload
from comparisons.circulation import schedule
from comparisons.errors import Refused
from comparisons.models import Audience, Status, Visit
from comparisons.models.circulation import day_in_words
from comparisons.notifying import notices
from evaluation.errors import InputError, Problem
from evaluation.hashing import hash_bytes
from evaluation.typography import quoted

# What was said of the standard's condition stays out of the entries that every member reads: it may quote a reading.
ARRIVED = audit.Event("visit.arrived", "recorded the arrival at {lab} on {day}, in {loop}")
DEPARTED = audit.Event("visit.departed", "recorded the departure from {lab} on {day}, in {loop}")
REWORDED = audit.Event("visit.reworded", "replaced the {field} at {lab}, which had read: {text}", Audience.LABORATORY)

_REMARKS = ("arrival_condition", "departure_condition", "customs_notes")
_SIGNATURES = (b"\xff\xd8\xff", b"\x89PNG", b"GIF8", b"II*\0", b"MM\0*", b"%PDF")


def confirm_arrival(
    *,
    actor: Seat,
    visit: Visit,
    on: date,
    condition: str = "",
    is_damaged: bool = False,
    customs_notes: str | None = None,
    photos: Sequence[Upload] = (),
    based_on: int | None = None,
) -> None:
    """Again, it corrects what was said."""
    with acting(actor) as seat:
        visit = _own_visit(seat, visit)
        values = {
            "arrived_on": on,
            "arrival_condition": condition,
            "damage_seen": is_damaged,
            "customs_notes": customs_notes,
        }
        if _store(seat, visit, values, photos, based_on=based_on):
            _record(seat, ARRIVED, visit, on)
            _tell_pilots(seat, visit, "arrived at", on)


def confirm_departure(
    *,
    actor: Seat,
    visit: Visit,
    on: date,
    arrived_on: date | None = None,
    condition: str = "",
    is_damaged: bool = False,
    customs_notes: str | None = None,
    photos: Sequence[Upload] = (),
    based_on: int | None = None,
) -> None:
    """`arrived_on` is for an arrival that was never confirmed."""
    with acting(actor) as seat:
        visit = _own_visit(seat, visit)
        had_arrived = visit.arrived_on is not None
        values = {
            "arrived_on": visit.arrived_on or arrived_on,
            "departed_on": on,
            "departure_condition": condition,
            "damage_seen": is_damaged or visit.damage_seen,
            "customs_notes": customs_notes,
        }
        if _store(seat, visit, values, photos, based_on=based_on):
            if not had_arrived:
                _record(seat, ARRIVED, visit, visit.start)
            _record(seat, DEPARTED, visit, on)
            _tell_pilots(seat, visit, "left", on)
            _tell_next(seat, visit, on)


def _own_visit(seat: Seat, visit: Visit) -> Visit:
    visit = access.visit(seat, visit.pk)
    access.require(access.sees_notes(seat, visit))
    if seat.comparison.status == Status.PLANNED:
        raise Refused("The pilot has to fix the protocol before a standard travels.")
    return visit


def _store(
    seat: Seat, visit: Visit, values: Mapping[str, object], photos: Sequence[Upload], *, based_on: int | None
) -> bool:
    changes = changes_to(visit, {name: value for name, value in values.items() if value is not None})
    known = set(visit.photos.values_list("file_id", flat=True))
    new_photos = [photo for photo in photos if hash_bytes(photo.content) not in known]
    if not changes and not new_photos:
        return False
    if changes.keys() & {"arrived_on", "departed_on"}:
        changes["month_only"] = False
    for name, value in changes.items():
        if name in _REMARKS and (text := getattr(visit, name)):
            audit.record(seat, REWORDED, laboratory=visit.laboratory, field=field_names([name]), text=text)
        setattr(visit, name, value)
    schedule.check_dates(visit, today=timezone.localdate())
    revise(visit, changes, based_on=based_on)
    for photo in new_photos:
        if not _is_picture(photo.content):
            raise InputError(Problem(f"{quoted(photo.filename)} is neither a photo nor a PDF file.", "photos"))
        filename, file_id = uploads.keep(seat, photo, place="photos")
        visit.photos.create(filename=filename, file_id=file_id)
    status.note_measuring(seat)
    return True


def _is_picture(content: bytes) -> bool:
    """WebP, and the HEIC of phones, carry their mark a few bytes in."""
    return content.startswith(_SIGNATURES) or content[8:12] == b"WEBP" or content[4:8] == b"ftyp"


def _record(seat: Seat, event: audit.Event, visit: Visit, day: date) -> None:
    audit.record(seat, event, laboratory=visit.laboratory, day=day_in_words(day), loop=visit.loop.in_words)


def _tell_pilots(seat: Seat, visit: Visit, verb: str, day: date) -> None:
    notices.notify(
        [person for person in notices.pilots(seat.comparison) if person != seat.user],
        comparison=seat.comparison,
        key=f"visit:{visit.pk}:{verb}:{visit.damage_seen}",
        subject=f"{visit.laboratory} reports damage"
        if visit.damage_seen
        else f"the standard has {verb} {visit.laboratory}",
        body=f"The standard of {visit.loop.in_words} {verb} {visit.laboratory} on {day_in_words(day)}.",
        path=reverse("visit", args=[seat.comparison.slug, visit.pk]),
    )


def _tell_next(seat: Seat, visit: Visit, day: date) -> None:
    following = visit.loop.visits.filter(position__gt=visit.position, laboratory__withdrawn_at=None).first()
    if following and following.arrived_on is None:
        notices.notify(
            notices.people_of(following.laboratory),
            comparison=seat.comparison,
            key=f"on-its-way:{following.pk}",
            subject="the standard is on its way",
            body=f"The standard left {visit.laboratory} for {following.laboratory} on {day_in_words(day)}. "
            "Please inspect it when it comes, and confirm its arrival.",
            path=reverse("arrival", args=[seat.comparison.slug, following.pk]),
        )
