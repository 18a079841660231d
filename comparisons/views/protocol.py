"""The protocol and its versions."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from comparisons import access, amendments, current
from comparisons.access import Seat
from comparisons.actions import protocol as actions
from comparisons.actions.standards import add_standard
from comparisons.forms.protocol import Acknowledge, FixProtocol, ProtocolForm
from comparisons.results import deadlines
from comparisons.views.base import download, page, posted, seated
from comparisons.views.editing import form_page, path_to
from evaluation.inputs import Point
from evaluation.rounding import format_exact
from evaluation.units import is_unit


@seated
def show(request: HttpRequest, seat: Seat, version: int | None = None) -> HttpResponse:
    newest = current.protocol(seat.comparison)
    protocol = newest if version is None else get_object_or_404(seat.comparison.protocols, version=version)
    before = seat.comparison.protocols.filter(version=protocol.version - 1).first()
    acknowledged = {each.laboratory_id: each for each in protocol.acknowledgements.select_related("user")}
    return page(
        request,
        seat,
        "protocol/protocol.html",
        protocol=protocol,
        is_newest=protocol == newest,
        may_edit=seat.is_pilot and protocol == newest and not seat.comparison.is_closed,
        points=_points_table(protocol.points),
        differences=amendments.differences(before, protocol) if before else [],
        versions=seat.comparison.protocols.order_by("-version").only("comparison", "version", "fixed_at", "reason"),
        own_acknowledgement=seat.laboratory and acknowledged.get(seat.laboratory.pk),
        awaited=[
            each for each in seat.comparison.laboratories.all() if each.takes_part and each.pk not in acknowledged
        ],
    )


@seated
def edit(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    protocol = current.protocol(seat.comparison)

    def edit_with_standards(*, points: list[Point] | None, **values: Any) -> None:
        listed = set(seat.comparison.standards.values_list("name", flat=True))
        new = dict.fromkeys(name for point in points or () for name in point.standards if name not in listed)
        with transaction.atomic():
            actions.edit_protocol(points=points, **values)
            for name in new:
                add_standard(actor=seat, name=name)
        if new:
            messages.info(request, f"These standards were new, and are now listed under Circulation: {', '.join(new)}.")
        for doubt in _doubts(points or ()):
            messages.warning(request, doubt)

    lead = "Until you fix the protocol you can change it freely."
    if protocol.fixed_at:
        lead = f"Saving makes version {protocol.version + 1}. Every laboratory is told, and acknowledges it again."
    return form_page(
        request,
        seat,
        edit_with_standards,
        ProtocolForm(protocol, **posted(request)),
        template="protocol/edit.html",
        heading="Change the protocol" if protocol.fixed_at else "Edit the protocol",
        lead=lead,
        button="Save as a new version" if protocol.fixed_at else "Save",
        done="The protocol is saved.",
        back=path_to(seat, "protocol"),
    )


@seated
def fix(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    protocol = current.protocol(seat.comparison)
    if protocol.fixed_at:
        return redirect(path_to(seat, "protocol"))
    return form_page(
        request,
        seat,
        actions.fix_protocol,
        FixProtocol(protocol, **posted(request)),
        template="protocol/fix.html",
        heading="Fix the protocol",
        protocol=protocol,
        button="Fix the protocol",
        done="The protocol is fixed.",
        back=seat.comparison.get_absolute_url(),
    )


@seated
@require_POST
def acknowledge(request: HttpRequest, seat: Seat) -> HttpResponse:
    """A laboratory that could report now is taken straight there."""
    access.require(seat.takes_part)
    form = Acknowledge(request.POST)
    if not form.is_valid():
        return redirect(path_to(seat, "protocol"))
    actions.acknowledge(actor=seat, **form.cleaned_data)
    messages.success(request, "You have acknowledged the protocol.")
    owed = deadlines.owed([seat.comparison])[seat.comparison.pk]
    can_report = any(each.has_begun and seat.speaks_for(each.laboratory) for each in owed)
    return redirect(path_to(seat, "submit" if can_report else "comparison"))


@seated
def attachment(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    attached = access.attachment(seat, pk)
    return download(attached.file.read(), attached.filename)


def _points_table(points: Sequence[Point]) -> dict[str, Any]:
    """Without the columns that are empty."""

    def amount(number: Any, unit: str, sign: str = "") -> str:
        return "" if number is None else f"{sign}{format_exact(number)} {'' if unit == '1' else unit}".strip()

    columns = [
        ("Measurand", "", [point.measurand for point in points]),
        ("Nominal value", "number", [amount(point.nominal, point.nominal_unit) for point in points]),
        ("Unit of the result", "", [point.unit for point in points]),
        ("Tolerance", "number", [amount(point.tolerance, point.unit, "±") for point in points]),
        ("Standards", "", [", ".join(point.standards) for point in points]),
    ]
    used = [column for column in columns if any(column[2])]
    rows = [(point.name, [(kind, cells[row]) for _, kind, cells in used]) for row, point in enumerate(points)]
    return {"headings": [(heading, kind) for heading, kind, _ in used], "rows": rows}


def _doubts(points: Sequence[Point]) -> Iterator[str]:
    if unknown := sorted(unit for unit in {point.unit for point in points} if unit and not is_unit(unit)):
        yield (
            f"kcpilot cannot convert to {', '.join(unknown)}, so results must come in exactly that unit. "
            "Check its spelling: mPa is not MPa."
        )
