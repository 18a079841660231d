"""CSV, TSV and pasted cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice

from evaluation.errors import InputError
from evaluation.readers.formats.spaced import split_at_spaces
from evaluation.readers.limits import MAX_ROWS, Tally, check_cells, check_rows
from evaluation.readers.sheet import Row, Sheet

_SEPARATORS = "\t;,|"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[ \t;,]*\n', re.IGNORECASE)
_FILLED_LINE = re.compile(r'[^\s,;"].*')
_RULE = re.compile(r"[-=_+:| ]*[-=_]{3}[-=_+:| ]*|```\w*")
_SAMPLE = 50_000
_END = "\x00end"


def read_delimited(text: str, header_score: Callable[[Sequence[str]], int]) -> Sheet:
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\x00", "").rstrip("\x1a")
    if text.count("\n") > MAX_ROWS:
        check_rows(sum(1 for _ in islice(_FILLED_LINE.finditer(text), MAX_ROWS + 2)))
    if stated := _SEPARATOR_LINE.match(text):
        separator, text = stated[1], text[stated.end() - 1 :]
    else:
        separator = _find_separator(text[:_SAMPLE], header_score)
    if separator == '"':
        raise InputError("A quotation mark cannot separate cells.")
    check_cells(text.count(separator) if separator != " " else 0)
    tally, rows = Tally(), []
    for row in split_at_spaces(text, header_score) if separator == " " else _split(text, separator):
        if not _is_rule(row.cells):
            tally.add_row(row.cells)
            rows.append(row)
    return Sheet(rows=rows, separator=separator)


def _is_rule(cells: list[str]) -> bool:
    return all(len(cell) < 500 and _RULE.fullmatch(cell) for cell in cells if cell)


def _split(text: str, separator: str) -> Iterator[Row]:
    # An open quotation mark would swallow the rows after it, and this last line with them.
    reader = csv.reader(chain(io.StringIO(text), [_END]), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                break
            if any(cells):
                yield Row(number, [cell.strip() for cell in cells])
            number = reader.line_num + 1
    except csv.Error:
        pass
    raise InputError(f"In row {number} a quotation mark is never closed, or a cell is far too long.")


def _find_separator(sample: str, header_score: Callable[[Sequence[str]], int]) -> str:
    """The one that brings out a header; failing that, one that most lines have."""
    lines = [line[:5000] for line in sample.split("\n") if line.strip()][:100]
    present = [separator for separator in _SEPARATORS if separator in sample]

    def share(separator: str) -> float:
        return sum(separator in line for line in lines) / max(len(lines), 1)

    def score(separator: str) -> int:
        rows = (next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines)
        return max((header_score([cell.strip() for cell in row]) for row in rows if len(row) > 1), default=0)

    scores = {separator: score(separator) for separator in present}
    best = max(present, key=lambda each: (scores[each] >= 2, share(each) >= 0.5, scores[each]), default=",")
    if scores.get(best, 0) >= 2:
        return best
    usual = next((separator for separator in present if share(separator) >= 0.5), "")
    if usual not in ("", ","):
        return usual
    spaced = (header_score(line.split()) for line in lines if "," not in line)
    return " " if max(spaced, default=0) >= 2 or (not usual and share("  ") >= 0.5) else best
