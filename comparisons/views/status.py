"""Completing the measurements, opening them again, and abandoning a comparison."""

from django.http import HttpRequest, HttpResponse

from comparisons import access
from comparisons.access import Seat
from comparisons.actions import status
from comparisons.forms.editing import ReasonForm
from comparisons.results import deadlines
from comparisons.views.base import posted, seated
from comparisons.views.editing import form_page


@seated
def complete(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    return form_page(
        request,
        seat,
        status.complete_measurements,
        template="circulation/complete.html",
        heading="Declare the measurements complete",
        owed=deadlines.owed([seat.comparison])[seat.comparison.pk],
        button="The measurements are complete",
        done="The measurements are complete.",
        back=seat.comparison.get_absolute_url(),
    )


@seated
def resume(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    return form_page(
        request,
        seat,
        status.resume_measurements,
        ReasonForm(**posted(request)),
        heading="Open the measurements again",
        lead="For a late laboratory or a further loop. Visits and results are awaited again, with their reminders.",
        button="Open them again",
        done="The measurements are open again.",
        back=seat.comparison.get_absolute_url(),
    )


@seated
def abandon(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    return form_page(
        request,
        seat,
        status.abandon,
        ReasonForm(**posted(request)),
        heading="Abandon the comparison",
        lead="This cannot be undone. The participants are told, and nothing can be changed afterwards. "
        "The record stays, and everyone goes on seeing what they see now: no result is disclosed.",
        button="Abandon it for good",
        done="The comparison is abandoned.",
        back=seat.comparison.get_absolute_url(),
    )
