"""One table while it is read: its cells, where they stand, and what became of each."""

from collections.abc import Mapping
from decimal import Decimal

from evaluation.errors import InputError
from evaluation.readers import vocabulary as words
from evaluation.readers.blocks import Block, filled
from evaluation.readers.columns import Column, read_columns
from evaluation.readers.dates import AmbiguousDateError, DateOrder, find_order, middle_of, parse_date, parse_period
from evaluation.readers.log import Log
from evaluation.readers.numbers import (
    AmbiguousNumberError,
    Amount,
    Marks,
    Measurement,
    find_marks,
    is_spreadsheet_error,
    not_a_number,
    read_measurement,
)
from evaluation.readers.sheet import Row, letter
from evaluation.typography import clean, fold, quoted
from evaluation.units import is_unit

PREVIEW_ROWS = 500
_LONGEST_NAME = 200
_DECIMAL_SIGNS = {".": "Point: 1.5", ",": "Comma: 1,5"}
_DATE_ORDERS = {"day": "Day first: 31/01/2024", "month": "Month first: 01/31/2024"}
_NUMERIC = words.MEASURES | {"nominal", "actual", "k", "dof", "sensitivity", "contribution"}


class Source:
    """Readers of cells return None where the cell is empty or unusable, and then note why."""

    def __init__(self, block: Block, log: Log) -> None:
        self.block, self.log = block, log
        self.columns = read_columns(block, log)
        self.marks = Marks()
        self.date_order: DateOrder = ""
        self.naming_column: Column | None = None
        self.readings: dict[tuple[int, int], str] = {}
        self.faults: dict[int, dict[int, str]] = {}
        self.notes: dict[int, str] = {}
        self.fault_count = 0
        self.last_shown = block.rows[:PREVIEW_ROWS][-1].number if block.rows else 0

    def learn_spelling(self) -> None:
        """Once the columns have their meanings: the table's decimal sign and its order of day and month."""
        choices, rows = self.log.choices, self.block.rows
        numeric = [column.index for column in self.columns if column.role in _NUMERIC]
        self.marks = find_marks((row.cell(index) for row in rows for index in numeric), choices.decimal_sign)
        self.log.offer("decimal_sign", "Decimal sign", _DECIMAL_SIGNS)
        if dates := [column.index for column in self.columns if column.role == "date"]:
            self.date_order = choices.date_order or find_order(row.cell(index) for row in rows for index in dates)
            self.log.offer("date_order", "Dates", _DATE_ORDERS)

    @property
    def names(self) -> list[str]:
        """What the table is called: by the title just above it, then by its sheet."""
        titles = [cells[0] for row in self.block.titles[-1:] if len(cells := filled(row)) == 1]
        return [name for text in (*titles, self.block.sheet.name) if (name := clean(text))]

    def place(self, row: Row | None = None, column: Column | None = None) -> str:
        sheet = self.block.sheet
        parts = [self.log.filename, sheet.name if sheet.structured else sheet.name and f"sheet {sheet.name}"]
        if row:
            parts.append(f"column {letter(row.number - 1)}" if sheet.transposed else f"row {row.number}")
        if column:
            parts.append(f"row {column.index + 1}" if sheet.transposed else f"column {column.name}")
        name = clean(row.cell(self.naming_column.index)[:40]) if row and self.naming_column else ""
        whose = ", ".join(filter(None, (name, column.group if column and column.group not in column.name else "")))
        return ", ".join(filter(None, parts)) + (f" ({whose})" if whose else "")

    def show(self, row: Row, column: Column | None, reading: object) -> None:
        if column and row.number <= self.last_shown:
            self.readings[row.number, column.index] = f"{reading:f}" if isinstance(reading, Decimal) else str(reading)

    def fail(self, row: Row, column: Column, message: str) -> None:
        self.log.fail(message, self.place(row, column))
        self._mark(row, column, message)

    def ask(self, row: Row, column: Column, key: str, wording: str, options: Mapping[str, str], remedy: str) -> None:
        self.log.ask(key, wording, options, place=self.place(row, column), remedy=remedy)
        self._mark(row, column, wording)

    def skip(self, row: Row, reason: str) -> None:
        self.notes[row.number] = reason
        self.log.warn(f"{reason}: {quoted(' '.join(filled(row)[:8]))}.", self.place(row))

    def _mark(self, row: Row, column: Column, message: str) -> None:
        self.fault_count += 1
        if len(self.faults) < 2 * PREVIEW_ROWS:
            self.faults.setdefault(row.number, {}).setdefault(column.index, message)

    def text(self, row: Row, column: Column | None) -> str:
        if column is None or not (text := clean(row.cell(column.index))):
            return ""
        if len(text) > _LONGEST_NAME:
            self.fail(row, column, f"{quoted(text)} is longer than {_LONGEST_NAME} characters.")
        elif text == "=…" or (text[0] == "#" and text[-1] in "!?" and is_spreadsheet_error(text)):
            self.fail(row, column, str(not_a_number(text)).replace(", not a number", ""))
        self.show(row, column, text)
        return text[:_LONGEST_NAME]

    def measurement(self, row: Row, column: Column, text: str) -> Measurement | None:
        try:
            found = read_measurement(text, self.marks)
        except AmbiguousNumberError as error:
            wording = f"{error} Is the decimal sign a point or a comma?"
            self.ask(row, column, "decimal_sign", wording, _DECIMAL_SIGNS, "Give --decimal-sign.")
            self.log.warn(str(error), self.place(row, column))
            return None
        except InputError as error:
            self.fail(row, column, str(error))
            return None
        for amount in (found.value, found.uncertainty):
            if amount and amount.unit and not self.knows_unit(amount.unit) and amount.unit != self.unit(row, column):
                self.fail(row, column, str(not_a_number(text)))
                return None
        return found

    def amount(self, row: Row, column: Column | None, *, prefix: str = "") -> Amount | None:
        """A number with its unit: its own, or else its column's."""
        if column is None or is_missing(text := row.cell(column.index)):
            return None
        found = self.measurement(
            row, column, text.removeprefix(prefix).lstrip() if prefix and text.startswith(prefix) else text
        )
        if found and (found.uncertainty or found.k):
            self.fail(row, column, f"{quoted(text)} is more than one number.")
        elif found:
            self.show(row, column, found.value.number)
            return found.value if found.value.unit else Amount(found.value.number, self.unit(row, column))
        return None

    def knows_unit(self, unit: str) -> bool:
        return is_unit(unit) or any(unit in (point.unit, point.nominal_unit) for point in self.log.scope.points)

    def unit(self, row: Row, column: Column) -> str:
        stated = "" if column.unit_column is None else self.text(row, column.unit_column)
        return stated.strip("[]") if stated.strip("-–") else column.unit

    def dof(self, row: Row, column: Column | None) -> Decimal | None:
        if column is None:
            return None
        text = row.cell(column.index)
        if is_missing(text) or words.INFINITE.fullmatch(fold(text)):
            self.show(row, column, "∞")
            return None
        amount = self.amount(row, column, prefix=">")
        if amount and amount.number <= 0:
            self.fail(row, column, "Degrees of freedom must be positive. Leave the cell empty if they are infinite.")
        return amount.number if amount else None

    def date(self, row: Row, column: Column | None) -> str:
        if column is None or is_missing(text := row.cell(column.index)):
            return ""
        if len(text) == 4 and text.isdecimal():
            self.log.warn("A year alone is not kept as a date; give the month too.", self.place(None, column))
            return ""
        try:
            day = self._day(text, column)
        except AmbiguousDateError as error:
            self.ask(row, column, "date_order", f"{error} Which does?", _DATE_ORDERS, "Give --date-order.")
            return ""
        except InputError as error:
            self.fail(row, column, str(error))
            return ""
        self.show(row, column, day)
        return day

    def _day(self, text: str, column: Column) -> str:
        try:
            return parse_date(text, order=self.date_order)
        except AmbiguousDateError:
            raise
        except InputError:
            period = parse_period(text, order=self.date_order)
            if period is None:
                raise
        self.log.warn("A period of measurement counts as the date in its middle.", self.place(None, column))
        return middle_of(*period)


def is_missing(text: str) -> bool:
    return not text or (not text[-1].isdigit() and words.NOT_MEASURED.fullmatch(fold(text[:40])) is not None)
