"""What one header says: a meaning, and perhaps a unit, a coverage factor and a label."""

import re
from decimal import Decimal
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from evaluation.readers import vocabulary as words
from evaluation.readers.numbers import starts_like_number
from evaluation.readers.vocabulary import UNCERTAINTIES, Certainty
from evaluation.typography import fold, tidy, with_carets
from evaluation.units import is_unit

_LONGEST = 160
_MOST_LABEL_WORDS = 5
_K = re.compile(
    r"(?:\b(?:for|with|at|con|para|avec|pour|mit|für|bei) )?(?:coverage factor )?"
    r"(?<![^\W_])k ?[=≈:] ?([0-9]+(?:[.,][0-9]+)?)"
    r"|(?<=[_ (])k([1-3])\b|\b([1-3])[ -]?(?:σ|sigma\b)",
    re.IGNORECASE,
)
_COVERAGE = re.compile(
    r"(?:\bp ?= ?|≈ ?|\bat )?(?<![0-9.,])9[59](?:[.,][0-9]+)? ?%(?: ?(?:CL|CI|confidence|coverage))?"
)
_BRACKETS = re.compile(r" ?(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\])")
_UNIT_AFTER = re.compile(r"(?: in| en|,) (?=\S)")
_MODIFIER = f"(?i:{words.STANDARD}|{words.EXPANDED}|{words.RELATIVE}|{words.NEUTRAL})"
_UNCERTAINTY = re.compile(
    rf"{_MODIFIER}*(?:(?i:{words.UNCERTAINTY}){_MODIFIER}*(?=$|[uU]))?"
    rf"(?:(?P<symbol>[uU])(?P<suffix>(?:{_MODIFIER}|[crixy]|95)*))?"
)
_SCALE = re.compile(
    r"(?: ?\( ?)?(?: ?[×*·]| x|(?<=\()x) ?(?:10\^|10(?=-)|1[eE])(?P<after>-?\d\d?)(?: ?\))?(?= ?[(\[]|$)"
    r"|^10\^(?P<before>-?\d\d?) ?[×x*·]? ?(?=[uU](?![a-z]{2}))"
)
_RESPELLINGS = (
    (re.compile(r"parts per million", re.IGNORECASE), "ppm"),
    (
        re.compile(r"parts (?:in|per) 10(?:\^(\d)|(?=[⁰-⁹³]))", re.IGNORECASE),
        lambda power: f"10^-{power[1]}" if power[1] else "10⁻",
    ),
    (re.compile(r"(%|ppm) of (?:the )?(?:value|reading|result)", re.IGNORECASE), r"\1"),
    (re.compile(r"(%|ppm),? rel(?:\.|ative\b|\b)"), r"rel, \1"),
    (re.compile(r"(?<=[(\[/ ])± ?(?=[^\W\d]+[)\]]$)(?![uU]\b)"), ""),
    (re.compile(r"(?<=[(\[])(?:k|coverage factor) (?=[1-3][.,)\]])", re.IGNORECASE), "k="),
    (re.compile(r"^2(?: ?[·×*] ?)?u(?![a-z]{2})"), "U (k=2) "),
    (re.compile(r"^((?:[Ee]rw\w*\.? |[Rr]el\w*\.? )+|(?=MU ?\(?k ?=))MU\b"), r"\1uncertainty"),
    (re.compile(r"^[Ii]nc\. "), "incertidumbre "),
    (re.compile(r"^([uU])_?lab(?=$| ?[(\[/])"), r"\1"),
    (re.compile(r"^% ?(?=[uU])(.*)"), r"\1 / %"),
    (re.compile(r"\b([uU])(?=k ?=)"), r"\1 "),
    (re.compile(r"^(.+?) ?(/[^±]+?) ?(± ?[uU])\b"), r"\1 \3 \2"),
)
_SYMBOL = re.compile(r"[^\W\d](?:_?[a-z0-9])?")
# Which meaning a header has where it names two, as “Date of result” does.
_PARTIAL_ORDER = ("unit", "dof", "date", "contribution", *UNCERTAINTIES, "k", "nominal", "value", "sensitivity")


class Header(Struct, frozen=True, kw_only=True):
    role: str = ""
    certainty: Certainty = Certainty.NONE
    label: str = ""
    """What is left over: a laboratory, a point or words that we do not know."""
    bracketed: bool = False
    """The label stood in brackets, so it may be a unit that we do not know."""
    unit: str = ""
    k: Decimal | None = None
    spread: str = ""
    """The role of the uncertainty in “value ± U”."""


