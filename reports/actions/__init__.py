"""Every write that concerns the report. They work as those of `comparisons.actions` do."""

from dataclasses import replace

from comparisons.audit import Event
from reports.models import Stage


def for_readers(event: Event, stage: str) -> Event:
    """What happens to a draft is told to those who may read that draft."""
    return replace(event, audience=Stage(stage).audience)
