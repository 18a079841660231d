"""What counts now: the newest protocol and plan, and the results that an evaluation would use.

Nothing here checks access. Callers must hold a seat that sees values, or keep to the seat's own laboratory.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from django.db.models import Q, QuerySet
from msgspec.structs import replace

from comparisons.models import ChangeRequest, Comparison, Laboratory, PlanVersion, Protocol, Submission, Visit
from comparisons.results.slots import Circulation, Slot, slot
from evaluation.hashing import hash_json
from evaluation.inputs import BudgetLine, Measurements, ReportedResult

COUNTS = Q(needs_agreement=False) | Q(change_request__state=ChangeRequest.State.AGREED)


class Counted(NamedTuple):
    result: ReportedResult
    submission: Submission


def protocol(comparison: Comparison) -> Protocol:
    return comparison.protocols.latest()


def plan_version(comparison: Comparison) -> PlanVersion:
    return comparison.plans.latest()


def circulation(comparison: Comparison) -> Circulation:
    return Circulation(comparison, protocol(comparison))


def submissions(comparison: Comparison) -> QuerySet[Submission]:
    """Those that need no agreement or have it, of laboratories that have not withdrawn; oldest version first."""
    return comparison.submissions.filter(COUNTS, laboratory__withdrawn_at=None).order_by("laboratory_id", "version")


def results(
    comparison: Comparison, *, laboratories: Iterable[Laboratory] | None = None, with_budgets: bool = True
) -> list[Counted]:
    """The newest version of each result that is not withdrawn, under its laboratory's present acronym."""
    sent = submissions(comparison).select_related("laboratory")
    if laboratories is not None:
        sent = sent.filter(laboratory__in=list(laboratories))
    if not with_budgets:
        sent = sent.defer("budgets_json")
    places = circulation(comparison)
    withdrawn_up_to = {
        (request.laboratory_id, slot(places.named(request.laboratory_id, result))): request.up_to_version
        for request in _agreed_withdrawals(comparison).order_by("up_to_version")
        for result in request.earlier
    }
    newest: dict[tuple[int, Slot], list[Counted]] = {}
    for submission in sent:
        cycles = defaultdict(list)
        for stored in submission.results:
            result = places.named(submission.laboratory_id, stored)
            if result.lab != submission.laboratory.acronym:
                result = replace(result, lab=submission.laboratory.acronym)
            key = submission.laboratory_id, slot(result)
            if submission.version > withdrawn_up_to.get(key, 0):
                cycles[key].append(Counted(result, submission))
        newest.update(cycles)
    return [counted for cycles_of_slot in newest.values() for counted in cycles_of_slot]


def measurements(comparison: Comparison, *, with_budgets: bool = True) -> Measurements:
    points = protocol(comparison).points
    names = {point.name for point in points}
    counted = [each for each in results(comparison, with_budgets=with_budgets) if each.result.point in names]
    # A first run needs its number once the laboratory has another.
    with_runs = {result.lab for result, _ in counted if result.run}
    named = [
        Counted(replace(result, run=slot(result).run) if result.lab in with_runs else result, submission)
        for result, submission in counted
    ]
    return Measurements(
        points=points,
        results=tuple(each.result for each in named),
        budgets=tuple(budget_lines(named)) if with_budgets else (),
        pilot=_pilot(comparison),
        discarded_standards=_discarded_standards(comparison),
    )


def basis(comparison: Comparison) -> str:
    """A hash that changes when the measurements or the plan do, at a cost that does not grow with the results."""
    counted = submissions(comparison)
    visits = Visit.objects.filter(laboratory__in=counted.values("laboratory")).order_by()
    return hash_json(
        [
            protocol(comparison).points_json,
            plan_version(comparison).plan_json,
            list(counted.values_list("pk", "laboratory__acronym")),
            list(_agreed_withdrawals(comparison).values_list("pk", flat=True)),
            _pilot(comparison),
            list(comparison.standards.values_list("name", "loop__name", "replaces", "results_count")),
            list(comparison.loops.values_list("name", flat=True)),
            sorted(visits.values_list("laboratory", "loop").distinct()),
        ]
    )


def budget_lines(counted: list[Counted]) -> Iterator[BudgetLine]:
    """A budget counts as long as the result that it came with."""
    by_point: dict[tuple[int, str], list[BudgetLine]] = defaultdict(list)
    for submission in {each.submission.pk: each.submission for each in counted}.values():
        for line in submission.budgets:
            by_point[submission.pk, line.point].append(line)
    budgets = {}
    for result, submission in counted:
        if lines := [line for line in by_point[submission.pk, result.point] if line.run in ("", slot(result).run)]:
            budgets[result.lab, result.point, result.run] = lines
    for (lab, _, run), lines in budgets.items():
        yield from (replace(line, lab=lab, run=run) for line in lines)


def _agreed_withdrawals(comparison: Comparison) -> QuerySet[ChangeRequest]:
    return comparison.change_requests.filter(kind=ChangeRequest.Kind.WITHDRAWAL, state=ChangeRequest.State.AGREED)


def _pilot(comparison: Comparison) -> str:
    return comparison.laboratories.filter(role=Laboratory.Role.PILOT).values_list("acronym", flat=True).first() or ""


def _discarded_standards(comparison: Comparison) -> tuple[str, ...]:
    return tuple(comparison.standards.filter(results_count=False).values_list("name", flat=True))
