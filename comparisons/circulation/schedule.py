"""Working out a loop's schedule, and what is amiss in one. Nothing here writes."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from comparisons.models import Laboratory, Loop, Visit
from evaluation.errors import InputError, Problem

EARLIEST, LATEST = date(1900, 1, 1), date(2200, 1, 1)


@dataclass(frozen=True)
class Shift:
    visit: Visit
    arrival: date
    departure: date


def route(order: Sequence[Laboratory], *, pilot: Laboratory, shape: str, petal: int = 3) -> list[Laboratory]:
    """The laboratories in turn, with the pilot first, last, and between them as often as the shape asks."""
    between_checks = {Loop.Shape.STAR: 1, Loop.Shape.PETAL: petal}.get(Loop.Shape(shape))
    stops = [pilot]
    since_check = 0
    for laboratory in order:
        if laboratory != stops[-1]:
            stops.append(laboratory)
            since_check = 0 if laboratory == pilot else since_check + 1
        if since_check == between_checks:
            stops.append(pilot)
            since_check = 0
    return stops if stops[-1] == pilot else [*stops, pilot]


def generate(stops: Sequence[Laboratory], *, start: date, days_to_measure: int, days_in_transit: int) -> list[Visit]:
    """Unsaved visits, one after the other."""
    step = days_to_measure + days_in_transit
    if step * len(stops) > (LATEST - start).days:
        raise InputError(f"This schedule would run past the year {LATEST.year}.")
    arrivals = (start + timedelta(days=step * number) for number in range(len(stops)))
    return [
        Visit(laboratory=stop, planned_arrival=arrival, planned_departure=arrival + timedelta(days=days_to_measure))
        for stop, arrival in zip(stops, arrivals, strict=True)
    ]


def shifts(visits: Sequence[Visit], *, delayed: Visit, days: int) -> list[Shift]:
    """What a delay moves: the visit itself, and each later one of its loop. What has happened stays."""
    later = timedelta(days=days)
    moved = []
    for visit in visits[visits.index(delayed) :]:
        if visit.departed_on is None and visit.planned_arrival and visit.planned_departure:
            arrival = visit.planned_arrival if visit.arrived_on else visit.planned_arrival + later
            moved.append(Shift(visit, arrival, visit.planned_departure + later))
    return moved


def past_visit(laboratory: Laboratory, *, arrived: str, departed: str, today: date) -> Visit:
    """An unsaved visit that has begun. Each date is a day or a month, in ISO 8601; the departure may be unknown."""
    departed_on = last_day(departed) if departed else None
    if departed_on and _is_month(departed) and first_day(departed) <= today:
        departed_on = min(departed_on, today)
    month_only = _is_month(arrived) or _is_month(departed)
    return Visit(laboratory=laboratory, arrived_on=first_day(arrived), departed_on=departed_on, month_only=month_only)


def first_day(text: str) -> date:
    return date.fromisoformat(f"{text}-01" if _is_month(text) else text)


def last_day(text: str) -> date:
    day = first_day(text)
    return day.replace(day=calendar.monthrange(day.year, day.month)[1]) if _is_month(text) else day


def _is_month(text: str) -> bool:
    return len(text) == len("2027-03")


def check_dates(visit: Visit, *, today: date) -> None:
    """A problem's place is the name of the date."""
    dates = {
        name: getattr(visit, name) for name in ("planned_arrival", "planned_departure", "arrived_on", "departed_on")
    }
    problems = [
        Problem(f"The year {day.year} cannot be meant.", name)
        for name, day in dates.items()
        if day and not EARLIEST <= day < LATEST
    ]
    if not (visit.planned_arrival or visit.arrived_on):
        problems.append(Problem("Give the planned or the actual day of arrival.", "planned_arrival"))
    elif (visit.planned_arrival is None) != (visit.planned_departure is None):
        problems.append(Problem("Give both planned days, or neither.", "planned_departure"))
    if visit.departed_on and not visit.arrived_on:
        problems.append(Problem("A standard that has left must have arrived. Give that day too.", "arrived_on"))
    for first, second in (("planned_arrival", "planned_departure"), ("arrived_on", "departed_on")):
        if dates[first] and dates[second] and dates[second] < dates[first]:
            problems.append(Problem("The departure is before the arrival.", second))
    # East of Greenwich it may be tomorrow already.
    latest = today + timedelta(days=1)
    problems += [
        Problem("This day has not come yet.", name)
        for name in ("arrived_on", "departed_on")
        if dates[name] and dates[name] > latest
    ]
    if problems:
        raise InputError(*problems)
