"""What counts now: the newest protocol and plan, and the results that an evaluation would use.

Nothing here checks access. Callers must hold a seat that sees values, or keep to the seat's own laboratory.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Q, QuerySet
from msgspec.structs import replace

from comparisons.models import ChangeRequest, Comparison, Laboratory, PlanVersion, Protocol, Submission
from evaluation.hashing import hash_json
from evaluation.inputs import BudgetLine, Measurements, ReportedResult


class Counted(NamedTuple):
    result: ReportedResult
    submission: Submission


def protocol(comparison: Comparison) -> Protocol:
    return comparison.protocols.latest()


def plan_version(comparison: Comparison) -> PlanVersion:
    return comparison.plans.latest()


def results(comparison: Comparison, *, laboratory: Laboratory | None = None) -> list[Counted]:
    """The newest version of each result, without those withdrawn since it was sent."""
    submissions = _counted_submissions(comparison)
    if laboratory:
        submissions = submissions.filter(laboratory=laboratory)
    withdrawn_at = {
        (request.laboratory_id, point): request.created_at
        for request in _agreed_withdrawals(comparison)
        for point in request.points
    }
    newest: dict[tuple[int, str, str, str, str], list[Counted]] = {}
    for submission in submissions:
        cycles = defaultdict(list)
        for result in submission.results:
            withdrawal = withdrawn_at.get((submission.laboratory_id, result.point))
            if withdrawal is None or withdrawal < submission.created_at:
                cycles[submission.laboratory_id, *slot(result)].append(Counted(result, submission))
        newest.update(cycles)
    return [counted for cycles_of_slot in newest.values() for counted in cycles_of_slot]


def slot(result: ReportedResult) -> tuple[str, str, str, str]:
    """A laboratory's later result replaces its earlier one in the same slot."""
    return result.loop, result.run or "1", result.standard, result.point


def measurements(comparison: Comparison) -> Measurements:
    points = protocol(comparison).points
    names = {point.name for point in points}
    counted = [each for each in results(comparison) if each.result.point in names]
    return Measurements(
        points=points,
        results=tuple(each.result for each in counted),
        budgets=tuple(_budget_lines(counted)),
        pilot=_pilot(comparison),
        discarded_standards=_discarded_standards(comparison),
    )


def basis(comparison: Comparison) -> str:
    """A hash that changes when the measurements or the plan do, at a cost that does not grow with the results."""
    return hash_json(
        [
            protocol(comparison).points_json,
            plan_version(comparison).plan_json,
            list(_counted_submissions(comparison).values_list("pk", flat=True)),
            list(_agreed_withdrawals(comparison).values_list("pk", flat=True)),
            _pilot(comparison),
            _discarded_standards(comparison),
        ]
    )


def _counted_submissions(comparison: Comparison) -> QuerySet[Submission]:
    agreed = Q(needs_agreement=False) | Q(change_request__state=ChangeRequest.State.AGREED)
    return comparison.submissions.filter(agreed, laboratory__withdrawn_at=None).order_by("laboratory_id", "version")


def _agreed_withdrawals(comparison: Comparison) -> QuerySet[ChangeRequest]:
    return comparison.change_requests.filter(kind=ChangeRequest.Kind.WITHDRAWAL, state=ChangeRequest.State.AGREED)


def _budget_lines(counted: list[Counted]) -> Iterator[BudgetLine]:
    """A budget counts as long as the result that it came with."""
    by_point: dict[tuple[int, str], list[BudgetLine]] = defaultdict(list)
    for submission in {each.submission for each in counted}:
        for line in submission.budgets:
            by_point[submission.pk, line.point].append(line)
    budgets = {}
    for result, submission in counted:
        if lines := [line for line in by_point[submission.pk, result.point] if line.run in ("", result.run)]:
            budgets[result.lab, result.point, result.run] = lines
    for (_, _, run), lines in budgets.items():
        yield from (replace(line, run=run) for line in lines)


def _pilot(comparison: Comparison) -> str:
    return comparison.laboratories.filter(role=Laboratory.Role.PILOT).values_list("acronym", flat=True).first() or ""


def _discarded_standards(comparison: Comparison) -> tuple[str, ...]:
    return tuple(comparison.standards.filter(results_count=False).values_list("name", flat=True))
