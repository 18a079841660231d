"""What the three workbook formats share: numbers, dates and merged cells."""

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal
from typing import Literal, NamedTuple

from evaluation.readers.dates import SPREADSHEET_EPOCH
from evaluation.readers.limits import Tally
from evaluation.readers.sheet import Row, StoredNumber
from evaluation.units import is_unit


class Display(NamedTuple):
    """What a cell's format makes of its number."""

    kind: Literal["number", "percent", "day", "month"] = "number"
    unit: str = ""
    """Shown after the number, as by the format 0.00" mV"."""


PLAIN = Display()
_BUILT_IN = {
    **dict.fromkeys((9, 10), Display("percent")),
    **dict.fromkeys((14, 15, 16, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58), Display("day")),
    17: Display("month"),
}
_SYMBOL_FONT = str.maketrans("mWnsdD", "µΩνσδΔ")
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard')
_SUFFIX = re.compile(r'(?:"[^"]*"|[^";])*?(?:[0#]|General)((?:"[^"]*"|[\\_].|[^"\\_;0#,.?])+)(?:;|$)')
_NUMBER = re.compile(r"[-+]?([0-9]*\.?[0-9]*)(?:[eE][-+]?[0-9]{1,3})?")
_DAYS_TO_1904 = 1462
_LAST_DAY = 2_900_000


class Merge(NamedTuple):
    """Cells merged down a column. Those merged across need no help: a header applies until the next."""

    column: int
    first_row: int
    last_row: int


def display_of(number: int, code: str | None) -> Display:
    """Of a number format, by its number and its code."""
    if code is None:
        return _BUILT_IN.get(number, PLAIN)
    fields = _LITERALS.sub("", code[:255].lower())
    if "%" in fields:
        return Display("percent")
    if "d" in fields or "y" in fields:
        return Display("day" if "d" in fields else "month")
    suffix = _SUFFIX.match(code[:255])
    return with_suffix(re.sub(r'_.|["\\]', "", suffix[1])) if suffix else PLAIN


def with_suffix(text: str) -> Display:
    """Of a number that is shown with this text after it."""
    return Display(unit=text.strip()) if is_unit(text.strip()) else PLAIN


def in_font(text: str, font: str) -> str:
    """The Symbol font shows m as µ, so what is stored as “mV” may be a thousand times less."""
    return text.translate(_SYMBOL_FONT) if font == "Symbol" else text


def stored_cell(text: str, display: Display = PLAIN, *, from_1904: bool = False) -> str:
    """The digits that were typed, not those of the nearest binary number; never those that a format rounds to."""
    match = _NUMBER.fullmatch(text) if len(text) < 60 else None
    if match is None or not match[1].strip(".") or not math.isfinite(number := float(text)):
        return text
    digits = len(match[1].replace(".", "").lstrip("0"))
    if digits > 15 and Decimal(text) == Decimal(f"{number:.{digits}g}"):
        text = repr(number)
    if display.kind == "percent":
        return StoredNumber(f"{Decimal(text).scaleb(2):f} %")
    if display.kind != "number" and 1 <= number < _LAST_DAY:
        day = (SPREADSHEET_EPOCH + timedelta(int(number) + from_1904 * _DAYS_TO_1904)).isoformat()
        return day[:7] if display.kind == "month" else day
    return StoredNumber(f"{text.removesuffix('.0')} {display.unit}".rstrip())


def put(cells: list[str], index: int, text: str) -> None:
    cells.extend([""] * (index + 1 - len(cells)))
    cells[index] = text


def fill_merged(rows: list[Row], merges: Iterable[Merge], tally: Tally) -> None:
    """A laboratory or a point that is merged down several rows belongs to each."""
    numbers = [row.number for row in rows]
    for merge in merges:
        first, end = bisect_left(numbers, merge.first_row), bisect_right(numbers, merge.last_row)
        if first < end and numbers[first] == merge.first_row and (text := rows[first].cell(merge.column)):
            for row in rows[first + 1 : end]:
                tally.add_cells(max(merge.column + 1 - len(row.cells), 1), characters=len(text))
                put(row.cells, merge.column, text)
