"""A laboratory's dates as an iCalendar file."""

from datetime import date, timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.urls import reverse
from django.utils import timezone
from icalendar import Calendar, Event

from comparisons import current
from comparisons.models import Laboratory
from comparisons.results import deadlines


def calendar(laboratory: Laboratory) -> bytes:
    """Each event keeps its identity, so importing the file again moves it and adds no second one."""
    comparison = laboratory.comparison
    protocol = current.protocol(comparison)
    found = Calendar()
    found.add("prodid", "-//kcpilot//Circulation//EN")
    found.add("version", "2.0")

    def add(key: str, summary: str, first: date, last: date, revision: int) -> None:
        event = Event()
        event.add("uid", f"{comparison.slug}-{key}@{urlsplit(settings.SITE_URL).hostname}")
        event.add("dtstamp", timezone.now())
        event.add("sequence", revision)
        event.add("summary", f"{comparison}: {summary}")
        event.add("dtstart", first)
        event.add("dtend", last + timedelta(days=1))  # the end is not part of an event
        event.add("url", settings.SITE_URL + reverse("circulation", args=[comparison.slug]))
        found.add_component(event)

    visits = laboratory.visits.select_related("loop")
    for visit in visits:
        where = f"{laboratory}, loop {visit.loop}" if visit.loop.name else str(laboratory)
        add(f"visit-{visit.pk}", f"standard at {where}", visit.start, visit.end, visit.revision)
        if laboratory.measures and laboratory.takes_part:
            due = deadlines.due_after(visit, protocol)
            add(f"results-{visit.pk}", f"results due from {where}", due, due, visit.revision + protocol.revision)
    if protocol.report_by and not visits:
        add(
            f"deadline-{laboratory.pk}",
            f"results due from {laboratory}",
            protocol.report_by,
            protocol.report_by,
            protocol.revision,
        )
    return bytes(found.to_ical())
