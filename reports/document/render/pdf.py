"""PDF/A-2b, set by typst from report.typ."""

import base64
import re
from datetime import UTC, datetime
from itertools import groupby, islice, zip_longest
from pathlib import Path
from typing import Any

import msgspec
from msgspec.structs import replace

from evaluation.dates import format_date
from evaluation.rounding import GROUP_SPACE
from reports.document import typesetter
from reports.document.model import (
    Block,
    Bullets,
    Cell,
    Document,
    Figure,
    Formula,
    Number,
    Paragraph,
    Photo,
    Subheading,
    Table,
)
from reports.document.render import layout, paging
from reports.document.render.alignment import groups, numeric_columns, paddings
from reports.document.text import Text, plain, width
from reports.figures.render import svg_for_print

_TEMPLATE = Path(__file__).with_name("report.typ")
_LONG_WORD = re.compile(r"[^ \n]{13,}")
_FACE = layout.PDF_FACE
_LINE = 40
"""The width of a line of prose, in em."""
_MATRIX_ROWS_ON_A_PAGE = 42
_MISSING_FONT = (
    "Characters for which no font was installed are printed as their Unicode numbers, in the form [U+0000]. "
    "The Word file and the web page show them in full."
)


def render_pdf(document: Document) -> bytes:
    document, missing = typesetter.in_available_fonts(document)
    if missing:
        document = replace(document, status=f"{document.status} {_MISSING_FONT}")
    stretches = [
        {
            "landscape": landscape,
            "sections": [
                {"heading": section.heading, "blocks": _blocks(section.blocks, landscape=landscape)}
                for section in sections
            ],
        }
        for landscape, sections in groupby(document.sections, key=lambda each: layout.is_landscape(each, _FACE))
    ]
    report = {
        name: _breakable(getattr(document, name))
        for name in ("title", "subtitle", "version", "marking", "status", "running_head")
    } | {
        "day": format_date(document.date),
        "fingerprint": document.fingerprint,
        "authors": [_breakable(author) for author in document.authors],
        "abstract": _blocks(document.abstract, landscape=False),
        "stretches": stretches,
        "typeface": typesetter.TYPEFACE,
        "margin": layout.MARGIN,
        "cell_inset": layout.CELL_INSET,
    }
    files = {f"{figure.name}.svg": svg_for_print(figure.drawing) for figure in document.every(Figure)}
    files |= {f"{photo.name}.svg": _in_svg(photo) for photo in document.every(Photo)}
    return typesetter.to_pdf(
        _TEMPLATE.read_bytes(),
        files=files,
        inputs={"report": msgspec.json.encode(report).decode()},
        timestamp=int(datetime.fromisoformat(document.date).replace(tzinfo=UTC).timestamp()),
    )


def _blocks(blocks: tuple[Block, ...], *, landscape: bool) -> list[dict[str, Any]]:
    blocks, widths = paging.fit_figures(blocks, _FACE)
    items: list[dict[str, Any]] = []
    for block, following in zip_longest(blocks, blocks[1:]):
        match block:
            case Paragraph():
                items.append({"kind": "paragraph", "text": _breakable(block.text, room=_LINE)})
            case Bullets():
                items.append({"kind": "bullets", "items": [_breakable(item, room=_LINE) for item in block.items]})
            case Formula():
                items.append({"kind": "formula", "text": block.text, "label": block.label})
            case Subheading():
                items.append({"kind": "subheading", "text": _breakable(f"{block.label} {block.text}")})
            case Table():
                items += map(_table, layout.fit(block, layout.text_width(landscape=landscape), _FACE))
            case Figure():
                items.append(_image(block, across=widths[block.name]))
            case Photo():
                items.append(_image(block, across=layout.photo_width(block.width, block.height)))
        items[-1]["sticky"] = layout.stays_with_next(block, following)
    return items


def _image(block: Figure | Photo, *, across: float) -> dict[str, Any]:
    return {
        "kind": "image",
        "file": f"{block.name}.svg",
        "width": across,
        "label": block.label,
        "caption": _breakable(block.caption),
        "description": plain(block.caption) or block.label,
    }


def _in_svg(photo: Photo) -> bytes:
    """typst takes only text files from memory, and a confidential picture should not pass through a folder."""
    size = f'width="{photo.width}" height="{photo.height}"'
    address = f"data:image/{photo.name.rpartition('.')[2]};base64,{base64.b64encode(photo.content).decode()}"
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}><image {size} href="{address}"/></svg>'.encode()


def _table(part: layout.Part) -> dict[str, Any]:
    table = part.table
    indents = layout.indents(table)
    rooms, lines = layout.rooms(part, _FACE), layout.lines(part, _FACE)
    columns = iter(rooms)
    upper = [(_breakable(group, room=sum(islice(columns, count))), count) for group, count in groups(table)]
    return {
        "kind": "table",
        "label": table.label,
        "caption": _breakable(table.caption),
        "notes": [_breakable(note) for note in table.notes],
        "widths": part.widths,
        "indents": indents,
        "size": part.size,
        "numeric": numeric_columns(table),
        "groups": upper,
        "head_rows": 2 if upper else 1,
        "headings": [_breakable(column.heading, room=room) for column, room in zip(table.columns, rooms, strict=True)],
        "cells": [
            _cell(*each)
            for row, pads in zip(table.rows, paddings(table), strict=True)
            for each in zip(row, pads, rooms, strict=True)
        ],
        "row_inset": part.size * (0.25 if table.matrix and lines > layout.ROWS_KEPT_TOGETHER else 0.34),
        "breakable": lines > (_MATRIX_ROWS_ON_A_PAGE if table.matrix else layout.ROWS_KEPT_TOGETHER),
    }


def _cell(cell: Cell, padding: str, room: float) -> object:
    if not isinstance(cell, Number):
        return _breakable(cell, room=room)
    # The typeface's narrow space is too thin to see at this size.
    digits, padding = (each.replace(GROUP_SPACE, "\u00a0") for each in (cell.text, padding))
    return {"digits": digits, "padding": padding, "bold": cell.flagged} if padding or cell.flagged else digits


def _breakable(text: Text, *, room: float = 20) -> Text:
    """typst lets a word that is wider than its line run over the edge, so such a word gets places to break."""
    if not isinstance(text, str):
        return tuple(replace(span, text=plain(_breakable(span.text, room=room))) for span in text)
    return _LONG_WORD.sub(lambda word: "\u200b".join(word[0]) if width(word[0]) > room else word[0], text)
