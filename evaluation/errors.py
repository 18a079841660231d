"""The one error that bad input raises, anywhere in kcpilot."""

from msgspec import Struct


class Problem(Struct, frozen=True):
    """One thing that is wrong, and where: "results.csv, row 4, column u" or "point 10 V"."""

    message: str
    place: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class InputError(ValueError):
    """Input that cannot be used, with every problem found in it, worded for the person who sent it."""

    def __init__(self, *problems: Problem | str) -> None:
        super().__init__(*problems)
        self.problems = tuple(Problem(each) if isinstance(each, str) else each for each in problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