@lru_cache(maxsize=4096)
def parse_header(text: str, *, budget: bool = False) -> Header:
    if len(text) > _LONGEST:
        return Header()
    if text in (words.BUDGET_MEANINGS if budget else words.MEANINGS) and text != "ignore":
        return Header(role=text, certainty=Certainty.EXACT)
    text = tidy(text).replace("+/-", "±").strip("#*: ")
    for spelling, usual in _RESPELLINGS:
        text = spelling.sub(usual, text)
    text, k, covers = _take_coverage(text)
    header = _parse(text, budget)
    if covers and header.role in UNCERTAINTIES:
        header = replace(header, role="U_rel" if header.role.endswith("_rel") else "U")
    return replace(header, k=k, spread="U" if covers else header.spread)


def _take_coverage(text: str) -> tuple[str, Decimal | None, bool]:
    """The text without “k = 2” and “95 %”, which is not a unit."""
    stated = _K.search(text)
    k = Decimal(stated[stated.lastindex or 0].replace(",", ".")) if stated else None
    text, covers = _K.sub("", text), False
    coverage = _COVERAGE.search(text)
    # In “95 % value” it is a point's name.
    if coverage and coverage.start() and _meaning(_BRACKETS.sub("", _COVERAGE.sub("", text)).split("/")[0])[0]:
        text, covers = _COVERAGE.sub("", text), True
    text = re.sub(r"(?<=[(\[])[ ,;]+|[ ,;]+(?=[)\]])", "", text)
    return re.sub(r"\(\)|\[\]", "", text).strip(" ,;_"), k, covers


def _parse(text: str, budget: bool) -> Header:
    if budget and _meaning(text, budget)[0]:
        return _named(text, budget)
    text, unit = _take_unit(text, budget)
    text, scale = _take_scale(text)
    text, bracket_unit, asides = _take_brackets(text)
    if not unit:
        text, unit = _take_unit(text, budget)
    if unit and bracket_unit:
        asides.append(bracket_unit)
    unit = unit or bracket_unit
    text, slash, below = (part.strip() for part in text.partition("/"))
    if slash and not _meaning(text, budget)[0]:
        text, below = f"{text}/{below}", ""
    before, _, after = text.partition("±")
    spread = _meaning(after)[0] if before.strip() else ""
    header = _named(before if spread else text, budget)
    header = replace(header, unit=f"{scale} {unit}".strip(), spread=spread)
    for aside in asides:
        header = _with_aside(header, text, aside, budget)
    return _with_denominator(header, below, budget) if below else header


def _take_scale(text: str) -> tuple[str, str]:
    """A power of ten that multiplies the symbol. “u × 10⁻⁶” is a unit; “10⁶ × u” is kept as ×10^6, which is none."""
    text = with_carets(text) if _SCALE.search(with_carets(text)) else text
    match = _SCALE.search(text)
    if match is None:
        return text, ""
    power = match["after"] or match["before"]
    return _SCALE.sub("", text, count=1), f"10^{power}" if match["after"] and "-" in power else f"×10^{power}"


def _take_unit(text: str, budget: bool) -> tuple[str, str]:
    """After a slash, “in” or a comma; % and powers of ten need nothing before them."""
    for mark in (*re.finditer("/", text), *_UNIT_AFTER.finditer(text)):
        name, unit = text[: mark.start()], text[mark.end() :].strip()
        if inner := _BRACKETS.fullmatch(unit):
            unit = inner[1] or inner[2] or ""
        one_word = " " not in name and not starts_like_number(name)
        apart = mark[0] != "/" or name.endswith((" ", ")")) or one_word or _meaning(name, budget)[0]
        if apart and is_unit(unit) and name.count("(") == name.count(")") and name.count("[") == name.count("]"):
            return name.strip(), unit
    if (end := re.search(r"(?<![\d ])[ _]?(%|ppm|ppb|‰)$", text)) and end.start():
        return text[: end.start()], end[1]
    return text, ""


def _take_brackets(text: str) -> tuple[str, str, list[str]]:
    unit, asides = "", []
    for match in _BRACKETS.finditer(text):
        for part in re.split(r"[,;](?!\d)", match[1] or match[2] or ""):
            inside = re.sub(r"^(?:in|en) ", "", part.strip())
            if is_unit(inside):
                if unit:  # u(m) [kg]
                    asides.append(unit)
                unit = inside
            elif inside.strip("-"):
                asides.append(inside)
    return _BRACKETS.sub(" ", text).strip(), unit, asides


