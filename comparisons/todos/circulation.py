"""Receiving and sending on the standards, and ending the measurements."""

from collections.abc import Iterator, Sequence

from django.urls import reverse
from django.utils import timezone

from comparisons.access import Seat
from comparisons.circulation import whereabouts
from comparisons.circulation.whereabouts import Journey
from comparisons.models import Status
from comparisons.models.circulation import day_in_words
from comparisons.results import deadlines
from comparisons.todos import Todo, source


@source
def circulating(seats: Sequence[Seat]) -> Iterator[Todo]:
    travelling = [seat for seat in seats if seat.comparison.is_circulating and seat.laboratory]
    journeys = whereabouts.journeys(seat.comparison for seat in travelling)
    for seat in travelling:
        of_loops = journeys[seat.comparison.pk]
        for journey in of_loops:
            yield from _own_visits(seat, journey, which=f" of {journey.loop.in_words}" if len(of_loops) > 1 else "")
        if seat.is_pilot and (
            found := whereabouts.conflicts(seat.comparison, of_loops, (), today=timezone.localdate())
        ):
            text = (
                "Look into a conflict in the schedule"
                if len(found) == 1
                else f"Look into {len(found)} conflicts in the schedule"
            )
            yield Todo(seat=seat, text=text, path=reverse("circulation", args=[seat.comparison.slug]), order=44)


@source
def completing(seats: Sequence[Seat]) -> Iterator[Todo]:
    pilots = [seat for seat in seats if seat.is_pilot and seat.comparison.status == Status.IN_PROGRESS]
    owed = deadlines.owed(seat.comparison for seat in pilots)
    for seat in pilots:
        if not owed[seat.comparison.pk]:
            path = reverse("complete-measurements", args=[seat.comparison.slug])
            yield Todo(seat=seat, text="Declare the measurements complete", path=path, order=58)


def _own_visits(seat: Seat, journey: Journey, *, which: str) -> Iterator[Todo]:
    holder, slug = journey.holder, seat.comparison.slug
    if holder and journey.to_come and seat.speaks_for(holder.laboratory):
        text = f"Send the standard{which} on to {journey.to_come[0].laboratory}"
        yield Todo(
            seat=seat,
            text=text,
            path=reverse("departure", args=[slug, holder.pk]),
            due=holder.planned_departure,
            order=25,
        )
        return
    visit = next((visit for visit in journey.to_come if seat.speaks_for(visit.laboratory)), None)
    if visit is None or not seat.takes_part:
        return
    is_due = visit.start <= timezone.localdate()
    is_sent = visit == journey.awaited and journey.latest is not None
    if is_sent or (is_due and visit == journey.to_come[0]):
        # No deadline: a laboratory cannot help a standard that is stuck on the way.
        yield Todo(
            seat=seat,
            text=f"Confirm the arrival of the standard{which}",
            path=reverse("arrival", args=[slug, visit.pk]),
            order=20,
        )
    else:
        text = f"Waiting for the standard{which}, planned for {day_in_words(visit.start)}"
        yield Todo(seat=seat, text=text, order=20)
