"""What one reading is told, and what it has to say."""

from collections.abc import Mapping, Sequence

from msgspec import Struct

from evaluation.errors import Problem
from evaluation.inputs import Point
from evaluation.readers.choices import Choices
from evaluation.readers.reading import Option, Question

_MOST_LISTED = 1000
_MOST_QUESTIONS = 100


class Scope(Struct, frozen=True, kw_only=True):
    """What the comparison knows. Where a list is empty, the file decides."""

    points: Sequence[Point] = ()
    lab: str = ""
    labs: Sequence[str] = ()
    loops: Sequence[str] = ()
    standards: Sequence[str] = ()


class Log:
    def __init__(self, filename: str, scope: Scope, choices: Choices) -> None:
        self.filename, self.scope, self.choices = filename, scope, choices
        # Dictionaries, to keep order and say each thing once.
        self.problems: dict[Problem, None] = {}
        self.warnings: dict[Problem, None] = {}
        self.questions: dict[str, Question] = {}
        self.settings: dict[str, Question] = {}

    @property
    def clear(self) -> bool:
        return not (self.problems or self.questions)

    def fail(self, message: str, place: str = "") -> None:
        self._add(self.problems, Problem(message, place or self.filename), "problems")

    def warn(self, message: str, place: str = "") -> None:
        self._add(self.warnings, Problem(message, place or self.filename), "warnings")

    def ask(self, key: str, wording: str, options: Mapping[str, str], *, place: str = "", remedy: str = "") -> None:
        if key in self.questions:
            return
        if len(self.questions) >= _MOST_QUESTIONS:
            self.fail(f"{wording} {remedy}", place)
            return
        self.questions[key] = Question(
            key=key,
            wording=wording,
            options=as_options({"": "Choose…", **options}, ""),
            place=place or self.filename,
            remedy=remedy,
        )

    def offer(self, key: str, wording: str, options: Mapping[str, str], *, chosen: str | None = None) -> None:
        """A setting that the sender may change. `chosen` is the field of that name in the choices, unless given."""
        if chosen is None:
            chosen = str(getattr(self.choices, key) or "")
        labels = {"": "As the file says", **options}
        self.settings[key] = Question(key=key, wording=wording, options=as_options(labels, chosen))

    def _add(self, entries: dict[Problem, None], entry: Problem, kind: str) -> None:
        if len(entries) >= _MOST_LISTED:
            entry = Problem(f"There are more {kind}; these are the first {_MOST_LISTED:,}.", self.filename)
        entries[entry] = None


def as_options(labels: Mapping[str, str], chosen: str) -> tuple[Option, ...]:
    labels = labels if chosen in labels else {**labels, chosen: chosen}
    return tuple(Option(value, label, value == chosen) for value, label in labels.items())
