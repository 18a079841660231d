"""One visit: what is known of it, its arrival and departure, and changes to it."""

from datetime import date
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone

from comparisons import access, current
from comparisons.access import Seat
from comparisons.actions import loops, visits
from comparisons.circulation import schedule
from comparisons.forms.visits import Arrival, Delay, Departure, EditVisit
from comparisons.models import Visit
from comparisons.results import deadlines
from comparisons.views.base import download, errors_on, page, posted, seated
from comparisons.views.editing import form_page, path_to, previewed


@seated
def show(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    visit = _own(seat, pk)
    protocol = current.protocol(seat.comparison)
    following = access.visits(seat).filter(loop=visit.loop, position__gt=visit.position).first()
    due = deadlines.due_after(visit, protocol)
    return page(request, seat, "circulation/visit.html", visit=visit, following=following, due=due, protocol=protocol)


@seated
def arrival(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    visit = _own(seat, pk)

    def confirm(*, arrived_on: date, **values: Any) -> None:
        visits.confirm_arrival(visit=visit, on=arrived_on, **values)

    return form_page(
        request,
        seat,
        confirm,
        Arrival(visit, **posted(request)),
        heading=f"Arrival at {visit.laboratory}",
        lead="Inspect the standard before you measure. The pilot is told that it has arrived.",
        button="Confirm the arrival",
        done="The arrival is confirmed.",
        back=path_to(seat, "visit", pk),
    )


@seated
def departure(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    visit = _own(seat, pk)

    def confirm(*, departed_on: date, **values: Any) -> None:
        visits.confirm_departure(visit=visit, on=departed_on, **values)

    return form_page(
        request,
        seat,
        confirm,
        Departure(visit, **posted(request)),
        heading=f"Departure from {visit.laboratory}",
        lead="The pilot and the next laboratory are told that the standard is on its way.",
        button="Confirm the departure",
        done="The departure is confirmed.",
        back=path_to(seat, "visit", pk),
    )


@seated
def photo(request: HttpRequest, seat: Seat, pk: int, photo: int) -> HttpResponse:
    found = get_object_or_404(_own(seat, pk).photos, pk=photo)
    return download(found.file.read(), found.filename)


@seated
def edit(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    visit = _as_pilot(seat, pk)
    return form_page(
        request,
        seat,
        partial(loops.edit_visit, visit=visit),
        EditVisit(visit, **posted(request)),
        template="circulation/removable.html",
        heading=f"Edit the visit of {visit}",
        lead="This changes one visit. To move the later ones too, record a delay instead.",
        remove=path_to(seat, "remove-visit", pk),
        button="Save",
        done="Saved.",
        back=path_to(seat, "circulation"),
    )


@seated
def remove(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    visit = _as_pilot(seat, pk)
    return form_page(
        request,
        seat,
        partial(loops.remove_visit, visit=visit),
        heading=f"Remove the visit of {visit}",
        lead="The other visits keep their dates, and the laboratory still takes part.",
        button="Remove the visit",
        done="The visit is removed.",
        back=path_to(seat, "circulation"),
    )


@seated
def delay(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    visit = _as_pilot(seat, pk)
    missed = visit.planned_departure if visit.arrived_on else visit.planned_arrival
    late_by = (timezone.localdate() - missed).days if missed and not visit.departed_on else 0
    form = Delay(visit.loop, **posted(request), initial={"days": late_by if late_by > 0 else None})
    shifts, preview = [], ""
    if form.is_valid():
        with errors_on(form):
            of_loop = list(access.visits(seat).filter(loop=visit.loop))
            shifts = schedule.shifts(of_loop, delayed=visit, days=form.cleaned_data["days"])
            preview, is_confirmed = previewed(request, form)
            if is_confirmed or not shifts:
                loops.delay(actor=seat, visit=visit, **form.cleaned_data)
                messages.success(request, "The visits are moved, and their laboratories are told.")
                return redirect(path_to(seat, "circulation"))
    return page(request, seat, "circulation/delay.html", form=form, visit=visit, shifts=shifts, preview=preview)


def _own(seat: Seat, pk: int) -> Visit:
    visit = access.visit(seat, pk)
    access.require(access.sees_notes(seat, visit))
    return visit


def _as_pilot(seat: Seat, pk: int) -> Visit:
    access.require(seat.is_pilot)
    return access.visit(seat, pk)
