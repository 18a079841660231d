"""Finds the tables on a sheet: their titles, their header rows and the rows below."""

from collections.abc import Sequence

from msgspec import Struct, field

from evaluation.readers.choices import Choices
from evaluation.readers.headers import parse_header
from evaluation.readers.numbers import is_bare_number, is_spreadsheet_error, starts_like_number
from evaluation.readers.sheet import Row, Sheet
from evaluation.readers.vocabulary import KEYS, MEASURES, NOT_MEASURED, Certainty
from evaluation.typography import fold
from evaluation.units import is_unit

# Below these rows only a row with no number can be a header.
_TOP = 60
_MOST_HEADERS = 2000
_MOST_TABLES = 500


class Block(Struct, kw_only=True):
    sheet: Sheet
    headers: list[Row]
    """From the top down; all but the last may span several columns."""
    rows: list[Row]
    units: Row | None = None
    titles: list[Row] = field(default_factory=list)
    budget: bool = False


def header_score(cells: Sequence[str], choices: Choices) -> int:
    """How many cells are headers that we know."""
    return sum(
        bool(cell in choices.headers or parse_header(cell).role or parse_header(cell, budget=True).role)
        for cell in cells[:50]
        if cell
    )


def find_blocks(sheet: Sheet, choices: Choices) -> list[Block]:
    rows = sheet.rows
    if not rows:
        return []
    if sheet.structured:
        return [Block(sheet=sheet, headers=rows[:1], rows=rows[1:], budget=sheet.name == "budget")]
    starts = _header_indexes(rows, choices)
    blocks: list[Block] = []
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
        above = blocks[-1].rows if blocks else rows[:start]
        first = _end_of_data(above) if blocks else 0
        blocks.append(_block(sheet, above[first:], rows[start], rows[start + 1 : end]))
        del above[first:]
    return [block for block in blocks if any(map(_has_number, block.rows))] or blocks[:1]


def guess_block(sheet: Sheet, choices: Choices) -> Block | None:
    """Where no header names a value: a table on its side, or one whose columns the sender will be asked about."""
    top = sheet.rows[:_TOP]
    if not top or sheet.structured:
        return None
    left = min(next(index for index, cell in enumerate(row.cells) if cell) for row in top)
    if sheet.rows[-1].number <= _TOP and _is_header(Row(0, [row.cell(left) for row in top]), choices, exact=True):
        return next(iter(find_blocks(sheet.transpose(), choices)), None)
    width = max(len(filled(row)) for row in top)
    for index, row in enumerate(top):
        if len(filled(row)) == width > 1 and any(parse_header(cell).role in KEYS for cell in row.cells[:50]):
            return _block(sheet, top[:index], row, sheet.rows[index + 1 :])
        if _has_number(row) and 2 * len(filled(row)) > width:
            if index and 2 * len(filled(top[index - 1])) > width:
                return _block(sheet, top[: index - 1], top[index - 1], sheet.rows[index:])
            return Block(sheet=sheet, headers=[], rows=sheet.rows[index:], titles=top[:index])
    return None


def filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _has_number(row: Row) -> bool:
    return any(map(starts_like_number, row.cells))


def _has_bare_number(row: Row) -> bool:
    return any(map(is_bare_number, row.cells))


def _end_of_data(rows: list[Row]) -> int:
    """Where the titles of the next table begin."""
    end = len(rows)
    while end and (len(cells := filled(rows[end - 1])) == 1 or not any(map(_is_result, cells))):
        end -= 1
    return end


def _is_result(cell: str) -> bool:
    return starts_like_number(cell) or is_spreadsheet_error(cell) or NOT_MEASURED.fullmatch(fold(cell)) is not None


def _header_indexes(rows: list[Row], choices: Choices) -> list[int]:
    starts: list[int] = []
    tried, data_seen = 0, False
    for index, row in enumerate(rows):
        if (data_seen or index >= _TOP) and _has_number(row) and not (starts and row.cells == rows[starts[-1]].cells):
            continue
        tried += 1
        if tried > _MOST_HEADERS or len(starts) >= _MOST_TABLES:
            break
        if _is_header(row, choices, exact=data_seen) and not (starts and _has_bare_number(row)):
            if starts and not data_seen:
                # Of rows with no data between them, one is the header; the others are titles or belong to it.
                starts[-1] = max(index, starts[-1], key=lambda each: _merit(rows[each], choices))
            else:
                starts.append(index)
            data_seen = False
        elif starts and _has_bare_number(row):
            data_seen = True
    return starts


