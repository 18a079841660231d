"""What the lines around a table state for all of it: “Laboratory: …”, “Unit: mT”, “k = 2”."""

import re
from decimal import Decimal

from msgspec import Struct

from evaluation.readers.blocks import filled
from evaluation.readers.headers import parse_header
from evaluation.readers.source import Source
from evaluation.readers.vocabulary import Certainty
from evaluation.typography import clean, fold, tidy
from evaluation.units import is_unit

_NEAR = 30
_VALUES_IN = re.compile(
    r"(?i:all |todos los |toutes les |alle )?(?i:values|results|valores|resultados|valeurs|résultats|werte|ergebnisse)"
    r"(?: \w+){0,4}? \(?(?:in|en) (\S+?)\)?[.,;]?(?: |$)"
)
_MENTIONS_K = re.compile(r"\bk ?= ?(?!1\b(?![.,]\d))\d|expand|elargi|erweitert")


class Stated(Struct):
    lab: str = ""
    unit: str = ""
    k: Decimal | None = None
    remark_on_k: str = ""
    """A sentence about k. It may have exceptions, so it is quoted to the sender and not applied."""


def read_titles(source: Source) -> Stated:
    stated = Stated()
    if source.block.sheet.structured:
        return stated
    below = [row for row in source.block.rows[-_NEAR:] if len(filled(row)) == 1]
    for row in (*source.block.titles[-_NEAR:], *below):
        cells = [clean(cell[:300]) for cell in filled(row)[:6]]
        line = tidy(" ".join(cells))
        name, content = cells if len(cells) == 2 else (*re.split(" ?[:=] ?", " ".join(cells), maxsplit=1), "")[:2]
        header = parse_header(name)
        if header.role == "lab" and header.certainty > Certainty.WEAK:
            stated.lab = content
        elif header.role == "unit" and not header.label:
            stated.unit = content
        elif parse_header(name.rstrip(" =")).role == "k" and re.fullmatch(r"[1-9]([.,][0-9]+)?", content):
            stated.k = Decimal(content.replace(",", "."))
        elif _MENTIONS_K.search(fold(line)) and row not in source.block.headers:
            stated.remark_on_k = line
        if (match := _VALUES_IN.search(line)) and is_unit(match[1]):
            stated.unit = match[1]
    return stated
