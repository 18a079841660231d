"""Names in a report's captions and of its files."""

import re
import unicodedata

from evaluation.readers.deriving import ONLY_POINT

_LONGEST = 32


def numbered_name(kind: str, number: int, subject: str) -> str:
    """Such as "equivalence-03-minus-400-hpa-down". The number keeps it unique, whatever the users called things."""
    spelled = re.sub(r"(?<!\w)[-−](?=\d)", "minus ", subject)
    letters = unicodedata.normalize("NFKD", spelled).encode("ascii", "ignore").decode().lower()
    return "-".join([kind, f"{number:02}", *re.findall("[a-z0-9]+", letters[:_LONGEST])])


def at_point(name: str) -> str:
    """For the end of a caption. The point of a file that names none is not worth naming."""
    return "" if name == ONLY_POINT else f" at {name}"
