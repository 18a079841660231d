"""Appending to a comparison's audit chain, and reading it as sentences."""

import secrets
from dataclasses import dataclass

from django.db import connection
from django.utils import timezone

from comparisons import chain
from comparisons.access import Seat
from comparisons.models import Audience, AuditEntry, Comparison, Laboratory, to_json

SYSTEM = "kcpilot"
EVENTS: dict[str, "Event"] = {}


@dataclass(frozen=True)
class Event:
    """A kind of entry. The code is stored; the wording follows the actor's name and is filled in on display."""

    code: str
    wording: str
    audience: Audience = Audience.MEMBERS

    def __post_init__(self) -> None:
        EVENTS[self.code] = self


def record(
    actor: Seat | Comparison, event: Event, *, laboratory: Laboratory | None = None, **details: object
) -> AuditEntry:
    """Append an entry, inside `actions.acting`. A comparison as the actor stands for kcpilot itself.

    The laboratory's acronym becomes the detail `lab`. Details hold no measured value.
    """
    if not connection.in_atomic_block:
        raise RuntimeError("An audit entry must be written in the transaction that makes the change.")
    comparison = actor.comparison if isinstance(actor, Seat) else actor
    if laboratory:
        details["lab"] = laboratory.acronym
    content = chain.Content(
        salt=secrets.token_hex(16),
        at=timezone.now().isoformat(timespec="seconds"),
        actor=_name(actor),
        action=event.code,
        details=details,
    )
    last = comparison.audit_entries.last()
    link = chain.extend(last.link(withheld=True) if last else None, content)
    return comparison.audit_entries.create(
        number=link.number,
        content_json=to_json(content),
        digest=link.digest,
        head=link.head,
        action=event.code,
        audience=event.audience,
        laboratory=laboratory,
    )


def sentence(content: chain.Content) -> str:
    event = EVENTS.get(content.action)
    try:
        words = event.wording.format_map(content.details) if event else content.action
    except KeyError:  # an altered entry must still be shown
        words = content.action
    return f"{content.actor} {words}" + ("" if words.endswith((".", "?", "!")) else ".")


def first_fault(comparison: Comparison) -> str | None:
    """Say where the stored chain breaks, if it does."""
    links = []
    for entry in comparison.audit_entries.iterator():
        try:
            links.append(entry.link())
        except ValueError:
            return f"Entry {entry.number} has been altered."
    return chain.first_fault(links)


def _name(actor: Seat | Comparison) -> str:
    if isinstance(actor, Comparison):
        return SYSTEM
    return f"{actor.user} ({actor.laboratory or 'reviewer'})"
