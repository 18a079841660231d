"""Any table with a header, such as points, laboratories or covariances, in any of the forms that results come in."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from msgspec import Struct

from evaluation.errors import InputError, Problem
from evaluation.readers.choices import NO_CHOICES
from evaluation.readers.dates import DateOrder, find_order, parse_date
from evaluation.readers.formats import load_sheets
from evaluation.readers.log import Log, Scope
from evaluation.readers.numbers import Marks, find_marks, is_bare_number, read_number
from evaluation.readers.sheet import Row, Sheet, StoredNumber
from evaluation.typography import clean, fold, quoted

_TOP = 60


class TableRow(Struct, frozen=True):
    cells: dict[str, str]
    place: str
    marks: Marks
    date_order: DateOrder

    def __getitem__(self, column: str) -> str:
        return str(self.cells.get(column, ""))

    def place_of(self, column: str) -> str:
        return f"{self.place}, column {column}"

    def number(self, column: str) -> Decimal | None:
        return read_number(self.cells[column], self.marks, place=self.place_of(column)) if self[column] else None

    def date(self, column: str) -> str:
        return parse_date(self[column], order=self.date_order, place=self.place_of(column)) if self[column] else ""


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
    """A header that spells a name of `required` or `columns`, or a synonym, gets that name; others stay as written."""
    synonyms = {**dict.fromkeys(required, ()), **(columns or {})}
    names = {_key(word): name for name, words in synonyms.items() for word in words}
    names |= {_key(name): name for name in synonyms}

    def score(cells: Sequence[str]) -> int:
        return sum(_key(cell) in names for cell in cells[:200])

    try:
        sheets = load_sheets(content, Log(filename, Scope(), NO_CHOICES), score)
    except InputError as error:
        raise InputError(Problem(str(error), filename)) from None
    tops = [(sheet, index) for sheet in sheets for index in range(min(len(sheet.rows), _TOP))]
    if not tops:
        raise InputError(Problem("The table is empty.", filename))
    sheet, index = max(tops, key=lambda top: score(top[0].rows[top[1]].cells))
    headers = [names.get(_key(cell), clean(cell)) for cell in sheet.rows[index].cells]
    advice = "" if score(headers) else " The first row must name the columns."
    faults = [f"There is no column {quoted(name)}.{advice}" for name in required if name not in headers]
    if len(named := [header for header in headers if header]) > len(set(named)):
        faults.append(f"Two columns are headed {quoted(max(named, key=named.count))}.")
    if faults:
        raise InputError(*(Problem(fault, filename) for fault in faults))
    return Table(tuple(named), _rows(sheet, sheet.rows[index + 1 :], headers, filename))


def _key(header: str) -> str:
    """One letter keeps its case: u is not U."""
    return header if len(header) == 1 else re.sub(r"[\W_]", "", fold(header[:200]))


def _rows(sheet: Sheet, rows: list[Row], headers: list[str], filename: str) -> tuple[TableRow, ...]:
    cells = [cell for row in rows for cell in row.cells]
    marks, order = find_marks(filter(is_bare_number, cells)), find_order(cells)
    found, problems = [], []
    for row in rows:
        place = ", ".join(filter(None, (filename, sheet.name and f"sheet {sheet.name}", f"row {row.number}")))
        if sheet.separator and any(row.cells[len(headers) :]):
            problems.append(Problem("The row has more cells than the header. Put text with commas in quotes.", place))
        texts = (cell if isinstance(cell, StoredNumber) else clean(cell) for cell in row.cells)
        by_header = dict.fromkeys(headers, "") | dict(zip(headers, texts, strict=False))
        by_header.pop("", None)
        found.append(TableRow(by_header, place, marks, order))
    if problems:
        raise InputError(*problems)
    return tuple(found)
