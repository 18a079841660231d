"""A table as CSV: the digits of the report, in the form that programs read."""

import csv
import io

from reports.document.model import Cell, Number, Table
from reports.document.numbers import machine_readable
from reports.document.text import Text, plain, printable

_STARTS_A_FORMULA = ("=", "+", "-", "@")


def render_csv(table: Table) -> bytes:
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(
        _text(f"{column.group}: {plain(column.heading)}" if column.group else column.heading)
        for column in table.columns
    )
    writer.writerows(map(_cell, row) for row in table.rows)
    # Without the byte order mark Excel reads UTF-8 as the local code page.
    return output.getvalue().encode("utf-8-sig")


def _cell(cell: Cell) -> str:
    return machine_readable(cell.text) if isinstance(cell, Number) else _text(cell)


def _text(text: Text) -> str:
    """A spreadsheet would run text that starts like a formula; after an apostrophe it stays text."""
    written = printable(plain(text))
    return f"'{written}" if written.lstrip().startswith(_STARTS_A_FORMULA) else written
