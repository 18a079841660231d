"""Fits tables to paper. PDF and Word share this, so both split a wide table at the same columns."""

from itertools import groupby

from msgspec import Struct
from msgspec.structs import replace

from reports.document.model import Block, Bullets, Figure, Formula, Number, Paragraph, Section, Table
from reports.document.render.alignment import numeric_columns, paddings
from reports.document.text import Text, plain, width

# Lengths are in points, for A4.
PAGE_WIDTH, PAGE_HEIGHT = 595.3, 841.9
MARGIN = 56.7
CELL_INSET = 3.5
SERIF = 0.94
"""The width of the documents' typefaces against the estimate of `width`."""
LONGEST_WORD = 13
"""In em. Anything longer may be broken anywhere."""
LONGEST_LINE = 40
PHOTO_HEIGHT = 300
ROWS_KEPT_TOGETHER = 24
_SHORT_PARAGRAPH = 600


class Part(Struct, frozen=True):
    """As many of a table's columns as fit across a page."""

    table: Table
    widths: list[float]
    size: float


class _Need(Struct, frozen=True):
    """A column's width in em, with its text wrapped and unwrapped."""

    least: float
    most: float


def text_width(*, landscape: bool) -> float:
    return (PAGE_HEIGHT if landscape else PAGE_WIDTH) - 2 * MARGIN


def is_landscape(section: Section) -> bool:
    matrices = (block for block in section.blocks if isinstance(block, Table) and block.matrix)
    return any(len(fit(matrix, text_width(landscape=False))) > 1 for matrix in matrices)


def stays_with_next(block: Block, following: Block | None) -> bool:
    """A short paragraph is not left at the foot of a page without what it introduces."""
    if isinstance(block, Paragraph):
        return isinstance(following, Table | Formula | Bullets) and len(plain(block.text)) < _SHORT_PARAGRAPH
    return isinstance(block, Figure) and block.keep_with_next


def indents(table: Table) -> list[float]:
    """In em. Words are set off from the numbers to their left."""
    numeric = numeric_columns(table)
    return [0.8 if left and not own else 0 for left, own in zip([False, *numeric], numeric, strict=False)]


def photo_width(pixels_across: int, pixels_down: int) -> float:
    return min(text_width(landscape=False), PHOTO_HEIGHT * pixels_across / pixels_down, pixels_across * 0.75)


def fit(table: Table, room: float) -> list[Part]:
    needs = _needs(table)
    # A smaller size is the lesser evil if it saves wrapping, and is tried again before the table is split.
    for size, wrapped in ((9, False), (8, False), (9, True), (8, True)):
        if sum(_points(need.least if wrapped else need.most, size) for need in needs) <= room:
            return [Part(table, _widths(needs, size, room), size)]
    shares = _shares(table, [_points(need.least, size) for need in needs], room)
    parts = []
    for number, share in enumerate(shares, start=1):
        part = table.with_columns(share)
        part = replace(
            part,
            rows=tuple(row for row in part.rows if table.matrix or any(row[table.key_columns :])),
            label=f"{table.label}, part {number} of {len(shares)}" if len(shares) > 1 else table.label,
            notes=table.notes if number == len(shares) else (),
        )
        parts.append(Part(part, _widths([needs[index] for index in share], size, room), size))
    return parts


def _shares(table: Table, widths: list[float], room: float) -> list[list[int]]:
    """Deal the columns out evenly over the fewest parts, keeping each group together."""
    keys = list(range(table.key_columns))
    others = range(table.key_columns, len(widths))
    units = [list(unit) for _, unit in groupby(others, key=lambda index: table.columns[index].group or index)]
    room -= sum(widths[: table.key_columns])

    def deal(most_units: int) -> list[list[int]]:
        shares: list[list[list[int]]] = []
        used = 0.0
        for unit in units:
            needed = sum(widths[index] for index in unit)
            if not shares or used + needed > room or len(shares[-1]) == most_units:
                shares.append([])
                used = 0
            shares[-1].append(unit)
            used += needed
        return [keys + [index for unit in share for index in unit] for share in shares]

    fullest = deal(len(units))
    even = deal(-(-len(units) // len(fullest)))
    return even if len(even) == len(fullest) else fullest


def _needs(table: Table) -> list[_Need]:
    padding, indent = paddings(table), indents(table)
    needs = []
    for index, column in enumerate(table.columns):
        heading = _text_need(column.heading, unbroken=5)
        least, most = heading.least, min(heading.most, LONGEST_WORD)
        for row, pads in zip(table.rows, padding, strict=True):
            cell = row[index]
            if isinstance(cell, Number):
                least = max(least, width(cell.text + pads[index]) * (1.05 if cell.flagged else 1))
            elif cell:
                need = _text_need(cell, unbroken=9)
                least, most = max(least, need.least), max(most, need.most)
        if column.group:
            siblings = sum(other.group == column.group for other in table.columns)
            least = max(least, _text_need(column.group, unbroken=5).least / siblings)
        needs.append(_Need(least + indent[index], max(least, most) + indent[index]))
    return needs


def _text_need(text: Text, *, unbroken: float) -> _Need:
    whole = width(text)
    longest_word = min(max(map(width, plain(text).split(" "))), LONGEST_WORD, whole)
    return _Need(max(longest_word, min(whole, unbroken)), min(whole, LONGEST_LINE))


def _widths(needs: list[_Need], size: float, room: float) -> list[float]:
    least = [_points(need.least, size) for need in needs]
    wanted = [_points(need.most, size) - points for need, points in zip(needs, least, strict=True)]
    spare = room - sum(least)
    if spare < 0:
        return [points * room / sum(least) for points in least]
    share = min(1, spare / sum(wanted)) if any(wanted) else 0
    air = min(size * 1.5, (spare - share * sum(wanted)) / len(needs))
    return [points + share * extra + air for points, extra in zip(least, wanted, strict=True)]


def _points(em: float, size: float) -> float:
    return em * size * SERIF + 2 * CELL_INSET
