"""Each cell as sent beside its reading."""

from evaluation.readers import vocabulary as words
from evaluation.readers.columns import Column
from evaluation.readers.log import as_options
from evaluation.readers.reading import Preview, PreviewCell, PreviewColumn, PreviewRow
from evaluation.readers.sheet import Row, letter
from evaluation.readers.source import Source

_MOST_COLUMNS = 200
_LONGEST_CELL = 300


def make_preview(source: Source) -> Preview:
    """The first rows, and those further down that have a problem."""
    columns = [column for column in source.columns if column.text or not column.empty][:_MOST_COLUMNS]
    rows = [row for row in source.block.rows if row.number <= source.last_shown or row.number in source.faults]
    return Preview(
        sheet=source.block.sheet.name,
        columns=tuple(_column(column, source) for column in columns),
        rows=tuple(_row(row, columns, source) for row in rows),
        rows_not_shown=len(source.block.rows) - len(rows),
    )


def _column(column: Column, source: Source) -> PreviewColumn:
    meanings = words.BUDGET_MEANINGS if source.block.budget else words.MEANINGS
    name = (meanings | words.UNLABELLED).get(column.role, meanings["ignore"])
    details = (column.unit and f"in {column.unit}", column.k and f"k = {column.k}") if column.role else ()
    # Leaving the field alone is no choice, so it settles no question.
    chosen = source.log.choices.columns.get(column.key, "")
    return PreviewColumn(
        key=f"column:{column.key}",
        letter=str(column.index + 1) if source.block.sheet.transposed else letter(column.index),
        header=column.text if column.group in column.text else f"{column.group}: {column.text}",
        meaning=", ".join(map(str, filter(None, (name, *details)))),
        options=as_options({"": "As the header says" if chosen else f"{name} (as read)", **meanings}, chosen),
    )


def _row(row: Row, columns: list[Column], source: Source) -> PreviewRow:
    faults = source.faults.get(row.number, {})
    cells = (
        PreviewCell(
            str(row.cell(column.index)[:_LONGEST_CELL]),
            "" if column.index in faults else source.readings.get((row.number, column.index), ""),
            faults.get(column.index, ""),
        )
        for column in columns
    )
    return PreviewRow(row.number, tuple(cells), source.notes.get(row.number, ""))
