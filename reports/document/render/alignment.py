"""Lines up the decimal signs of a column: numbers are set flush right, and the shorter ones padded invisibly."""

import re
from itertools import groupby

from reports.document.model import Number, Table

_WHOLE_PART = re.compile("[^0-9]*[0-9\u2009\u202f]*")
_DIGIT = re.compile("[0-9]")


def paddings(table: Table) -> list[list[str]]:
    """For each cell, the text whose width has to be left free to its right."""
    columns = []
    for cells in zip(*table.rows, strict=True):
        tails = [_tail(cell.text) if isinstance(cell, Number) else None for cell in cells]
        longest = max(filter(None, tails), key=len, default="")
        lacking = {tail: _lacking(tail, longest) for tail in set(tails) if tail is not None}
        columns.append(["" if tail is None else lacking[tail] for tail in tails])
    return [list(row) for row in zip(*columns, strict=True)]


def numeric_columns(table: Table) -> list[bool]:
    return [any(isinstance(row[index], Number) for row in table.rows) for index in range(len(table.columns))]


def groups(table: Table) -> list[tuple[str, int]]:
    """The upper row of headings with the number of columns under each; empty if there is no such row."""
    if not any(column.group for column in table.columns):
        return []
    return [(group, len(list(columns))) for group, columns in groupby(column.group for column in table.columns)]


def _tail(number: str) -> str:
    return _DIGIT.sub("0", _WHOLE_PART.sub("", number, count=1))


def _lacking(tail: str, longest: str) -> str:
    """By kind of character and not by position, since four decimals have no space among them and five do."""
    for character in tail:
        longest = longest.replace(character, "", 1)
    return longest
