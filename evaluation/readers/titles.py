"""What the lines around a table state for all of it: “Laboratory: …”, “Unit: mT”, “k = 2”."""

import re
from decimal import Decimal

from msgspec import Struct

from evaluation.readers.blocks import filled
from evaluation.readers.headers import parse_header
from evaluation.readers.layout import Group, ask_uncertainty, is_unit_word
from evaluation.readers.source import Source
from evaluation.readers.vocabulary import Certainty
from evaluation.typography import clean, fold, quoted, tidy, with_carets
from evaluation.units import is_pure_number

_NEAR = 30
_VALUES_IN = re.compile(
    r"(?i:all |todos los |toutes les |alle )?(?i:values|results|valores|resultados|valeurs|résultats|werte|ergebnisse)"
    r"(?: \w+){0,4}? \(?(?:in|en) (\S+?)\)?[.,;]?(?: |$)"
)
_UNCERTAINTIES_IN = re.compile(
    r"(?:\b[uU]|(?i:uncertaint(?:y|ies)|incertidumbres?|incertitudes?|unsicherheit(?:en)?))"
    r"(?: \([^()]*\))?(?: (?!and |y |et |und )\w+){0,4}? \(?(?:in|en) (\S+?)\)?[.,;]?(?: |$)"
)
_RELATIVE = re.compile(
    r"relativ\w* (?:\w+ ){0,2}\w*(?:uncert|unsicher)|"
    r"(?:uncert|incert|unsicher)\w* (?:\w+ ){0,3}relativ(?!\w* (?:hum|feu))"
)
_MENTIONS_SCALE = re.compile(r"(?i:values|results|valores|resultados|valeurs|résultats|werte)\D*10\^-?\d")
_MENTIONS_K = re.compile(r"\bk ?= ?(?!1\b(?![.,]\d))\d|expand|elargi|erweitert")


class Stated(Struct):
    lab: str = ""
    unit: str = ""
    k: Decimal | None = None
    remark_on_k: str = ""
    """A sentence about k. It may have exceptions, so it is quoted to the sender and not applied."""
    unit_of_uncertainties: str = ""
    remark_on_relative: str = ""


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
        if row not in source.block.headers:
            _read_sentence(line, stated, source)
    return stated


def _read_sentence(line: str, stated: Stated, source: Source) -> None:
    of_values, of_uncertainties = (
        match if (match := pattern.search(line)) and is_unit_word(match[1]) else None
        for pattern in (_VALUES_IN, _UNCERTAINTIES_IN)
    )
    relative = _RELATIVE.search(fold(line))
    if relative:
        stated.remark_on_relative = line
    if of_uncertainties:
        stated.unit_of_uncertainties = of_uncertainties[1]
    # In “Results and relative uncertainties in %” the unit is not that of the results.
    if of_values and not (relative and of_uncertainties and of_values.span(1) == of_uncertainties.span(1)):
        stated.unit = of_values[1]
    elif _MENTIONS_SCALE.search(with_carets(line)) and not of_uncertainties:
        source.log.warn(f"The power of ten in {quoted(line)} was not applied. Put it in the header.", source.place())


def apply_to_uncertainties(stated: Stated, groups: list[Group], source: Source) -> None:
    """A sentence speaks for the uncertainties only where no header or cell says more."""
    columns = [column for group in groups for column in group.uncertainties]
    if any(column.unit or column.unit_column for column in columns):
        return
    unit = stated.unit_of_uncertainties
    relative = [column for column in columns if column.role.endswith("_rel")]
    absolute = [column for column in columns if column not in relative]
    meant = (relative or absolute) if is_pure_number(unit) else absolute
    for column in meant if unit else ():
        column.unit = unit
        source.log.warn(f"Read in {unit}, as a line beside the table says.", source.place(None, column))
    if stated.remark_on_relative and not relative:
        for column in columns:
            if column.certainty != Certainty.CHOSEN and not is_pure_number(unit):
                ask_uncertainty(column, source, f"A note says {quoted(stated.remark_on_relative)}.")
