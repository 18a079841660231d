"""The geometry of a loop's timeline. Across it is in percent, so that text keeps its size on any screen."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from django.utils import dateformat

from comparisons.circulation.whereabouts import Journey
from comparisons.models import Visit
from comparisons.models.circulation import day_in_words

AXIS_HEIGHT, ROW_HEIGHT = 24, 24
_LONGEST_LABEL = 15
_MONTHS_A_TICK = (1, 2, 3, 6, 12, 24, 60, 120, 600)
_MOST_TICKS = 9


@dataclass(frozen=True)
class Mark:
    kind: str
    x: str
    width: str
    title: str


@dataclass(frozen=True)
class Row:
    label: str
    title: str
    y: int
    marks: list[Mark]


@dataclass(frozen=True)
class Timeline:
    rows: list[Row]
    ticks: list[Mark]
    today: str
    height: int

    @property
    def kinds(self) -> set[str]:
        return {mark.kind for row in self.rows for mark in row.marks}


@dataclass(frozen=True)
class _Span:
    kind: str
    first: date
    last: date
    title: str


def timeline(journey: Journey, *, today: date, is_running: bool) -> Timeline | None:
    """A row a laboratory, and one for each damaged standard."""
    if not journey.visits:
        return None
    spans: dict[tuple[str, str], list[_Span]] = defaultdict(list)
    for visit in journey.visits:
        is_home = visit.laboratory.leads and not journey.to_come
        until = today if is_running and visit == journey.holder and not is_home else visit.start
        spans["laboratory", visit.laboratory.acronym] += _spans(visit, until=until)
    for standard in journey.standards:
        if day := standard.damaged_on:
            spans["standard", standard.name].append(_Span("damage", day, day, f"Damaged on {day_in_words(day)}"))
    first = min(span.first for row in spans.values() for span in row)
    last = max(span.last for row in spans.values() for span in row)
    # Today is drawn unless it would squeeze the visits into less than half the width.
    if is_running and first - (last - first) <= today <= last + (last - first):
        first, last = min(first, today), max(last, today)
    margin = max((last - first) / 25, timedelta(days=4))
    scale = _Scale(first - margin, last + margin)
    rows = [
        Row(_shortened(name), name, AXIS_HEIGHT + number * ROW_HEIGHT, [scale.mark(span) for span in row])
        for number, ((_, name), row) in enumerate(spans.items())
    ]
    shows_today = is_running and first <= today <= last
    return Timeline(
        rows, scale.ticks(), scale.at(today) if shows_today else "", AXIS_HEIGHT + (len(rows) + 1) * ROW_HEIGHT
    )


def _spans(visit: Visit, *, until: date) -> Iterator[_Span]:
    if visit.planned_arrival and visit.planned_departure:
        if visit.days_delayed and visit.original_arrival and visit.original_departure:
            title = f"Before a delay of {visit.days_delayed} days: from {day_in_words(visit.original_arrival)}"
            yield _Span("original", visit.original_arrival, visit.original_departure, title)
        title = f"Planned: {day_in_words(visit.planned_arrival)} to {day_in_words(visit.planned_departure)}"
        yield _Span("planned", visit.planned_arrival, visit.planned_departure, title)
    if visit.arrived_on:
        title = f"Arrived: {visit.as_known(visit.arrived_on)}"
        yield _Span("actual", visit.arrived_on, visit.departed_on or max(until, visit.arrived_on), title)
    if visit.damage_seen:
        day = visit.departed_on or visit.start
        yield _Span("damage", day, day, "Damage reported")


@dataclass(frozen=True)
class _Scale:
    first: date
    last: date

    def at(self, day: date) -> str:
        return f"{(day - self.first) / (self.last - self.first):.3%}"

    def mark(self, span: _Span) -> Mark:
        width = (span.last - span.first) / (self.last - self.first)
        return Mark(span.kind, self.at(span.first), f"{max(width, 0.008):.3%}", span.title)

    def ticks(self) -> list[Mark]:
        """A phone shows only the major ones."""
        first, last = (day.year * 12 + day.month - 1 for day in (self.first, self.last))
        step = next(step for step in _MONTHS_A_TICK if last - first <= step * _MOST_TICKS)
        days = [date(month // 12, month % 12 + 1, 1) for month in range(first + 1, last + 1) if month % step == 0]
        days = days or [self.first + (self.last - self.first) / 10]
        every = (len(days) + 2) // 3
        pattern = "Y" if step >= 12 else "M Y" if days[0].day == 1 else "j M Y"
        return [
            Mark("minor" if number % every else "major", self.at(day), "", dateformat.format(day, pattern))
            for number, day in enumerate(days)
        ]


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"