def _merit(row: Row, choices: Choices) -> int:
    return header_score(row.cells, choices) + sum(
        parse_header(cell).certainty > Certainty.WEAK for cell in row.cells[:50]
    )


def _is_header(row: Row, choices: Choices, *, exact: bool) -> bool:
    cells = filled(row)[:50]
    least = Certainty.WEAK if exact else Certainty.PARTIAL
    headers = (parse_header(cell) for cell in cells if cell not in choices.headers)
    roles = [header.role for header in headers if header.certainty >= least]
    roles += [choices.headers[cell] for cell in cells if cell in choices.headers]
    return (len(set(roles) if exact else roles) >= 2 and not MEASURES.isdisjoint(roles)) or _is_budget(row)


def _is_budget(row: Row) -> bool:
    headers = [parse_header(cell, budget=True) for cell in row.cells[:50]]
    roles = {header.role: header.certainty for header in headers if header.certainty >= Certainty.WEAK}
    if "component" not in roles:
        return False
    if "contribution" in roles or "sensitivity" in roles:
        return True
    has_value = any(parse_header(cell).role == "value" for cell in row.cells[:50])
    return not has_value and "u" in roles and (roles["component"] > Certainty.WEAK or "distribution" in roles)


def _block(sheet: Sheet, titles: list[Row], header: Row, rows: list[Row]) -> Block:
    block = Block(sheet=sheet, headers=[header], rows=rows, titles=titles, budget=_is_budget(header))
    if titles and not block.budget and _spans(titles[-1], header):
        block.headers.insert(0, titles[-1])
    if rows and not _is_units_row(rows[0], header) and _continues(rows[0], header):
        block.headers.append(rows.pop(0))
    if rows and _is_units_row(rows[0], header):
        block.units = rows.pop(0)
    return block


def _spans(row: Row, header: Row) -> bool:
    """A title stands alone in the first column; the names of groups stand over the others."""
    first = next(index for index, cell in enumerate(header.cells) if cell)
    names_a_column = any(parse_header(cell).role in KEYS for cell in row.cells[:first])
    return (
        header.number - row.number <= 2
        and (any(row.cells[first + 1 :]) or names_a_column)
        and ":" not in filled(row)[0]
    )


def _continues(row: Row, header: Row) -> bool:
    keys = [index for index, cell in enumerate(header.cells) if parse_header(cell).role in KEYS] or [0]
    if _has_bare_number(row) or any(NOT_MEASURED.fullmatch(fold(cell)) for cell in filled(row)):
        return False
    if all(parse_header(cell).certainty > Certainty.WEAK for cell in filled(row)) and len(filled(row)) > 1:
        return True
    under_merged = any(cell and not header.cell(index) for index, cell in enumerate(row.cells))
    return all(row.cell(index) in ("", header.cell(index)) for index in keys) and (under_merged or not _has_number(row))


def _is_units_row(row: Row, header: Row) -> bool:
    roles = [parse_header(header.cell(index)).role for index in range(len(row.cells))]
    notes = [
        (cell, roles[index], header.cell(index))
        for index, cell in enumerate(row.cells)
        if cell.strip("-–()[] ") and cell != header.cell(index) and parse_header(cell).role != "unit"
    ]
    if not notes or not all(above and _is_annotation(cell, role) for cell, role, above in notes):
        return False
    # “1” is a unit, but also a value: then the row must name neither a laboratory nor a point.
    names = [row.cell(index) for index, cell in enumerate(header.cells) if parse_header(cell).role in ("lab", "point")]
    numbers = [is_bare_number(cell) for cell, _, _ in notes]
    return not any(numbers) or (not all(numbers) and bool(names) and not any(name.strip("-–") for name in names))


def _is_annotation(cell: str, role: str) -> bool:
    """“mT”, “[mT]” or “(k = 2)”."""
    if role not in ("lab", "standard", "loop", "unit") and is_unit(cell):
        return True
    note = parse_header(cell)
    return not note.role and (note.bracketed or (not note.label and bool(note.unit or note.k)))
