"""What the actions share that store people's entries."""

from collections.abc import Iterable, Mapping

from django.db import models

from comparisons.errors import Refused
from comparisons.models.editable import Editable
from evaluation.errors import InputError, Problem
from evaluation.typography import clean, quoted


def save(row: models.Model) -> None:
    """Refuse text that SQLite would store and PostgreSQL would not."""
    for field in row._meta.concrete_fields:
        text = getattr(row, field.attname)
        if isinstance(text, str) and "\0" in text:
            raise InputError(Problem(f"{quoted(text)} holds a NUL character.", field.name))
        if isinstance(text, str) and field.max_length and len(text) > field.max_length:
            raise InputError(Problem(f"{quoted(text)} is longer than {field.max_length} characters.", field.name))
    row.save()


def changes_to(row: models.Model, values: Mapping[str, object]) -> dict[str, object]:
    """The values that differ. With none there is nothing to do, as after a double click."""
    return {name: value for name, value in values.items() if getattr(row, name) != value}


def revise(row: Editable, changes: Mapping[str, object], *, based_on: int | None) -> None:
    if based_on is not None and based_on != row.revision:
        raise Refused(
            "Someone else changed this after you opened the page, and nothing of yours was saved. "
            "Open it again in a new tab to see their change, and make yours there."
        )
    for name, value in changes.items():
        setattr(row, name, value)
    row.revision += 1
    save(row)


def required(text: str, place: str, message: str = "Give a reason.") -> str:
    if not clean(text):
        raise InputError(Problem(message, place))
    return text.strip()


def refuse_taken(name: str, taken: Iterable[str], *, place: str, what: str) -> None:
    """Names that differ only in case would be mistaken for each other in a results file."""
    if name.casefold() in {each.casefold() for each in taken}:
        raise InputError(Problem(f"There is already a {what} {quoted(name)}.", place))


def field_names(changes: Iterable[str]) -> str:
    return ", ".join(name.replace("_", " ") for name in changes)
