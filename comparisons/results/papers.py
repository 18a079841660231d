"""What comes with a laboratory's numbers."""

from dataclasses import dataclass
from datetime import date

from msgspec import Struct

from evaluation.errors import Problem


class Details(Struct, frozen=True, kw_only=True):
    """When and how the laboratory measured. The report quotes it."""

    measured_from: date | None = None
    measured_to: date | None = None
    method: str = ""
    equipment: str = ""
    conditions: str = ""
    traceability: str = ""

    @property
    def problems(self) -> list[Problem]:
        if self.measured_from and self.measured_to and self.measured_to < self.measured_from:
            return [Problem("The last day of measuring is before the first.", "measured_to")]
        return []

    @property
    def middle_day(self) -> date | None:
        first, last = self.measured_from or self.measured_to, self.measured_to or self.measured_from
        return first + (last - first) // 2 if first and last else None


@dataclass(frozen=True)
class Original:
    """A file as it was sent, or pasted text."""

    name: str
    content: bytes | str

    @property
    def as_bytes(self) -> bytes:
        return self.content.encode() if isinstance(self.content, str) else self.content


@dataclass(frozen=True, kw_only=True)
class Papers:
    """All that is sent with the results themselves."""

    details: Details = Details()  # noqa: RUF009  # frozen
    file: Original | None = None
    budget_file: Original | None = None
    cause: str = ""
    """After Draft A: why the results should change, or the evidence of an error of transcription."""
    corrects_transcription: bool = False
    form_key: str = ""
    """The same key again gives the same submissions again."""
