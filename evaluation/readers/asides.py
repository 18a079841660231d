"""Rows of a table that hold no result: notes, summaries, and rows that their separators have broken."""

import re

from evaluation.readers import vocabulary as words
from evaluation.readers.blocks import filled
from evaluation.readers.layout import Group
from evaluation.readers.numbers import is_bare_number, is_spreadsheet_error, starts_like_number
from evaluation.readers.sheet import Row, letter
from evaluation.readers.source import Source, is_missing
from evaluation.typography import fold, quoted

_WHOLE = re.compile(r"[-−+]?\d+")
_COMMENTED_OUT = re.compile(r"#+(?:\s.*|[\w .*/-]*)")
_FOOTNOTE = re.compile(r"\(?\d\) \D")


def is_number(cell: str) -> bool:
    return starts_like_number(cell) or is_spreadsheet_error(cell)


def is_aside(row: Row, source: Source, groups: list[Group], measures: list[int], *, last: int) -> bool:
    """Notes, sums and rows that are commented out."""
    cells = filled(row)
    numbers = sum(is_number(row.cell(index)) for index in measures)
    others = groups[0].others
    keys = [row.cell(others[role].index) for role in ("lab", "point", "nominal") if role in others]
    name = fold(next(filter(None, keys), "")[:200])
    if _is_comment(row, keys, source, has_result=numbers >= min(2, len(measures))):
        source.skip(row, "A comment, not read")
    elif numbers and words.SUMMARY.fullmatch(name) and not _is_known(keys, source):
        source.skip(row, "A summary, not read as a result")
    elif (
        numbers and "lab" in others and keys[0] and words.NOT_A_LAB.fullmatch(name) and not _is_known(keys[:1], source)
    ):
        source.skip(row, "Not a laboratory's result")
    elif len(cells) == 1 and not numbers and _is_unsplit(cells[0], groups[0], source):
        source.fail(row, groups[0].value, "This row is not divided into cells as the others are. Check its separators.")
    elif len(cells) == 1 and not numbers:
        if row.number > last:
            source.notes[row.number] = "A note"
        else:
            source.skip(row, "No result in this row")
    elif numbers < 2 and (not is_number(cells[0]) or _FOOTNOTE.match(cells[0])) and _is_note(row, groups, last=last):
        source.skip(row, "A note, not read")
    else:
        return _is_shifted(row, source, measures)
    return True


def _is_comment(row: Row, keys: list[str], source: Source, *, has_result: bool) -> bool:
    """A result behind “#” and a plain name was commented out. Among other signs, the “#” is part of the name."""
    first = filled(row)[0]
    if not first.startswith("#") or first[1:2].isdigit() or is_spreadsheet_error(first) or _is_known(keys, source):
        return False
    if has_result and not _COMMENTED_OUT.fullmatch(first):
        source.log.warn("This row starts with “#”, but was read. To leave it out, delete it.", source.place(row))
        return False
    return True


def _is_known(keys: list[str], source: Source) -> bool:
    return any(point.name in keys for point in source.log.scope.points) or any(
        lab in keys for lab in source.log.scope.labs
    )


def _is_note(row: Row, groups: list[Group], *, last: int) -> bool:
    cells, below, apart = filled(row), row.number > last, row.number > last + 1
    if not groups[0].uncertainties and any(is_number(row.cell(group.value.index)) for group in groups):
        return cells[0].endswith(":")
    if words.NOTE.fullmatch(fold(cells[0][:200])):
        return True
    # A sentence that its commas split, or a last row whose result is mistyped?
    texts = [row.cell(column.index) for column in (groups[0].value, *groups[0].uncertainties)]
    sentence = len(cells[0].split()) >= 3 and not all(map(is_missing, texts))
    if not (last and below):
        return False
    return (
        (sentence and apart)
        if any(map(is_bare_number, texts))
        else (sentence or (apart and not all(map(is_missing, texts))))
    )


def _is_unsplit(cell: str, group: Group, source: Source) -> bool:
    """A result that was added to the table with another separator."""
    measures = [column.index for column in (group.value, *group.uncertainties)]
    if len(measures) < 2 or words.NOTE.fullmatch(fold(cell[:200])):
        return False
    width = max(column.index for column in source.columns if column.role) + 1
    splits = (Row(0, [piece.strip() for piece in cell.split(separator)]) for separator in ",;\t ")
    return any(len(row.cells) == width and all(is_bare_number(row.cell(each)) for each in measures) for row in splits)


def _is_shifted(row: Row, source: Source, measures: list[int]) -> bool:
    """A decimal comma in a file separated by commas shifts every cell after it."""
    block = source.block
    if block.sheet.separator not in (",", " "):
        return False
    width = max((len(header.cells) for header in block.headers), default=len(row.cells))
    cause = "a decimal comma" if block.sheet.separator == "," else "a space in a name or number"
    advice = f"Is there {cause}? Put it in quotation marks, or separate cells with semicolons."
    if any(row.cells[width:]):
        message = f"The row has cells up to column {letter(len(row.cells) - 1)}, more than the header."
        source.fail(row, source.columns[width], f"{message} {advice}")
        return True
    split = next(
        (each for each in measures if row.cell(each + 1).isdecimal() and _WHOLE.fullmatch(row.cell(each))), None
    )
    if split is None or block.sheet.separator != "," or not _runs_over(row, source, width):
        return False
    both = quoted(f"{row.cell(split)},{row.cell(split + 1)}")
    source.fail(row, source.columns[split], f"{both} stands in two cells, and the row is longer than others. {advice}")
    return True


def _runs_over(row: Row, source: Source, width: int) -> bool:
    """Into empty columns at the end, where the first or the last row does not."""
    others = [each for each in (source.block.rows[0], source.block.rows[-1]) if len(filled(each)) > 1]
    last = max(index for index, cell in enumerate(row.cells) if cell)
    stray = not source.columns[last].role and is_bare_number(row.cells[last])
    return any(len(row.cells) > len(each.cells) >= width or (stray and not each.cell(last)) for each in others)
