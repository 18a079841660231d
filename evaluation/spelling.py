"""Help with names as people type and sort them."""

import re
from collections.abc import Iterable


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence to append to an error, with its leading space, or nothing where no name is close."""
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    close = get_close_matches(str(word).casefold(), by_folded, n=1)
    return f" Did you mean “{by_folded[close[0]]}”?" if close else ""


def natural_order(name: str) -> tuple[list[tuple[int, str]], str]:
    """A sort key that ignores case and puts "run 2" before "run 10"."""
    pieces = re.split(r"0*([0-9]+)", name.casefold())
    return [(len(piece) if index % 2 else 0, piece) for index, piece in enumerate(pieces)], name


def listed(names: Iterable[str]) -> str:
    """Names as in a sentence: "A, B and C"."""
    *first, last = list(names) or [""]
    return f"{', '.join(first)} and {last}" if first else last
