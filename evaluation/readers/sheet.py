"""What every format is turned into: rows of text."""

from typing import NamedTuple

from msgspec import Struct, field


class StoredNumber(str):
    """A number that a workbook or JSON held as a number, so that its point is certainly a decimal point."""

    __slots__ = ()


class Row(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


class Sheet(Struct, kw_only=True):
    name: str = ""
    rows: list[Row] = field(default_factory=list)
    """Without the empty ones; cells are stripped."""
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    separator: str = ""
    """Of a text file."""
    structured: bool = False
    """Made from records: the first row is the header and every other is data."""
    transposed: bool = False

    def transpose(self) -> "Sheet":
        width = max(len(row.cells) for row in self.rows)
        by_number = {row.number: row for row in self.rows}
        lines = [by_number.get(number, Row(number, [])) for number in range(1, self.rows[-1].number + 1)]
        rows = [Row(index + 1, [line.cell(index) for line in lines]) for index in range(width)]
        return Sheet(name=self.name, rows=[row for row in rows if any(row.cells)], transposed=True)


def letter(index: int) -> str:
    """A for column 0, AA for column 26."""
    rest, last = divmod(index, 26)
    return (letter(rest - 1) if rest else "") + chr(ord("A") + last)
