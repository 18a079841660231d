"""Parts of the Results tab that other pages show too."""

from typing import Any

from django import template

from comparisons import access
from comparisons.access import Seat
from comparisons.models import Laboratory
from comparisons.views.reporting import reporting_rows

register = template.Library()


@register.inclusion_tag("results/parts/summary.html")
def results_summary(seat: Seat) -> dict[str, Any]:
    rows = reporting_rows(seat)
    return {
        "comparison": seat.comparison,
        "count": len(rows),
        "reported": [row for row in rows if row.standing.has_reported],
        "late": [row for row in rows if row.owed and row.owed.is_overdue],
        "to_come": [row for row in rows if not row.standing.has_reported and not (row.owed and row.owed.is_overdue)],
        "incomplete": [row for row in rows if row.shows_state and row.standing.is_incomplete],
    }


@register.inclusion_tag("results/parts/submissions.html")
def submissions_of(seat: Seat, laboratory: Laboratory) -> dict[str, Any]:
    """Newest first; nothing at all for a seat that may not see them."""
    visible = access.submissions(seat).filter(laboratory=laboratory).defer("results_json", "budgets_json")
    listed = visible.select_related("sender", "confirmation", "change_request").defer("change_request__earlier_json")
    return {
        "comparison": seat.comparison,
        "laboratory": laboratory,
        "submissions": [(each, access.sees_files(seat, each)) for each in listed.order_by("-version")],
    }
