"""Reporting results."""

from collections.abc import Sequence

from comparisons import access, audit
from comparisons.access import Seat
from comparisons.actions import acting
from comparisons.models import Audience, Laboratory, Submission, to_json
from evaluation.hashing import hash_json
from evaluation.inputs import BudgetLine, ReportedResult

SUBMITTED = audit.Event("results.submitted", "submitted version {version} of the results of {lab}", Audience.LABORATORY)


def submit(
    *, actor: Seat, laboratory: Laboratory, results: Sequence[ReportedResult], budgets: Sequence[BudgetLine] = ()
) -> Submission:
    with acting(actor) as seat:
        access.require(seat.speaks_for(laboratory) or seat.is_pilot)
        version = laboratory.submissions.count() + 1
        content = hash_json([results, budgets])
        return laboratory.submissions.create(
            comparison=seat.comparison,
            version=version,
            results_json=to_json(results),
            budgets_json=to_json(budgets),
            has_budget=bool(budgets),
            sender=seat.user,
            on_behalf=not seat.speaks_for(laboratory),
            receipt=audit.record(seat, SUBMITTED, laboratory=laboratory, version=version, content=content),
        )
