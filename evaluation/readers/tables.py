"""Any table with a header, as text."""

import csv
import io
from collections.abc import Mapping, Sequence
from decimal import Decimal

from msgspec import Struct

from evaluation.errors import InputError, Problem
from evaluation.readers.dates import parse_date
from evaluation.readers.numbers import parse_number


class TableRow(Struct, frozen=True):
    cells: dict[str, str]
    place: str

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def place_of(self, column: str) -> str:
        return f"{self.place}, column {column}"

    def number(self, column: str) -> Decimal | None:
        return parse_number(self[column], place=self.place_of(column)) if self[column] else None

    def date(self, column: str) -> str:
        return parse_date(self[column], place=self.place_of(column)) if self[column] else ""


class Table(Struct, frozen=True):
    headers: tuple[str, ...]
    rows: tuple[TableRow, ...]


def read_table(
    content: bytes | str,
    filename: str = "",
    *,
    required: Sequence[str] = (),
    columns: Mapping[str, Sequence[str]] | None = None,
) -> Table:
    text = content if isinstance(content, str) else content.decode("utf-8-sig", "replace")
    lines = list(csv.reader(io.StringIO(text), delimiter="\t" if "\t" in text else ","))
    headers = tuple(each.strip() for each in lines[0]) if lines else ()
    if missing := [name for name in required if name not in headers]:
        raise InputError(Problem(f"There is no column {', '.join(missing)}.", filename))
    rows = (
        TableRow(dict(zip(headers, map(str.strip, line), strict=False)), f"{filename}, row {number}".lstrip(", "))
        for number, line in enumerate(lines[1:], 2)
        if any(line)
    )
    return Table(headers, tuple(rows))
