"""A comparison's first page: where it stands, and what this person should do next."""

from django.http import HttpRequest, HttpResponse

from comparisons.access import Seat
from comparisons.models import Status
from comparisons.todos import todos
from comparisons.views.base import page, seated

STEPS = [status for status in Status if status != Status.ABANDONED]


@seated
def overview(request: HttpRequest, seat: Seat) -> HttpResponse:
    status = Status(seat.comparison.status)
    reached = STEPS.index(status) if status in STEPS else -1
    return page(request, seat, "overview/comparison.html", steps=STEPS, reached=reached, todos=todos([seat]))
