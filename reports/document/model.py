"""What a document is made of. Every number in it is already rounded text, so its formats cannot disagree."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from msgspec import Struct
from msgspec.structs import replace

from reports.document.text import Text, shortened
from reports.figures.model import Drawing


class Number(Struct, frozen=True):
    text: str
    flagged: bool = False
    """Set in bold; a note under the table says why."""


Cell = Text | Number


class Column(Struct, frozen=True):
    heading: Text
    group: str = ""
    """A heading above this column and its neighbours of the same group."""


class Table(Struct, frozen=True, kw_only=True):
    name: str
    """Safe in a URL and as a file name."""
    caption: Text
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    notes: tuple[Text, ...] = ()
    key_columns: int = 1
    """How many leading columns name a row. They are repeated in each part of a table that is split."""
    matrix: bool = False
    """Turns its section to landscape if it is wider than a page."""
    label: str = ""

    def without_empty_columns(self) -> "Table":
        kept = [
            index
            for index in range(len(self.columns))
            if index < self.key_columns or any(row[index] for row in self.rows)
        ]
        return self.with_columns(kept)

    def with_columns(self, indices: list[int]) -> "Table":
        return replace(
            self,
            columns=tuple(self.columns[index] for index in indices),
            rows=tuple(tuple(row[index] for index in indices) for row in self.rows),
        )


class Figure(Struct, frozen=True, kw_only=True):
    name: str
    caption: Text
    drawing: Drawing
    keep_with_next: bool = False
    """On the same page as the table that follows it."""
    label: str = ""


class Photo(Struct, frozen=True, kw_only=True):
    name: str
    """With its extension."""
    caption: Text
    content: bytes
    width: int
    height: int
    label: str = ""


class Paragraph(Struct, frozen=True):
    text: Text
    keep_with_next: bool = False


class Bullets(Struct, frozen=True):
    items: tuple[Text, ...]


class Formula(Struct, frozen=True):
    text: Text
    label: str = ""


class Subheading(Struct, frozen=True):
    text: str
    label: str = ""


Block = Paragraph | Bullets | Formula | Subheading | Table | Figure | Photo
Kind = TypeVar("Kind", bound=Block)


class Section(Struct, frozen=True, kw_only=True):
    name: str
    title: str
    blocks: tuple[Block, ...]
    appendix: bool = False
    label: str = ""

    @property
    def heading(self) -> str:
        return f"{self.label}{':' if self.appendix else ''} {self.title}"


class Document(Struct, frozen=True, kw_only=True):
    identifier: str
    title: str
    subtitle: str
    version: str
    date: str
    """ISO 8601."""
    marking: str
    fingerprint: str
    authors: tuple[str, ...]
    status: str
    abstract: tuple[Block, ...]
    sections: tuple[Section, ...]

    @property
    def running_head(self) -> str:
        return f"{shortened(self.identifier, 24)} · {self.version}"

    def every(self, kind: type[Kind]) -> Iterator[Kind]:
        parts: Iterable[tuple[Block, ...]] = (self.abstract, *(section.blocks for section in self.sections))
        return (block for blocks in parts for block in blocks if isinstance(block, kind))
