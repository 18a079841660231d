"""Text with italics and subscripts. A plain `str` is never interpreted, so users' text stays text."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from msgspec import Struct


class Span(Struct, frozen=True, omit_defaults=True):
    text: str
    italic: bool = False
    script: Literal["", "sub", "super"] = ""
    target: str = ""
    """Such as "table:participants". Numbering a document turns the span into "Table 3"."""


Text = str | tuple[Span, ...]

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ᵀ"
_LEVEL = "0123456789−+T"
_LOWER = str.maketrans(_RAISED, _LEVEL)
_RAISE = str.maketrans(_LEVEL, _RAISED)
_LETTER = "A-Za-zΑ-Ωα-ωȳ"
_TOKEN = re.compile(
    rf"(?P<mark>[_^])(?:\{{(?P<braced>[^}}]*)\}}|(?P<bare>[A-Za-z0-9]+))"
    rf"|(?P<raised>[{_RAISED}]+)|(?P<word>[Σ∑Δ]|[A-Za-z]+|[{_LETTER}])|(?P<other>.)",
    re.DOTALL,
)
_WELL_KNOWN_SYMBOL = re.compile(r"(?<![\w$])(?:[DUEduxpwVν]_(?:ij|ii|jj|stab|link|ref|[ijn])\b|χ²|τ(?!\w))")
# A letter alone after a number is a unit ("10 V"), and after an apostrophe or a full stop part of a word.
_ANY_SYMBOL = re.compile(
    rf"(?<![^\W\d])(?<![$'’./-])(?:[{_LETTER}]_(?:\{{[^{{}} ]{{1,8}}\}}|[a-z0-9]{{1,4}}\b)|[χτμνσλ]²?(?!\w)"
    r"|(?<!\d )(?<![Ll]oop )[dknprstuxyFUV](?![\w-]|\.\w))"
)
_INDICES = re.compile("[ijk]{1,2}")
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufdd0-\ufdef\ufeff\ufffe\uffff]"
)


def formula(source: str) -> tuple[Span, ...]:
    """Set one of our own formulas by ISO 80000-2: quantities and running indices italic, all else upright."""
    found: list[Span] = []
    for token in _TOKEN.finditer(source):
        if token["mark"]:
            index = token["bare"] or token["braced"]
            script: Literal["sub", "super"] = "sub" if token["mark"] == "_" else "super"
            parts = filter(None, re.split("([A-Za-z]+)", index))
            found += [Span(part, bool(_INDICES.fullmatch(part)), script) for part in parts]
        elif token["raised"]:
            found.append(Span(token["raised"].translate(_LOWER), script="super"))
        else:
            word = token["word"] or ""
            found.append(Span(token[0], italic=len(word) == 1 and word not in "Σ∑Δ"))
    return _merged(found)


def sentence(source: str) -> Text:
    """Words in which only the field's well-known symbols (E_n, D_i, χ²) are set as formulas."""
    return _with_formulas(source, _WELL_KNOWN_SYMBOL)


def explanation(source: str) -> Text:
    """Our own words about a formula, in which every symbol is set as it is there."""
    return _with_formulas(source, _ANY_SYMBOL)


def _with_formulas(source: str, symbols: re.Pattern[str]) -> Text:
    parts: list[Text] = []
    start = 0
    for symbol in symbols.finditer(source):
        parts += [source[start : symbol.start()], formula(symbol[0])]
        start = symbol.end()
    return join(*parts, source[start:]) if parts else source


def mention(name: str) -> tuple[Span, ...]:
    return (Span(name, target=name),)


def join(*parts: Text) -> tuple[Span, ...]:
    return _merged([span for part in parts for span in spans(part)])


def spans(text: Text) -> tuple[Span, ...]:
    return (Span(text),) if isinstance(text, str) else text


def plain(text: Text) -> str:
    """For places that cannot lower a letter, such as a CSV heading: `D_i / 10⁻⁶`."""
    if isinstance(text, str):
        return text
    written, previous = "", ""
    for span in text:
        if span.script == "super" and set(span.text) <= set(_LEVEL):
            written += span.text.translate(_RAISE)
        elif span.script and span.script != previous:
            written += ("_" if span.script == "sub" else "^") + span.text
        else:
            written += span.text
        previous = span.script
    return written


def printable(text: str) -> str:
    """Spell out control characters, which XML and PDF/A forbid and which could reorder the numbers beside them."""
    return text if text.isprintable() else _UNPRINTABLE.sub(lambda found: code_point(found[0]), text)


def code_point(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def width(text: Text) -> float:
    """A generous estimate in em. It has to hold in a browser's sans-serif as well as in the documents' serif."""
    if isinstance(text, str):
        return sum(map(_character_width, printable(text)))
    return sum(width(span.text) * (0.75 if span.script else 1) for span in text)


def shortened(text: str, limit: float) -> str:
    """Cut the middle out of a name wider than `limit` em, since names that start alike often differ at the end."""
    text = " ".join(text.split())
    if width(text) <= limit:
        return text
    kept = min(len(text), int(limit / 0.3))
    while True:
        short = f"{text[: kept - kept // 3]}…{text[len(text) - kept // 3 :]}"
        if width(short) <= limit or kept <= 1:
            return short
        kept -= 1


@lru_cache(maxsize=4096)
def _character_width(character: str) -> float:
    if unicodedata.east_asian_width(character) in ("W", "F") or character in "MWmw%@ЖШЩЮжшщю…":
        return 1.0
    if character in " \u00a0\u2009\u202f.,:;'|!ijlI/()[]tfr-":
        return 0.31
    return 0.72 if character.isupper() else 0.56


def _merged(found: list[Span]) -> tuple[Span, ...]:
    merged: list[Span] = []
    for span in found:
        if merged and not span.target and merged[-1] == Span(merged[-1].text, span.italic, span.script):
            merged[-1] = Span(merged[-1].text + span.text, span.italic, span.script)
        elif span.text:
            merged.append(span)
    return tuple(merged)
