"""The changes that a report must own up to, told without any figure that the report itself does not hold."""

from datetime import datetime
from itertools import pairwise
from typing import Literal

from django.db.models import Q

from comparisons.amendments import differences
from comparisons.models import ChangeRequest, Comparison
from evaluation import describe
from evaluation.plan import Plan
from reports.disclosure import DroppedValues, hiding
from reports.document.record import Amendment, ResultEvent

_AGREED: dict[str, Literal["changed", "withdrawn", "corrected"]] = {
    ChangeRequest.Kind.CHANGE: "changed",
    ChangeRequest.Kind.WITHDRAWAL: "withdrawn",
    ChangeRequest.Kind.CORRECTION: "corrected",
}


def protocol_changes(comparison: Comparison) -> tuple[Amendment, ...]:
    return tuple(
        Amendment(date=_day(newer.fixed_at), what=" ".join(differences(older, newer)), reason=newer.reason)
        for older, newer in pairwise(comparison.protocols.order_by("version"))
    )


def plan_changes(comparison: Comparison, *, reported: Plan, dropped: DroppedValues) -> tuple[Amendment, ...]:
    """Those made after the protocol was fixed. A reference value that the plan no longer states is left out."""
    versions = list(comparison.plans.order_by("version"))
    stated = {figure for version in versions for figure in _stated_figures(version.plan)}
    hide = hiding(stated.union(*dropped.values()) - _stated_figures(reported))
    return tuple(
        Amendment(
            date=_day(newer.created_at),
            what=hide(" ".join(map(str, describe.plan_changes(older.plan, newer.plan)))),
            reason=hide(newer.reason),
        )
        for older, newer in pairwise(versions)
        if newer.reason
    )


def result_events(comparison: Comparison, *, dropped: DroppedValues) -> tuple[ResultEvent, ...]:
    """Every request decided since Draft A, and withdrawals before it. Until then a laboratory corrects in private."""
    listed = Q(kind=ChangeRequest.Kind.WITHDRAWAL, state=ChangeRequest.State.AGREED)
    if comparison.disclosed_at:
        listed |= Q(created_at__gte=comparison.disclosed_at) & ~Q(state=ChangeRequest.State.OPEN)
    return tuple(
        ResultEvent(
            kind=_AGREED[request.kind] if request.state == ChangeRequest.State.AGREED else "refused",
            lab=request.laboratory.acronym,
            date=_day(request.decided_at or request.created_at),
            what=request.what,
            reason=hiding(dropped.get(request.laboratory_id, ()))(request.cause),
        )
        for request in comparison.change_requests.filter(listed).select_related("laboratory")
    )


def _stated_figures(plan: Plan) -> set[str]:
    plans = [plan, *map(plan.at, plan.at_point)]
    rows = [row for each in plans for row in each.reference.stated]
    return {f"{figure:f}" for row in rows for figure in (row.value, row.u, row.u_rel) if figure is not None}


def _day(moment: datetime | None) -> str:
    return moment.date().isoformat() if moment else ""
