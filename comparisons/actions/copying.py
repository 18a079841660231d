"""Starting a comparison from the set-up of another."""

from typing import Any

from django.db import transaction
from msgspec.structs import replace

from comparisons import access, amendments, current
from comparisons.access import Seat
from comparisons.actions.comparisons import create_comparison, created_before
from comparisons.actions.laboratories import list_laboratories
from comparisons.actions.loops import add_loop
from comparisons.actions.protocol import edit_protocol
from comparisons.actions.standards import add_standard
from comparisons.actions.uploads import Upload
from comparisons.models import Comparison, Laboratory


def copy_comparison(*, actor: Seat, once: str = "", **details: Any) -> Comparison:
    """Protocol, laboratories, loops and sound standards, and the last plan written before any result was seen.

    `details` are those of `create_comparison`. People, dates and results stay behind.
    """
    with transaction.atomic():
        source = access.seat(actor.user, actor.comparison.slug)
        access.require(source.is_pilot)
        if earlier := created_before(actor.user, once):
            return earlier
        uninformed = source.comparison.plans.filter(informed=False).order_by("version").last()
        comparison = create_comparison(
            actor=actor.user, plan=uninformed.plan if uninformed else None, once=once, **details
        )
        seat = access.seat(actor.user, comparison.slug)
        list_laboratories(actor=seat, rows=[_row(each, seat) for each in source.comparison.laboratories.all()])
        loops = {
            each.pk: add_loop(actor=seat, name=each.name, shape=each.shape) for each in source.comparison.loops.all()
        }
        sound = source.comparison.standards.filter(damage="")
        for standard in sound:
            loop = loops[standard.loop_id] if standard.loop_id else None
            add_standard(actor=seat, name=standard.name, loop=loop, description=standard.description)
        protocol = current.protocol(source.comparison)
        names = {standard.name for standard in sound}
        edit_protocol(
            actor=seat,
            points=[
                replace(each, standards=tuple(filter(names.__contains__, each.standards))) for each in protocol.points
            ],
            attach=[Upload(each.filename, each.file.read()) for each in protocol.attachments.all()],
            **{term: getattr(protocol, term) for term in amendments.TERMS if term != "report_by"},
        )
        return comparison


def _row(laboratory: Laboratory, seat: Seat) -> dict[str, str]:
    row = {name: getattr(laboratory, name) for name in ("acronym", "name", "country", "region", "signatory")}
    if laboratory.acronym.casefold() != str(seat.laboratory).casefold():
        row["role"] = Laboratory.Role.PARTICIPANT if laboratory.role == Laboratory.Role.PILOT else laboratory.role
    return row
