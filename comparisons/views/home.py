"""A person's own pages: tasks, comparisons and notices."""

from datetime import date

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from comparisons import access
from comparisons.models import Notice, User
from comparisons.todos import todos
from comparisons.views.base import SignedInRequest

NOTICES_ON_HOME = 5


@login_required
def home(request: SignedInRequest) -> HttpResponse:
    seats = access.seats(request.user)
    tasks = sorted((todo for todo in todos(seats) if todo.path), key=lambda todo: todo.due or date.max)
    unread = _notices(request.user).filter(read_at=None)
    context = {"seats": seats, "tasks": tasks, "notices": unread[:NOTICES_ON_HOME], "unread": unread.count()}
    return render(request, "overview/home.html", context)


@login_required
def notices(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        request.user.notices.filter(read_at=None).update(read_at=timezone.now())
        return redirect("home")
    listed = Paginator(_notices(request.user), 30).get_page(request.GET.get("page"))
    return render(request, "overview/notices.html", {"notices": listed})


def _notices(user: User) -> QuerySet[Notice]:
    """Those of a comparison end with the seat in it."""
    return user.notices.filter(comparison__in=user.memberships.filter(ended_at=None).values("comparison")).order_by(
        "-pk"
    )
