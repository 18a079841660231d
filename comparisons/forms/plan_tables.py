"""A table of the plan as text that can be pasted from a spreadsheet, and copied back to one."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from typing import Any

from evaluation.errors import InputError, Problem
from evaluation.plan import Field
from evaluation.readers import read_table
from evaluation.readers.tables import TableRow
from evaluation.spelling import did_you_mean

Row = dict[str, Any]
Names = Mapping[str, Sequence[str]]
"""What a comparison has of each kind: "lab", "point" and "loop"."""

NUMBER_KINDS = ("integer", "number", "decimal")
_NOUNS = {"lab": "laboratory", "point": "point", "loop": "loop"}


def table_text(table: Field, rows: Sequence[Row]) -> str:
    if not rows:
        return ""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(column.title for column in table.fields)
    writer.writerows([row.get(column.name, "") for column in table.fields] for row in rows)
    return text.getvalue()


def read_rows(table: Field, text: str, names: Names) -> list[Row]:
    """Raises every problem at once. The plan's own reader then checks what the cells mean."""
    if not text.strip():
        return []
    pasted = read_table(text)
    columns = {header: _column(table, header) for header in pasted.headers}
    if len({column.name for column in columns.values()}) < len(columns):
        raise InputError("Two columns of the first row mean the same.")
    rows: list[Row] = []
    problems: list[Problem] = []
    for pasted_row in pasted.rows:
        rows.append({})
        for header, column in columns.items():
            try:
                rows[-1][column.name] = _cell(pasted_row, header, column, names)
            except InputError as error:
                problems += error.problems
    if problems:
        raise InputError(*problems)
    return rows


def _column(table: Field, header: str) -> Field:
    """Case does not matter, except that an expanded U must not pass for a standard u."""
    spelling = header if re.search(r"\bU(\b|_)", header) else header.casefold()
    for column in table.fields:
        if spelling in (column.name, column.title.casefold()):
            return column
    titles = ", ".join(column.title for column in table.fields)
    raise InputError(f"The first row must name the columns, and “{header}” is none of them: {titles}.")


def _cell(row: TableRow, header: str, column: Field, names: Names) -> str:
    text = row[header]
    if text and column.kind in NUMBER_KINDS:
        return str(row.number(header))
    if text and column.names and not _is_known(text, column.names, names):
        message = f"This comparison has no {_NOUNS[column.names]} “{text}”.{did_you_mean(text, names[column.names])}"
        raise InputError(Problem(message, row.place_of(header)))
    return text


def _is_known(name: str, kind: str, names: Names) -> bool:
    """A laboratory's result in one loop goes by the acronym and the loop: "INM A"."""
    in_loop = (name.removesuffix(f" {loop}") for loop in names["loop"] if kind == "lab")
    return any(each in names[kind] for each in (name, *in_loop))
