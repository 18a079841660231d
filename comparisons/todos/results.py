"""Reporting, confirming and checking results, and voting on changes to them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.urls import reverse

from comparisons.access import Seat
from comparisons.models import ChangeRequest, CheckRequest, Evaluation, Status
from comparisons.results import deadlines
from comparisons.results.deadlines import Owed
from comparisons.results.standings import Standing, standings
from comparisons.todos import Todo, source
from evaluation.screening import FEWEST_LABORATORIES
from evaluation.spelling import listed

MOST_NAMED = 3


@source
def reporting(seats: Sequence[Seat]) -> Iterator[Todo]:
    seats = [seat for seat in seats if seat.comparison.status != Status.PLANNED]
    comparisons = {seat.comparison for seat in seats}
    owed, standing = deadlines.owed(comparisons), standings(comparisons)
    evaluated = set(Evaluation.objects.filter(comparison__in=comparisons).values_list("comparison", flat=True))
    checks = defaultdict(list)
    for request in CheckRequest.objects.filter(laboratory__comparison__in=comparisons).select_related("laboratory"):
        checks[request.laboratory.comparison_id].append(request)
    for seat in seats:
        key = seat.comparison.pk
        if seat.takes_part:
            yield from _own(seat, owed[key], standing[key], checks[key])
        if not seat.comparison.is_disclosed:
            yield from _awaited(seat, owed[key], standing[key], checks[key])
            has_enough = sum(each.has_reported for each in standing[key]) >= FEWEST_LABORATORIES
            if seat.sees_values and has_enough and not checks[key] and key not in evaluated:
                # Nothing says that it is done, so it gives way to the evaluation once the measurements are complete.
                order = 56 if seat.comparison.is_circulating else 62
                yield Todo(seat=seat, text="Screen the results for slips", path=_path("screening", seat), order=order)


@source
def voting(seats: Sequence[Seat]) -> Iterator[Todo]:
    seats = [seat for seat in seats if seat.takes_part and seat.comparison.is_disclosed]
    requests = ChangeRequest.objects.filter(comparison__in={seat.comparison for seat in seats}, state="open")
    by_comparison = defaultdict(list)
    for request in requests.select_related("laboratory").prefetch_related("votes").defer("earlier_json"):
        by_comparison[request.comparison_id].append(request)
    for seat in seats:
        for request in by_comparison[seat.comparison.pk]:
            what = f"the {request.kind} of results of {request.laboratory}"
            if seat.laboratory and all(vote.laboratory_id != seat.laboratory.pk for vote in request.votes.all()):
                yield Todo(seat=seat, text=f"Vote on {what}", path=_path("change-request", seat, request.pk), order=68)
            else:
                yield Todo(seat=seat, text=f"Waiting for the votes on {what}", order=68)


def _own(seat: Seat, owed: list[Owed], standing: list[Standing], checks: list[CheckRequest]) -> Iterator[Todo]:
    for debt in owed:
        if seat.speaks_for(debt.laboratory) and debt.has_begun:
            yield Todo(seat=seat, text="Report your results", path=_path("submit", seat), due=debt.due, order=40)
    for own in (each for each in standing if seat.speaks_for(each.laboratory)):
        if own.unconfirmed:
            text = "Confirm the results that the pilot entered for you"
            yield Todo(seat=seat, text=text, path=_path("submission", seat, own.unconfirmed), order=42)
        if own.is_incomplete:
            path = _path("submit", seat) + "?budget"
            yield Todo(seat=seat, text="Send your uncertainty budget", path=path, order=44)
    is_asked = any(seat.speaks_for(each.laboratory) and not each.answered_at for each in checks)
    if is_asked and not seat.comparison.is_disclosed:
        yield Todo(seat=seat, text="Check your results for numerical errors", path=_path("results", seat), order=41)


def _awaited(seat: Seat, owed: list[Owed], standing: list[Standing], checks: list[CheckRequest]) -> Iterator[Todo]:
    awaited = {"results": [debt.laboratory for debt in owed]}
    if seat.is_pilot:
        awaited["an uncertainty budget"] = [each.laboratory for each in standing if each.is_incomplete]
    if seat.sees_values:
        unanswered = [each.laboratory for each in checks if not each.answered_at and each.laboratory.takes_part]
        awaited["an answer to the request to check"] = unanswered
    for what, laboratories in awaited.items():
        if names := [each.acronym for each in laboratories if not seat.speaks_for(each)]:
            who = listed(names) if len(names) <= MOST_NAMED else f"{len(names)} laboratories"
            yield Todo(seat=seat, text=f"Waiting for {what} from {who}", order=45)


def _path(name: str, seat: Seat, *arguments: int) -> str:
    return reverse(name, args=[seat.comparison.slug, *arguments])
