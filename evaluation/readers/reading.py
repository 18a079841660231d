"""What came of reading a file, shaped so that a template shows it with no logic."""

from typing import Self

from msgspec import Struct

from evaluation.errors import InputError, Problem
from evaluation.inputs import BudgetLine, Point, ReportedResult


class Option(Struct, frozen=True):
    value: str
    label: str
    selected: bool = False


class Question(Struct, frozen=True, kw_only=True):
    """One field of a form. `choices.answered({question.key: option.value})` takes its answer."""

    key: str
    wording: str
    options: tuple[Option, ...]
    place: str = ""
    remedy: str = ""
    """How to answer where nobody can be asked."""

    def as_problem(self) -> Problem:
        return Problem(f"{self.wording} {self.remedy}".strip(), self.place)


class PreviewColumn(Struct, frozen=True, kw_only=True):
    key: str
    letter: str
    header: str
    meaning: str
    """In words, with the unit and k that the header states."""
    options: tuple[Option, ...]


class PreviewCell(Struct, frozen=True):
    sent: str
    read: str = ""
    problem: str = ""


class PreviewRow(Struct, frozen=True):
    number: int
    cells: tuple[PreviewCell, ...]
    note: str = ""
    """The point that the row was matched to, or why it holds no result."""


class Preview(Struct, frozen=True, kw_only=True):
    sheet: str = ""
    columns: tuple[PreviewColumn, ...] = ()
    rows: tuple[PreviewRow, ...] = ()
    rows_not_shown: int = 0


class Reading(Struct, frozen=True, kw_only=True):
    results: tuple[ReportedResult, ...] = ()
    points: tuple[Point, ...] = ()
    budgets: tuple[BudgetLine, ...] = ()
    problems: tuple[Problem, ...] = ()
    warnings: tuple[Problem, ...] = ()
    questions: tuple[Question, ...] = ()
    """What must be answered before the results can be used."""
    settings: tuple[Question, ...] = ()
    """What the sender may change, questions already answered among them."""
    previews: tuple[Preview, ...] = ()
    """One for each table that was read."""

    @property
    def ready(self) -> bool:
        return not (self.problems or self.questions)

    def checked(self) -> Self:
        """Refuse a reading with problems or open questions."""
        if not self.ready:
            raise InputError(*(question.as_problem() for question in self.questions), *self.problems)
        return self
