"""Fits tables to paper. PDF and Word share this."""

from itertools import groupby, product

from msgspec import Struct
from msgspec.structs import replace

from reports.document.model import Block, Bullets, Cell, Figure, Formula, Number, Paragraph, Section, Table
from reports.document.render.alignment import numeric_columns, paddings
from reports.document.text import Text, plain, width

# Lengths are in points, for A4.
PAGE_WIDTH, PAGE_HEIGHT = 595.3, 841.9
MARGIN = 56.7
CELL_INSET = 3.5
LONGEST_WORD = 13
"""In em. Anything longer may be broken anywhere."""
LONGEST_LINE = 40
PHOTO_HEIGHT = 300
ROWS_KEPT_TOGETHER = 24
_SHORT_PARAGRAPH = 600
_MOST_HEADING_LINES = 4


class Face(Struct, frozen=True):
    """The type that tables are fitted for."""

    width: float
    """Against the estimate of `text.width`."""
    sizes: tuple[float, ...]
    """From the largest down. Those below `SPLIT_SIZE` serve only to keep a table in one piece."""

    def points(self, em: float, size: float) -> float:
        return em * size * self.width + 2 * CELL_INSET


PDF_FACE = Face(0.94, (9, 8))
# A computer without Times New Roman takes a face as wide as DejaVu Serif, and breaks a number that does not fit.
WORD_FACE = Face(1.14, (9, 8, 7))
SPLIT_SIZE = 8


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


def is_landscape(section: Section, face: Face) -> bool:
    matrices = (block for block in section.blocks if isinstance(block, Table) and block.matrix)
    return any(len(fit(matrix, text_width(landscape=False), face)) > 1 for matrix in matrices)


def stays_with_next(block: Block, following: Block | None) -> bool:
    """A short paragraph is not left at the foot of a page without what it introduces."""
    if isinstance(block, Paragraph):
        introduces = isinstance(following, Table | Formula | Bullets) and len(plain(block.text)) < _SHORT_PARAGRAPH
        return introduces or block.keep_with_next
    return isinstance(block, Figure) and block.keep_with_next


def indents(table: Table) -> list[float]:
    """In em. Words are set off from the numbers to their left."""
    numeric = numeric_columns(table)
    return [0.8 if left and not own else 0 for left, own in zip([False, *numeric], numeric, strict=False)]


def photo_width(pixels_across: int, pixels_down: int) -> float:
    return min(text_width(landscape=False), PHOTO_HEIGHT * pixels_across / pixels_down, pixels_across * 0.75)


def fit(table: Table, room: float, face: Face) -> list[Part]:
    needs = _needs(table)
    # A smaller size is the lesser evil if it saves wrapping, and is tried again before the table is split.
    tries = sorted(product((False, True), face.sizes), key=lambda each: each[1] < SPLIT_SIZE)
    for wrapped, size in tries:
        if sum(face.points(need.least if wrapped else need.most, size) for need in needs) <= room:
            return [Part(table, _widths(needs, face, size, room), size)]
    size = SPLIT_SIZE
    shares = _shares(table, [face.points(need.least, size) for need in needs], room)
    parts = []
    for number, share in enumerate(shares, start=1):
        part = table.with_columns(share)
        part = replace(
            part,
            rows=tuple(row for row in part.rows if table.matrix or any(row[table.key_columns :])),
            label=f"{table.label}, part {number} of {len(shares)}" if len(shares) > 1 else table.label,
            notes=table.notes if number == len(shares) else (),
        )
        parts.append(Part(part, _widths([needs[index] for index in share], face, size, room), size))
    return parts


def rooms(part: Part, face: Face) -> list[float]:
    """What each column has for its text, in em."""
    return [
        (points - 2 * CELL_INSET) / part.size / face.width - indent + 0.01
        for points, indent in zip(part.widths, indents(part.table), strict=True)
    ]


def lines(part: Part, face: Face) -> int:
    """About how tall a table is. One that is kept on one page must be sure to fit it."""

    def in_cell(cell: Cell, room: float) -> int:
        return 1 if isinstance(cell, Number) else 1 + int(width(cell) / max(room, 1)) + plain(cell).count("\n")

    table, across = part.table, rooms(part, face)
    # A group's name runs over at least two columns.
    head = max(in_cell(column.group, 2 * room) for column, room in zip(table.columns, across, strict=True))
    return head + sum(max(map(in_cell, row, across)) for row in table.rows)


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
            # A long name would otherwise stand a word to a line, half a page high.
            least = max(least, min(width(column.group) / _MOST_HEADING_LINES, 1.5 * LONGEST_WORD) / siblings)
        needs.append(_Need(least + indent[index], max(least, most) + indent[index]))
    return needs


def _text_need(text: Text, *, unbroken: float) -> _Need:
    whole = width(text)
    longest_word = min(max(map(width, plain(text).split(" "))), LONGEST_WORD, whole)
    return _Need(max(longest_word, min(whole, unbroken)), min(whole, LONGEST_LINE))


def _widths(needs: list[_Need], face: Face, size: float, room: float) -> list[float]:
    least = [face.points(need.least, size) for need in needs]
    wanted = [face.points(need.most, size) - points for need, points in zip(needs, least, strict=True)]
    spare = room - sum(least)
    if spare < 0:
        return [points * room / sum(least) for points in least]
    share = min(1, spare / sum(wanted)) if any(wanted) else 0
    air = min(size * 1.5, (spare - share * sum(wanted)) / len(needs))
    return [points + share * extra + air for points, extra in zip(least, wanted, strict=True)]
