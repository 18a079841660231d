"""Where each loop's standards are, and what is amiss in a schedule."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import combinations, pairwise

from comparisons.models import Comparison, Laboratory, Loop, Standard, Status, Visit
from comparisons.models.circulation import day_in_words


@dataclass(frozen=True)
class Conflict:
    text: str
    visit: Visit | None = None


@dataclass
class Journey:
    """One loop, with its visits in order."""

    loop: Loop
    visits: list[Visit] = field(default_factory=list)
    standards: list[Standard] = field(default_factory=list)

    @cached_property
    def latest(self) -> Visit | None:
        """The last visit that has begun."""
        return next((visit for visit in reversed(self.visits) if visit.arrived_on), None)

    @cached_property
    def to_come(self) -> list[Visit]:
        return self.visits[self.visits.index(self.latest) + 1 :] if self.latest else self.visits

    @property
    def holder(self) -> Visit | None:
        return self.latest if self.latest and self.latest.departed_on is None else None

    @property
    def awaited(self) -> Visit | None:
        """The visit whose arrival is the next thing to happen."""
        expected = (visit for visit in self.to_come if visit.laboratory.takes_part)
        return None if self.holder else next(expected, None)

    @property
    def in_words(self) -> str:
        if self.holder:
            return f"At {self.holder.laboratory} since {self.holder.as_known(self.holder.start)}."
        if self.awaited:
            where = f"{self.awaited.laboratory}, due on {day_in_words(self.awaited.start)}"
            return f"On its way from {self.latest.laboratory} to {where}." if self.latest else f"Starts at {where}."
        if self.latest:
            return f"Last at {self.latest.laboratory}, until {self.latest.as_known(self.latest.end)}."
        return "No visit is planned yet."


def journeys(comparisons: Iterable[Comparison]) -> dict[int, list[Journey]]:
    """By the comparison's key, in three queries for any number."""
    found: dict[int, list[Journey]] = {comparison.pk: [] for comparison in comparisons}
    by_loop = {}
    for loop in Loop.objects.filter(comparison__in=list(found)):
        by_loop[loop.pk] = Journey(loop)
        found[loop.comparison_id].append(by_loop[loop.pk])
    for visit in Visit.objects.filter(loop__in=list(by_loop)).select_related("laboratory"):
        visit.loop = by_loop[visit.loop_id].loop
        by_loop[visit.loop_id].visits.append(visit)
    for standard in Standard.objects.filter(comparison__in=list(found)):
        for journey in found[standard.comparison_id]:
            if standard.loop_id in (None, journey.loop.pk):
                journey.standards.append(standard)
    return found


def conflicts(
    comparison: Comparison, of_loops: Sequence[Journey], laboratories: Iterable[Laboratory], *, today: date
) -> list[Conflict]:
    """What still needs the pilot's attention. Once the measurements are complete, nothing does."""
    if not (comparison.is_circulating or comparison.status == Status.PLANNED):
        return []
    found = [each for journey in of_loops for each in (*_in_a_loop(journey), *_overdue(journey, today))]
    found += _between_loops(of_loops)
    visited = {visit.laboratory_id for journey in of_loops for visit in journey.visits}
    if visited:
        left_out = [each for each in laboratories if each.takes_part and each.measures and each.pk not in visited]
        found += [Conflict(f"{laboratory} has no visit in any loop.") for laboratory in left_out]
    return found


def _in_a_loop(journey: Journey) -> Iterator[Conflict]:
    for visit in journey.visits:
        if visit.damage_seen:
            yield Conflict(f"{visit.laboratory} reports damage.", visit)
    for first, second in pairwise(journey.visits):
        if second.arrived_on is None and second.start < first.end and second in journey.to_come:
            text = f"{second.laboratory} expects the standard on {day_in_words(second.start)}"
            yield Conflict(f"{text}, but {first.laboratory} has it until {day_in_words(first.end)}.", second)
    for visit in journey.to_come:
        if not visit.laboratory.takes_part:
            yield Conflict(f"{visit.laboratory} does not take part, but still has a visit.", visit)
    if journey.to_come and journey.standards and all(standard.damage for standard in journey.standards):
        yield Conflict(f"{journey.loop.title} has visits to come, and only damaged standards.")


def _overdue(journey: Journey, today: date) -> Iterator[Conflict]:
    holder, awaited = journey.holder, journey.awaited
    if holder and journey.to_come and holder.planned_departure and holder.planned_departure < today:
        yield Conflict(
            f"The standard was to leave {holder.laboratory} on {day_in_words(holder.planned_departure)}.", holder
        )
    if awaited and awaited.start < today:
        yield Conflict(f"The standard was to reach {awaited.laboratory} on {day_in_words(awaited.start)}.", awaited)


def _between_loops(of_loops: Sequence[Journey]) -> Iterator[Conflict]:
    """Pilots measure the standards of several loops side by side, to link them."""
    by_laboratory = defaultdict(list)
    for journey in of_loops:
        for visit in journey.to_come:
            if not visit.laboratory.leads:
                by_laboratory[visit.laboratory].append(visit)
    for laboratory, visits in by_laboratory.items():
        for one, other in combinations(visits, 2):
            if one.loop != other.loop and one.start < other.end and other.start < one.end:
                yield Conflict(
                    f"{laboratory} is to measure in {one.loop.in_words} and {other.loop.in_words} at once.", other
                )
