"""Before Draft A the pilot may ask a laboratory to check its results. The request gives neither size nor sign."""

from django.urls import reverse
from django.utils import timezone

from comparisons import access, audit
from comparisons.access import Seat
from comparisons.actions import acting
from comparisons.errors import Refused
from comparisons.models import Audience, CheckRequest, Laboratory
from comparisons.notifying import notices

# The same words for everyone, and no room for the pilot's own: nothing in them can hint at what was seen.
REQUEST = (
    "Your results appear to be anomalous. Please check them for numerical errors. If you find one, send a new "
    "version; if you find none, say so, and your results stand. The pilot may not tell you the size or the sign "
    "of the apparent anomaly."
)

REQUESTED = audit.Event(
    "checks.requested", "asked {lab} to check its results for numerical errors", Audience.LABORATORY
)
STANDS = audit.Event("checks.answered", "answered that the results of {lab} stand", Audience.LABORATORY)
STANDS_RECORDED = audit.Event(
    "checks.answer_recorded",
    "recorded the answer of {lab}, received by other means: its results stand",
    Audience.LABORATORY,
)


def request_check(*, actor: Seat, laboratory: Laboratory) -> CheckRequest:
    with acting(actor) as seat:
        access.require(seat.sees_values and laboratory.comparison_id == seat.comparison.pk)
        if seat.comparison.is_disclosed:
            raise Refused("Draft A has shown everyone's results, so a change now needs every laboratory's agreement.")
        if not laboratory.takes_part or not laboratory.submissions.exists():
            raise Refused(f"{laboratory} has no results to check.")
        request, is_new = laboratory.check_requests.get_or_create(answered_at=None)
        if is_new:
            audit.record(seat, REQUESTED, laboratory=laboratory)
            notices.notify(
                notices.people_of(laboratory),
                comparison=seat.comparison,
                key=f"check:{request.pk}",
                subject="please check your results",
                body=REQUEST,
                path=reverse("results", args=[seat.comparison.slug]),
            )
        return request


def let_results_stand(*, actor: Seat, request: CheckRequest) -> None:
    """The other answer is a new version."""
    with acting(actor) as seat:
        laboratory = request.laboratory
        access.require(laboratory.comparison_id == seat.comparison.pk)
        access.require(seat.speaks_for(laboratory) or seat.sees_values)
        unanswered = laboratory.check_requests.filter(pk=request.pk, answered_at=None)
        if not unanswered.update(answered_at=timezone.now(), result_stands=True):
            return
        audit.record(seat, STANDS if seat.speaks_for(laboratory) else STANDS_RECORDED, laboratory=laboratory)
        notices.notify(
            [user for user in notices.pilots_who_see_values(seat.comparison) if user != seat.user],
            comparison=seat.comparison,
            key=f"check:{request.pk}:answered",
            subject=f"{laboratory} has checked its results",
            body="It found no numerical error, so its results stand.",
            path=reverse("results", args=[seat.comparison.slug]),
        )
