"""The arithmetic of the audit chain. It needs no database, so a bundle is checked with the same code.

The chain runs over salted digests, so it can be checked with some entries withheld, and a withheld short number
cannot be found by trying every value.
"""

from collections.abc import Iterable
from typing import Any

from msgspec import Struct

from evaluation.hashing import hash_json

START = "0" * 64


class Content(Struct, frozen=True, kw_only=True):
    """What an entry says."""

    salt: str
    at: str
    actor: str
    action: str
    details: dict[str, Any]


class Link(Struct, frozen=True, kw_only=True):
    """An entry's place in the chain. `content` is None where the entry is withheld."""

    number: int
    digest: str
    head: str
    content: Content | None = None


def extend(previous: Link | None, content: Content) -> Link:
    number = previous.number + 1 if previous else 1
    digest = hash_json(content)
    return Link(number=number, digest=digest, head=_head(previous, number, digest), content=content)


def first_fault(links: Iterable[Link]) -> str | None:
    """Say where the chain breaks, if it does. Entries cut off its end show only against a head kept elsewhere."""
    previous = None
    for number, link in enumerate(links, start=1):
        if link.number != number:
            return f"Entry {number} is missing or out of place."
        if link.content is not None and hash_json(link.content) != link.digest:
            return f"Entry {number} has been altered."
        if link.head != _head(previous, number, link.digest):
            return f"Entry {number} does not follow from the entries before it."
        previous = link
    return None


def _head(previous: Link | None, number: int, digest: str) -> str:
    return hash_json([previous.head if previous else START, number, digest])
