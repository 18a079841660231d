"""Tables, paragraphs and a progress bar for a terminal."""

import sys
import textwrap
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from evaluation.rounding import GROUP_SPACE, MINUS, MISSING

_WIDTH = 100
_BAR = 30
_QUIET_SECONDS = 0.5
_NUMBER_SIGNS = frozenset(f"0123456789.{MINUS}{MISSING}{GROUP_SPACE}")


def printable(text: str) -> str:
    """A name in a file must not be able to send the terminal a control code. Terminals lack the narrow space."""
    return "".join(each if each.isprintable() else " " for each in text)


def print_text(text: str, *, first: str = "", indent: int = 0) -> None:
    """A wrapped paragraph. `first` stands before its first line, and the others hang under the text."""
    margin = " " * indent
    lines = textwrap.wrap(
        text, _WIDTH, initial_indent=margin + first, subsequent_indent=margin + " " * len(first), break_on_hyphens=False
    )
    print("\n".join(map(printable, lines)))


def print_table(headings: Sequence[str], rows: Sequence[Sequence[str]], *, indent: int = 2) -> None:
    """A column of numbers is aligned on the decimal point, any other to the left. Empty columns are left out."""
    columns = [_aligned(heading, cells) for heading, *cells in zip(headings, *rows, strict=True) if any(cells)]
    for line in zip(*columns, strict=True):
        print(printable(" " * indent + "   ".join(line)).rstrip())


def _aligned(heading: str, cells: Sequence[str]) -> list[str]:
    numeric = all(set(cell) <= _NUMBER_SIGNS for cell in cells)
    if numeric:
        tails = [len(cell) - len(cell.partition(".")[0]) for cell in cells]
        cells = [cell + " " * (max(tails) - tail) for cell, tail in zip(cells, tails, strict=True)]
    width = max(map(len, [heading, *cells]))
    return [cell.rjust(width) if numeric else cell.ljust(width) for cell in [heading, "-" * width, *cells]]


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Shown on standard error, if that is a terminal, once the work has lasted long enough to be noticed."""
    start = time.monotonic()
    shown = ""

    def show(fraction: float) -> None:
        nonlocal shown
        line = f"{label} [{'#' * round(fraction * _BAR):<{_BAR}}] {fraction * 100:3.0f} %"
        if line != shown and sys.stderr.isatty() and time.monotonic() - start >= _QUIET_SECONDS:
            shown = line
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if shown:
            print("\r" + " " * len(shown) + "\r", end="", file=sys.stderr, flush=True)
