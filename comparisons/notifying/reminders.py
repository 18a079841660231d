"""Reminders of tasks that have a date: one shortly before it, and one a week once it has passed."""

from datetime import date, timedelta

from django.utils import timezone
from django.utils.formats import date_format

from comparisons import access
from comparisons.models import User
from comparisons.notifying import notices
from comparisons.todos import Todo, todos

WARNING = timedelta(days=7)
OVERDUE_REMINDERS = 4


def remind_everyone() -> None:
    today = timezone.localdate()
    for user in User.objects.filter(is_active=True, memberships__isnull=False).distinct():
        for todo in todos(access.seats(user)):
            if todo.path and todo.due and todo.due - WARNING <= today:
                _remind(todo, todo.due, today)


def _remind(todo: Todo, due: date, today: date) -> None:
    if todo.is_overdue:
        occasion = f"overdue {min((today - due).days // 7, OVERDUE_REMINDERS - 1)}"
        subject, body = f"Overdue: {todo.text}", f"This was due on {date_format(due)}."
    else:
        occasion = "due"
        subject, body = f"Due soon: {todo.text}", f"This is due on {date_format(due)}."
    notices.notify(
        [todo.seat.user],
        comparison=todo.seat.comparison,
        key=f"{occasion}:{due}:{todo.path[-120:]}",
        subject=subject,
        body=body,
        path=todo.path,
    )
