"""Lines up the decimal signs of a column: numbers are set flush right, and the shorter ones padded invisibly."""

import re
from itertools import groupby

from reports.document.model import Number, Table

_WHOLE_PART = re.compile("[^0-9]*[0-9\u2009\u202f]*")


def paddings(table: Table) -> list[list[str]]:
    """For each cell, the text whose width has to be left free to its right."""
    columns = []
    for cells in zip(*table.rows, strict=True):
        tails = [_tail(cell.text) if isinstance(cell, Number) else None for cell in cells]
        longest = re.sub("[0-9]", "0", max(filter(None, tails), key=len, default=""))
        columns.append(["" if tail is None else longest[len(tail) :] for tail in tails])
    return [list(row) for row in zip(*columns, strict=True)]


def numeric_columns(table: Table) -> list[bool]:
    return [any(isinstance(row[index], Number) for row in table.rows) for index in range(len(table.columns))]


def groups(table: Table) -> list[tuple[str, int]]:
    """The upper row of headings with the number of columns under each; empty if there is no such row."""
    if not any(column.group for column in table.columns):
        return []
    return [(group, len(list(columns))) for group, columns in groupby(column.group for column in table.columns)]


def _tail(number: str) -> str:
    return _WHOLE_PART.sub("", number, count=1)
