"""Who owes results, and by when."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Max
from django.utils import timezone

from comparisons.models import Comparison, Laboratory, Protocol, Visit


@dataclass(frozen=True)
class Owed:
    laboratory: Laboratory
    visit: Visit | None
    due: date | None
    has_begun: bool
    """The standard has reached the laboratory, or should have, or the laboratory has no visit to wait for."""

    @property
    def is_overdue(self) -> bool:
        return self.due is not None and self.due < timezone.localdate()


def owed(comparisons: Iterable[Comparison]) -> dict[int, list[Owed]]:
    """The next results that each laboratory owes, by the comparison's key. It takes three queries for any number."""
    found: dict[int, list[Owed]] = {}
    circulating = []
    for comparison in comparisons:
        found[comparison.pk] = []
        if comparison.is_circulating:
            circulating.append(comparison.pk)
    versions = Protocol.objects.filter(comparison__in=circulating).only("comparison", "days_to_report", "report_by")
    protocols = {protocol.comparison_id: protocol for protocol in versions.order_by("version")}
    visits = defaultdict(list)
    for visit in Visit.objects.filter(loop__comparison__in=circulating).select_related("loop"):
        visits[visit.laboratory_id].append(visit)
    measuring = Laboratory.objects.filter(comparison__in=circulating, measures=True).order_by("pk")
    for laboratory in measuring.annotate(reported_at=Max("submissions__created_at")):
        reported_on = laboratory.reported_at.date() if laboratory.reported_at else None
        debt = _next_debt(laboratory, visits[laboratory.pk], protocols[laboratory.comparison_id], reported_on)
        if debt and laboratory.takes_part:
            found[laboratory.comparison_id].append(debt)
    return found


def due_after(visit: Visit, protocol: Protocol) -> date:
    return visit.end + timedelta(days=protocol.days_to_report)


def _next_debt(
    laboratory: Laboratory, visits: Sequence[Visit], protocol: Protocol, reported_on: date | None
) -> Owed | None:
    """A submission settles the first visit, and every other that had begun when it was sent."""
    unsettled = sorted(visits, key=lambda visit: visit.start)
    if reported_on:
        unsettled = [visit for visit in unsettled[1:] if visit.start > reported_on]
    if unsettled:
        visit = unsettled[0]
        begun = visit.arrived_on is not None or visit.start <= timezone.localdate()
        return Owed(laboratory, visit, due_after(visit, protocol), has_begun=begun)
    return None if reported_on else Owed(laboratory, None, protocol.report_by, has_begun=True)