def _with_denominator(header: Header, below: str, budget: bool) -> Header:
    role = _meaning(below, budget)[0]
    if header.role in UNCERTAINTIES and (role == "value" or _SYMBOL.fullmatch(below.strip("|"))):
        return replace(header, role=header.role.removesuffix("_rel") + "_rel")
    # “Value / Valor” says one thing twice.
    return header if (role and "?" not in below) or header.unit else replace(header, unit=below)


def _with_aside(header: Header, text: str, aside: str, budget: bool) -> Header:
    role, certainty = _meaning(f"{text} {aside}", budget)
    if role and not header.label and not re.fullmatch("[A-TV-Z]", aside):
        return replace(header, role=role, certainty=certainty)
    role = _meaning(aside, budget)[0]
    if header.role == "value" and role in UNCERTAINTIES:
        return replace(header, spread=role)
    if role == header.role != "" or (budget and header.role):
        return header
    if words.OTHER_QUANTITY.search(fold(aside)):
        return Header(label=f"{text} ({aside})", unit=header.unit)
    if header.label:
        return replace(header, label=f"{header.label} ({aside})")
    return replace(header, label=aside, bracketed=True)


def _named(text: str, budget: bool) -> Header:
    role, certainty = _meaning(text, budget)
    if role:
        return Header(role=role, certainty=certainty)
    found = []
    gaps = [] if words.OTHER_QUANTITY.search(fold(text)) else list(re.finditer(r"[ _]+|(?<=\w)\.(?=[^\W\d])", text))
    for gap in gaps:
        left, right = text[: gap.start()], text[gap.end() :]
        for name, label in ((left, right), (right, left)):
            role, certainty = _meaning(name, budget, fillers=False)
            if role in _PARTIAL_ORDER and certainty > Certainty.WEAK and _is_label(label, name):
                found.append(
                    (_PARTIAL_ORDER.index(role if role not in UNCERTAINTIES else "u"), len(label), role, label)
                )
    if not found:
        return Header(label=text)
    *_, role, label = min(found)
    return Header(role=role, certainty=Certainty.PARTIAL, label=label.strip(" -:,"))


def _is_label(label: str, name: str) -> bool:
    """“10 K” and “Lab U” are labels as a whole."""
    return (
        name != "K"
        and (_meaning(label)[0] != "lab" or label in words.ACRONYMS)
        and 0 < len(label.split()) <= _MOST_LABEL_WORDS
    )


@lru_cache(maxsize=4096)
def _meaning(text: str, budget: bool = False, *, fillers: bool = True) -> tuple[str, Certainty]:
    vocabulary = words.BUDGET_WORDS if budget else words.RESULT_WORDS
    pieces = re.findall(r"[^\W_]+|[±%‰]", text)
    kept = [piece for piece in pieces if fold(piece) not in words.FILLERS or (len(piece) == 1 and piece.isupper())]
    for chosen in (pieces, kept) if fillers or not pieces or kept[-1:] == pieces[-1:] else (pieces,):
        if (joined := fold("".join(chosen))) in vocabulary:
            return vocabulary[joined]
        if joined in ("se", "σ", "sigma", "standarderror"):
            return "u", Certainty.WEAK
        # Only u and U keep their case, and capitals that may be a label.
        if role := _uncertainty("".join(piece if len(piece) <= 2 else _lower(piece) for piece in chosen)):
            return role, Certainty.SYNONYM
    return "", Certainty.NONE


def _lower(piece: str) -> str:
    folded = fold(piece)
    return "U" + folded[1:] if piece[0] == "U" and not folded.startswith("un") else folded


def _uncertainty(joined: str) -> str:
    match = _UNCERTAINTY.fullmatch(joined)
    if match is None or not (match["symbol"] or re.search(words.UNCERTAINTY, joined, re.IGNORECASE)):
        return ""
    lower, suffix = joined.lower(), re.sub(_MODIFIER, "", match["suffix"] or "")
    if re.search(words.EXPANDED, lower) or "95" in suffix:
        role = "U"
    else:
        role = "u" if re.search(words.STANDARD, lower) else match["symbol"] or "uncertainty"
    return role + "_rel" if re.search(words.RELATIVE, lower) or "r" in suffix else role
