"""Tables whose cells are separated by spaces, which also occur inside names and numbers."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from evaluation.readers.limits import check_columns
from evaluation.readers.numbers import starts_like_number
from evaluation.readers.sheet import Row
from evaluation.readers.vocabulary import NOTE
from evaluation.typography import fold
from evaluation.units import is_unit

_BETWEEN_GAPS = re.compile(r'"[^"]*"|[^ \t]+(?: [^ \t]+)*')
_WORD = re.compile(r'"[^"]*"|(?:[(\[][^()\[\]]{0,40}[)\]]|[^ \t])+')
_PHRASE = (
    r"(?:(?:standard|std\.?|expanded|exp\.|relative|rel\.|combined|erweiterte|kombinierte) ){1,3}(?:unc|\w*unsich)|"
    r"(?:incerti[\w-]+|u)(?: (?:t[ií]pica|est[aá]ndar|expandida|type|[eé]largie|relativ[ae]|rel)\b){1,2}|"
    r"measured value|valor medido|valeur mesur[eé]e|coverage factor|factor de cobertura|facteur d.[eé]largissement|"
    r"degrees of freedom"
)
_HEADER_WORD = re.compile(rf"(?i:{_PHRASE})[^ \t]*|{_WORD.pattern}")
_JOINERS = {"/", "±", "+/-", "×", "="}
_NUMBERED = {"lab", "lab.", "labo", "labor", "laboratory", "laboratorio", "laboratoire", "participant", "nmi"}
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
            splits.append((number, _header_words(line[:_LONGEST_LINE])))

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


def _words(line: str, pattern: re.Pattern[str] = _WORD) -> list[_Piece]:
    """Single words, but “value / mT”, “U (k = 2)” and “2.5 ± 0.1” stay whole."""
    words: list[_Piece] = []
    joining = False
    for word in _pieces(pattern, line):
        if words and (joining or word.text in _JOINERS or word.text[0] in "([") and word.end - words[-1].start < 200:
            words[-1] = _Piece(words[-1].start, word.end, line[words[-1].start : word.end])
        else:
            words.append(word)
        joining = word.text in _JOINERS
    return words


def _header_words(line: str) -> list[_Piece]:
    """Known phrases stay whole too, and so does “u in mV”, whose unit would otherwise head an empty column."""
    words: list[_Piece] = []
    for word in _words(line, _HEADER_WORD):
        names_unit = word.text in ("in", "en", "%") or (len(word.text) > 1 and is_unit(word.text))
        if words and (names_unit or words[-1].text.endswith((" in", " en"))) and word.end - words[-1].start < 200:
            words[-1] = _Piece(words[-1].start, word.end, line[words[-1].start : word.end])
        else:
            words.append(word)
    return words


def _cells(line: str, header: list[_Piece]) -> list[str]:
    pieces = _pieces(_BETWEEN_GAPS, line)
    if len(pieces) == len(header):
        return _texts(pieces)
    in_columns = len(pieces) > 1 or (line.startswith(" ") and is_unit(line.strip().strip("()[]")))
    if in_columns and len(pieces) < len(header) < 200 and (aligned := _under_headers(pieces, header)):
        return aligned
    words = _words(line)
    name = next((index for index, word in enumerate(words) if starts_like_number(word.text)), None)
    if name is None or NOTE.fullmatch(fold(words[0].text)):
        return _texts(pieces)
    if name == 1 and fold(words[0].text) in _NUMBERED and words[1].text.isdecimal():
        name = 2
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
