"""What the sections have in common."""

from collections.abc import Iterable
from typing import TypeVar

from msgspec.structs import replace

from reports.document.model import Block, Figure, Paragraph, Section, Table
from reports.document.names import numbered_name
from reports.document.pictures import photo
from reports.document.prose import paragraphs
from reports.document.record import Record
from reports.document.text import Text, join

Exhibit = TypeVar("Exhibit", Table, Figure)


def section(
    record: Record, name: str, title: str, blocks: Iterable[Block | None], *, appendix: bool = False
) -> Section:
    """The pilot's prose and pictures of that name come first. A section with no blocks is left out of the report."""
    return Section(name=name, title=title, blocks=(*written(record, name), *filter(None, blocks)), appendix=appendix)


def written(record: Record, name: str) -> list[Block]:
    numbered = enumerate(record.pictures, start=1)
    photos = [photo(picture, number=number) for number, picture in numbered if picture.section == name]
    return [*paragraphs(record.prose.get(name, "")), *photos]


def one_of_many(exhibit: Exhibit | None, number: int, subject: str) -> Exhibit | None:
    """With a name of its own, for a table or figure that there is for each point, laboratory or curve."""
    return exhibit and replace(exhibit, name=numbered_name(exhibit.name, number, subject))


def say(*parts: Text) -> Paragraph:
    return Paragraph(join(*parts))


def counted(number: int, one: str, several: str) -> str:
    return f"{number} {one if number == 1 else several}"
