from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

from comparisons.models import Job

Outcome = TypeVar("Outcome")
Progress = Callable[[float], None]

KINDS: dict[str, "JobKind[Any]"] = {}


@dataclass(frozen=True, kw_only=True)
class JobKind(Generic[Outcome]):
    name: str
    queue: Literal["evaluations", "documents"]
    compute: Callable[[Job, Progress], Outcome]
    """Runs outside any transaction, writes nothing, and may be run again. InputError fails the job with its words."""
    store: Callable[[Job, Outcome], None]
    """Runs once, holding the comparison, in the transaction that marks the job done. It may refuse too."""

    def __post_init__(self) -> None:
        KINDS[self.name] = self
