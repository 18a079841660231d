"""Names of a report's files. A number keeps each unique, whatever the users called the point or laboratory."""

import re
import unicodedata

_LONGEST = 32


def numbered_name(kind: str, number: int, subject: str) -> str:
    """Such as "equivalence-03-minus-400-hpa-down"."""
    spelled = re.sub(r"(?<!\w)[-−](?=\d)", "minus ", subject)
    letters = unicodedata.normalize("NFKD", spelled).encode("ascii", "ignore").decode().lower()
    return "-".join([kind, f"{number:02}", *re.findall("[a-z0-9]+", letters[:_LONGEST])])
