"""Where each laboratory stands with its results: reported, incomplete, unconfirmed. Nothing here tells a value."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from comparisons import current
from comparisons.models import Comparison, Confirmation, Laboratory, ReportingState
from comparisons.results.budgets import without_budget


@dataclass(frozen=True, kw_only=True)
class Standing:
    laboratory: Laboratory
    reported_at: datetime | None = None
    result_count: int = 0
    is_incomplete: bool = False
    """A result of it has no uncertainty budget, and the pilot has not waived that."""
    unconfirmed: int | None = None
    """The id of a submission that the pilot entered, that still counts, and that the laboratory has not confirmed."""

    @property
    def has_reported(self) -> bool:
        return self.reported_at is not None


def standings(comparisons: Iterable[Comparison]) -> dict[int, list[Standing]]:
    """Of the laboratories that measure and have not withdrawn, by the comparison's id. One query."""
    found: dict[int, list[Standing]] = defaultdict(list)
    laboratories = Laboratory.objects.filter(comparison__in=list(comparisons), measures=True, withdrawn_at=None)
    for laboratory in laboratories.select_related("reporting_state"):
        if state := getattr(laboratory, "reporting_state", None):
            found[laboratory.comparison_id].append(_standing(laboratory, state))
        elif laboratory.takes_part:
            found[laboratory.comparison_id].append(Standing(laboratory=laboratory))
    return found


def update(laboratory: Laboratory) -> None:
    """Inside the action that changed which of its results count, or confirmed them."""
    first = current.submissions(laboratory.comparison).filter(laboratory=laboratory).only("created_at").first()
    if first is None:
        return
    counted = current.results(laboratory.comparison, laboratories=[laboratory])
    confirmed = Confirmation.objects.filter(submission__laboratory=laboratory).values_list("submission", flat=True)
    unconfirmed = {each.submission.pk for each in counted if each.submission.on_behalf} - set(confirmed)
    lacking = without_budget((each.result for each in counted), current.budget_lines(counted))
    ReportingState.objects.update_or_create(
        laboratory=laboratory,
        defaults={
            "reported_at": first.created_at,
            "result_count": len(counted),
            "lacks_budget": bool(lacking),
            "unconfirmed_id": min(unconfirmed, default=None),
        },
    )


def _standing(laboratory: Laboratory, state: ReportingState) -> Standing:
    # A linked laboratory's results come from another comparison's report: nobody here owes a budget or a word.
    return Standing(
        laboratory=laboratory,
        reported_at=state.reported_at,
        result_count=state.result_count,
        is_incomplete=laboratory.takes_part and state.lacks_budget and not laboratory.budget_waiver,
        unconfirmed=state.unconfirmed_id if laboratory.takes_part else None,
    )
