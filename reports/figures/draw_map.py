"""Draws a grid of shaded tiles. The shades differ in lightness, so they hold in grey."""

import math

from reports.document.text import shortened
from reports.figures.canvas import INK, PAPER, TEXT_SIZE, WIDTH, Canvas, length
from reports.figures.model import Map

_SHADES = ("#eef3f6", "#c2d8e6", "#2f76a0", "#0a3d5c")
_WARNING_SHADES = (*_SHADES[:2], "#b4471c", "#4a130b")
_FIRST_DARK_SHADE = 2
_LONGEST_NAME = 13
_TALLEST = 480
_SMALLEST_TEXT = 5.5


def draw_map(grid: Map) -> Canvas:
    canvas, shades = Canvas(), _WARNING_SHADES if grid.warns else _SHADES
    rows, columns = ([shortened(name, _LONGEST_NAME) for name in names] for names in (grid.rows, grid.columns))
    left = 6 + max(map(length, rows))
    across, down = min(46, (WIDTH - left - 2) / len(columns)), min(15, _TALLEST / len(rows))
    left += (WIDTH - left - across * len(columns)) / 2
    top = _draw_column_names(canvas, columns, left=left, across=across)
    size = max(_SMALLEST_TEXT, min(TEXT_SIZE, down))
    for index in range(0, len(rows), math.ceil(size / down)):
        canvas.text(left - 4, top + (index + 0.5) * down, rows[index], anchor="end", size=size)
    longest = max((length(tile.text) for row in grid.tiles for tile in row if tile), default=0)
    size = min(7.5, down - 2, TEXT_SIZE * (across - 2) / max(longest, 1))
    for row, tiles in enumerate(grid.tiles):
        for column, tile in enumerate(tiles):
            if tile is None:
                continue
            x, y = left + column * across, top + row * down
            canvas.box(x, y, across, down, fill=shades[tile.level], edge=PAPER)
            if size >= _SMALLEST_TEXT:
                colour = PAPER if tile.level >= _FIRST_DARK_SHADE else INK
                canvas.text(x + across / 2, y + down / 2, tile.text, anchor="middle", size=size, colour=colour)
    canvas.height = top + down * len(rows) + 6
    lengths = [14 + length(label) for label in grid.key]
    places = canvas.flow(lengths, left=(WIDTH - sum(lengths) - 36) / 2, gap=12)
    for shade, label, (x, y) in zip(shades, grid.key, places, strict=True):
        canvas.box(x, y - 4.5, 10, 9, fill=shade)
        canvas.text(x + 14, y, label)
    canvas.height += 4
    return canvas


def _draw_column_names(canvas: Canvas, names: list[str], *, left: float, across: float) -> float:
    """Returns the height that they take."""
    longest = max(map(length, names))
    if longest + 3 <= across:
        for index, name in enumerate(names):
            canvas.text(left + (index + 0.5) * across, 8, name, anchor="middle")
        return 16
    size = max(_SMALLEST_TEXT, min(TEXT_SIZE, across))
    height = 6 + longest * size / TEXT_SIZE
    for index in range(0, len(names), math.ceil(size / across)):
        canvas.text(left + (index + 0.5) * across, height - 4, names[index], turn=90, size=size)
    return height
