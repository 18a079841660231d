"""Every write. An action checks permission, makes the change and appends its audit entry in one transaction."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from comparisons import access
from comparisons.access import Seat
from comparisons.errors import Refused
from comparisons.models import Comparison


@contextmanager
def holding(comparison_id: int) -> Iterator[Comparison]:
    """A transaction in which nobody else writes to this comparison. SQLite's immediate transactions do the same."""
    with transaction.atomic():
        yield Comparison.objects.select_for_update(no_key=True).get(pk=comparison_id)


@contextmanager
def acting(actor: Seat, *, even_if_closed: bool = False) -> Iterator[Seat]:
    """Hold the comparison and give the actor's seat as it is now, not as it was when their page was loaded."""
    with holding(actor.comparison.pk) as comparison:
        seat = access.seat(actor.user, comparison.slug)
        if comparison.is_closed and not even_if_closed:
            raise Refused(f"This comparison is {comparison.status}, so nothing in it can be changed.")
        yield seat
