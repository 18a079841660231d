"""What a person should do next. Each module here adds a source, which looks at all their seats in a few queries."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from comparisons.access import Seat


@dataclass(frozen=True, kw_only=True)
class Todo:
    seat: Seat
    text: str
    """An instruction ("Report your results"), or what is awaited ("Waiting for three laboratories to report")."""
    path: str = ""
    """Where it is done. Without one this is something to wait for."""
    due: date | None = None
    order: int = 50
    """Its place in the life of a comparison, from 0 (the protocol) to 100 (the Final report)."""

    @property
    def is_overdue(self) -> bool:
        return self.due is not None and self.due < timezone.localdate()


Source = Callable[[Sequence[Seat]], Iterable[Todo]]
_sources: list[Source] = []


def source(function: Source) -> Source:
    _sources.append(function)
    return function


def todos(seats: Sequence[Seat]) -> list[Todo]:
    """Things to do before things to wait for, each in the order of the work."""
    open_seats = [seat for seat in seats if not seat.comparison.is_closed]
    found = [todo for function in _sources for todo in function(open_seats)] if open_seats else []
    return sorted(found, key=lambda todo: (not todo.path, todo.order, todo.due or date.max))
