"""Puts a point's figures on one page with their table, by drawing them a little smaller where that is enough."""

from msgspec.structs import replace

from reports.document.model import Block, Figure, Table
from reports.document.render import layout
from reports.document.text import Text, join, width
from reports.figures.canvas import WIDTH
from reports.figures.render import size_of

_SMALLEST_SCALE = 0.75
# In points, and generous: a few too many leave a gap, but a few too few cost a page.
_ROW, _LINE, _AROUND_A_CAPTION = 13, 12, 20
_CAPTION_SIZE, _NOTE_SIZE = 9.5, 8


def fit_figures(blocks: tuple[Block, ...], face: layout.Face) -> tuple[tuple[Block, ...], dict[str, float]]:
    """The blocks, with figures let go of a table that they cannot share a page with, and each figure's width."""
    widths = {block.name: WIDTH for block in blocks if isinstance(block, Figure)}
    loose: set[str] = set()
    held: list[Figure] = []
    for block in blocks:
        if isinstance(block, Figure) and block.keep_with_next:
            held.append(block)
            continue
        if held and isinstance(block, Table):
            scale = _scale_that_fits(held, block, face)
            if scale >= _SMALLEST_SCALE:
                widths |= {each.name: WIDTH * min(1, scale) for each in held}
            else:
                loose |= {each.name for each in held}
        held = []
    freed = (
        replace(each, keep_with_next=False) if isinstance(each, Figure) and each.name in loose else each
        for each in blocks
    )
    return tuple(freed), widths


def _scale_that_fits(figures: list[Figure], table: Table, face: layout.Face) -> float:
    parts = layout.fit(table, layout.text_width(landscape=False), face)
    captions = [*(figure.caption for figure in figures), *(table.caption for _ in parts)]
    taken = sum(_text_height(caption, _CAPTION_SIZE, face) for caption in captions)
    taken += _ROW * sum(layout.lines(part, face) for part in parts) + _text_height(join(*table.notes), _NOTE_SIZE, face)
    return (layout.PAGE_HEIGHT - 2 * layout.MARGIN - taken) / sum(size_of(figure.drawing)[1] for figure in figures)


def _text_height(text: Text, size: float, face: layout.Face) -> float:
    return _AROUND_A_CAPTION + _LINE * (1 + face.points(width(text), size) // layout.text_width(landscape=False))
