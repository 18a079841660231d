"""Tables whose cells are separated by spaces, which also occur inside names and numbers."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from evaluation.readers.limits import check_columns
from evaluation.readers.numbers import starts_like_number
from evaluation.readers.sheet import Row
from evaluation.readers.vocabulary import NOTE
from evaluation.typography import fold

_BETWEEN_GAPS = re.compile(r'"[^"]*"|[^ \t]+(?: [^ \t]+)*')
_WORD = re.compile(r'"[^"]*"|(?:[(\[][^()\[\]]{0,40}[)\]]|[^ \t])+')
_JOINERS = {"/", "±", "+/-", "×", "="}
_LONGEST_LINE = 100_000


class _Piece(NamedTuple):
    start: int
    end: int
    text: str


def split_at_spaces(text: str, header_score: Callable[[Sequence[str]], int]) -> Iterator[Row]:
    lines = text.split("\n")
    splits = []
    for number, line in enumerate(lines[:100], 1):
        # Where wide gaps set headers apart, a single space is inside one.
        pieces = _pieces(_BETWEEN_GAPS, line[:_LONGEST_LINE])
        splits.append((number, pieces))
        if header_score(_texts(pieces)) < 2:
            splits.append((number, _words(line[:_LONGEST_LINE])))

    def merit(split: tuple[int, list[_Piece]]) -> int:
        # Known headers count for a line, other words against it: a title has many of those.
        return 3 * header_score(_texts(split[1])) - len(split[1]) if len(split[1]) > 1 else -_LONGEST_LINE

    header_number, header = max(splits, key=merit)
    if header_score(_texts(header)) < 2:
        header_number, header = next((split for split in splits if len(split[1]) > 1), splits[0])
    for number, line in enumerate(lines, 1):
        if number == header_number:
            yield Row(number, _texts(header))
        elif line.strip():
            check_columns(len(line) // 10)
            yield Row(number, _cells(line, header) if number > header_number else [line.strip()])


def _texts(pieces: list[_Piece]) -> list[str]:
    return [piece.text.strip('"').strip() for piece in pieces]


def _pieces(pattern: re.Pattern[str], line: str) -> list[_Piece]:
    return [_Piece(match.start(), match.end(), match[0]) for match in pattern.finditer(line)]


def _words(line: str) -> list[_Piece]:
    """Single words, but “value / mT”, “U (k = 2)” and “2.5 ± 0.1” stay whole."""
    words: list[_Piece] = []
    joining = False
    for word in _pieces(_WORD, line):
        if words and (joining or word.text in _JOINERS or word.text[0] in "([") and word.end - words[-1].start < 200:
            words[-1] = _Piece(words[-1].start, word.end, line[words[-1].start : word.end])
        else:
            words.append(word)
        joining = word.text in _JOINERS
    return words


def _cells(line: str, header: list[_Piece]) -> list[str]:
    pieces = _pieces(_BETWEEN_GAPS, line)
    if len(pieces) == len(header):
        return _texts(pieces)
    if 1 < len(pieces) < len(header) < 200 and (aligned := _under_headers(pieces, header)):
        return aligned
    words = _words(line)
    name = next((index for index, word in enumerate(words) if starts_like_number(word.text)), None)
    if name is None or NOTE.fullmatch(fold(words[0].text)):
        return _texts(pieces)
    # Words too many at the start are one name, as in “Lab A 2.5 0.1”.
    joined = min(name, len(words) - len(header) + 1)
    if joined > 1:
        words[:joined] = [_Piece(0, words[joined - 1].end, line[: words[joined - 1].end])]
    return _texts(words)


def _under_headers(pieces: list[_Piece], header: list[_Piece]) -> list[str] | None:
    """Where some cells are empty, each of the others must stand under one header."""
    cells = [""] * len(header)
    for piece, text in zip(pieces, _texts(pieces), strict=True):
        above = [index for index, each in enumerate(header) if each.start < piece.end and piece.start < each.end]
        if len(above) != 1 or cells[above[0]]:
            return None
        cells[above[0]] = text
    return cells
