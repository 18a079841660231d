"""The circulation at a glance, and each laboratory's calendar file."""

import csv
import io

from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from comparisons import access
from comparisons.access import Seat
from comparisons.circulation import calendars, whereabouts
from comparisons.circulation.timeline import timeline
from comparisons.models import Status
from comparisons.views.base import download, page, seated


@seated
def circulation(request: HttpRequest, seat: Seat) -> HttpResponse:
    comparison, today = seat.comparison, timezone.localdate()
    journeys = whereabouts.journeys([comparison])[comparison.pk]
    laboratories = list(comparison.laboratories.all())
    visited = {visit.laboratory_id for journey in journeys for visit in journey.visits}
    is_running = comparison.is_circulating or comparison.status == Status.PLANNED
    return page(
        request,
        seat,
        "circulation/circulation.html",
        journeys=[(journey, timeline(journey, today=today, is_running=is_running)) for journey in journeys],
        conflicts=whereabouts.conflicts(comparison, journeys, laboratories, today=today) if seat.is_pilot else [],
        standards=comparison.standards.select_related("loop", "replaces"),
        calendars=[each for each in laboratories if each.pk in visited and seat.is_pilot],
        own_calendar=seat.laboratory and seat.laboratory.pk in visited,
        may_edit=seat.is_pilot and not comparison.is_closed,
    )


@seated
def calendar(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    laboratory = access.laboratory(seat, pk)
    access.require(seat.is_pilot or seat.speaks_for(laboratory))
    filename = f"{seat.comparison} {laboratory}.ics".replace("/", "-")
    return download(calendars.calendar(laboratory), filename, "text/calendar; charset=utf-8")


@seated
def table(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    """With the columns of a folder's circulation.csv."""
    loop = access.loop(seat, pk)
    text = io.StringIO()
    rows = csv.writer(text)
    rows.writerow(["lab", "loop", "planned_arrival", "planned_departure", "arrived", "departed"])
    for visit in access.visits(seat).filter(loop=loop):
        names = [_as_text(visit.laboratory.acronym), _as_text(loop.name)]
        planned = [visit.planned_arrival, visit.planned_departure]
        rows.writerow([*names, *planned, visit.iso(visit.arrived_on), visit.iso(visit.departed_on)])
    return download(text.getvalue().encode("utf-8-sig"), "circulation.csv", "text/csv; charset=utf-8")


def _as_text(name: str) -> str:
    """A spreadsheet would take some names for formulas."""
    return f"'{name}" if name.startswith(("=", "+", "-", "@")) else name
