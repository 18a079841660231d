"""Numbers as people write them, read to the last digit."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from evaluation.errors import InputError, Problem
from evaluation.readers.sheet import StoredNumber
from evaluation.typography import quoted, tidy, with_carets

DecimalSign = Literal["", ".", ","]

_LONGEST = 200
# Squares and their sums must stay within a float.
_LARGEST_EXPONENT = 100

_DIGITS = r"(?:[0-9]|[.,](?=[0-9]))(?:[0-9.,]|[ '](?=[0-9]))*"
_EXPONENT = r"(?: ?[eED]([-+]?[0-9]{1,4})| ?[x×X*·⋅∙] ?10 ?(?:(?:\^|\*\*) ?[({]?([-+]?[0-9]{1,4})[)}]?|(-[0-9]{1,4})))"
_NUMBER = re.compile(rf"([-+]?) ?({_DIGITS})(?: ?\( ?({_DIGITS}) ?\))?{_EXPONENT}? ?(.*)")
_BRACKETED = re.compile(rf"\(([^()]*±[^()]*)\){_EXPONENT}? ?(.*)")
_PLAIN = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{1,30})?")
_STATED_K = re.compile(r"[,;]? ?[(\[]? ?\bk ?= ?([0-9]+(?:[.,][0-9]+)?) ?[)\]]?$")
_ANY_DIGITS = re.compile(_DIGITS + r"(?P<exponent> ?[eEx×*·])?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ '.,])[0-9]{3}(?:\1[0-9]{3})*")
_FRACTION = re.compile(r"[0-9]*|(?:[0-9]{3}[ '])+[0-9]{1,4}")
_STARTS_LIKE_NUMBER = re.compile(r"[-−–+±(]?\s?[.,]?\d")
_BARE_NUMBER = re.compile(r"[-−+]?[\d.,'\s]*\d(?:[eE][-+]?\d+|\s?[×x]\s?10\S+)?(?:\s*(?:[(±]|\+/-).*)?")
# In a table of results, brackets more often mark a doubtful value or an uncertainty.
_ACCOUNTANTS_MINUS = re.compile(r"\([\d.,]+\)|[\d.,]+-")
_AS_TEXT = re.compile(r'="(.*)"')
_BRACKETED_SPREAD = re.compile(r"(?<=\d) ?\( ?±([^()]*)\)")
_DIGITS_AFTER_EXPONENT = re.compile(r"([eE][-+]?\d+) ?(\(\d+\))")
_SPREADSHEET_ERROR = re.compile(r"#[A-ZÄÜ¡¿/0!?. ]{3,}|###+|Err:\d+")


class AmbiguousNumberError(InputError):
    """1,234, where nothing says what the comma is."""


class Marks(NamedTuple):
    """What a lone point or comma before three digits is, in one table."""

    point: Literal["decimal", "group", ""] = "decimal"
    comma: Literal["decimal", "group", ""] = ""


class Amount(NamedTuple):
    number: Decimal
    unit: str = ""


class Measurement(NamedTuple):
    """A cell such as 2.5, 2.5 mT, 2.5(1) or 2.5 ± 0.2 (k = 2)."""

    value: Amount
    uncertainty: Amount | None = None
    concise: bool = False
    k: Decimal | None = None


def parse_number(text: str, *, decimal_sign: DecimalSign = "", place: str = "") -> Decimal:
    """
    >>> parse_number("−1 234,5×10⁻³")
    Decimal('-1.2345')
    """
    return read_number(text, find_marks([text], decimal_sign), place=place)


def read_number(text: str, marks: Marks, *, place: str = "") -> Decimal:
    try:
        measurement = read_measurement(text, marks)
        if measurement != Measurement(Amount(measurement.value.number)):
            raise not_a_number(text)
    except InputError as error:
        raise type(error)(Problem(str(error), place)) from None
    return measurement.value.number


def starts_like_number(text: str) -> bool:
    return _STARTS_LIKE_NUMBER.match(text) is not None


def is_bare_number(text: str) -> bool:
    """With no unit or words after it, as “10 V” and “3 May” have."""
    return len(text) <= _LONGEST and _BARE_NUMBER.fullmatch(text) is not None


def is_spreadsheet_error(text: str) -> bool:
    return text.startswith("=") or _SPREADSHEET_ERROR.fullmatch(text) is not None


def not_a_number(text: str) -> InputError:
    if text.startswith("="):
        return InputError(f"{quoted(text)} is a formula with no stored result. Open the workbook and save it again.")
    if _ACCOUNTANTS_MINUS.fullmatch(text):
        return InputError(f"{quoted(text)} is not a number. If it is negative, write a minus sign before it.")
    if is_spreadsheet_error(text):
        return InputError(f"{quoted(text)} is a spreadsheet error, not a number.")
    return InputError(f"{quoted(text)} is not a number.")


def find_marks(cells: Iterable[str], chosen: DecimalSign = "") -> Marks:
    """Learn from the numbers that have one reading what those with two mean."""
    decimal, grouping, doubtful = set[str](), set[str](), set[str]()
    for cell in {cell for cell in cells if not isinstance(cell, StoredNumber) and len(cell) <= _LONGEST}:
        for match in _ANY_DIGITS.finditer(_STATED_K.sub("", tidy(cell))):
            digits = match[0].removesuffix(match["exponent"] or "")
            if not match["exponent"] and (either := _EITHER_WAY.fullmatch(digits)):
                doubtful.add(either[1])
            elif parts := _split(digits):
                decimal.add(parts[1])
                grouping.update(sign for sign in ".," if sign in parts[0])
    if chosen == ".":
        return Marks("decimal", "group")
    if chosen == ",":
        return Marks("decimal" if "." in decimal else "group", "decimal")
    if "," not in decimal:
        return Marks("" if "." in grouping else "decimal", "group" if "," in grouping else "")
    if "." in decimal:
        return Marks("decimal", "")
    if "." in grouping:
        return Marks("group", "decimal")
    return Marks("", "" if "." in doubtful else "decimal")


@lru_cache(maxsize=1024, typed=True)
def read_measurement(text: str, marks: Marks) -> Measurement:
    """Whatever follows a number is returned as its unit, for the caller to judge."""
    if isinstance(text, StoredNumber):
        marks = Marks()
    if marks.point == "decimal" and _PLAIN.fullmatch(text):
        return Measurement(Amount(Decimal(text)))
    if len(text) > _LONGEST:
        raise not_a_number(text)
    rest, k = _respelled(text), None
    if stated := _STATED_K.search(rest):
        rest, k = rest[: stated.start()], Decimal(stated[1].replace(",", "."))
    measurement = _with_plus_minus(rest, marks) if "±" in rest else _single(rest, marks)
    if measurement is None:
        raise not_a_number(text)
    for amount in (measurement.value, measurement.uncertainty):
        if amount and abs(amount.number.adjusted()) > _LARGEST_EXPONENT:
            raise InputError(f"{quoted(text)} is too large or too small to be a measurement.")
    return measurement._replace(k=k)


def _respelled(text: str) -> str:
    text = tidy(text).replace("+/-", "±").replace("+-", "±").removeprefix("'")
    if quoted_number := _AS_TEXT.fullmatch(text):  # How a CSV file keeps a spreadsheet from dropping digits.
        text = quoted_number[1]
    return _DIGITS_AFTER_EXPONENT.sub(r"\2\1", _BRACKETED_SPREAD.sub(r" ±\1", text)) if "(" in text else text


def _with_plus_minus(text: str, marks: Marks) -> Measurement | None:
    exponent, unit = 0, ""
    if bracketed := _BRACKETED.fullmatch(with_carets(text)):
        text, exponent, unit = bracketed[1], _exponent(bracketed.groups()[1:4]), bracketed[5]
    left, _, right = (part.strip() for part in text.partition("±"))
    value, spread = _single(left, marks), _single(right, marks)
    if value is None or spread is None or value.concise or spread.concise:
        return None
    if re.search("[x×*·]", right) and not re.search("[x×*·eE]", left) and _decimals(left) == _decimals(right) > 0:
        raise InputError(f"In {quoted(text)} the power of ten may apply to both numbers or to one. Use brackets.")
    return Measurement(
        Amount(value.value.number.scaleb(exponent), value.value.unit or unit),
        Amount(spread.value.number.scaleb(exponent), spread.value.unit or unit),
    )


def _decimals(text: str) -> int:
    match = re.search(r"[.,]([0-9 ]*)", text)
    return len(match[1].replace(" ", "")) if match else 0


def _single(text: str, marks: Marks) -> Measurement | None:
    text = with_carets(text)
    match = _NUMBER.fullmatch("1×" + text if text.startswith("10^") else text)
    if match is None:
        return None
    sign, digits, bracket, *exponents, unit = match.groups()
    if any(exponents):
        marks = Marks("decimal", "decimal")
    mantissa, exponent = _plain_digits(digits, marks), _exponent(exponents)
    if mantissa is None:
        return None
    value = Amount(Decimal(f"{sign}{mantissa}E{exponent}"), unit)
    if bracket is None:
        return Measurement(value)
    spread = _plain_digits(bracket, marks)
    if spread is None:
        return None
    if "." not in spread:
        exponent -= len(mantissa.partition(".")[2])
    return Measurement(value, Amount(Decimal(f"{spread}E{exponent}"), unit), concise=True)


def _exponent(spellings: Iterable[str | None]) -> int:
    return int(next(filter(None, spellings), 0))


def _plain_digits(digits: str, marks: Marks) -> str | None:
    """Without groups, and with a decimal point."""
    if either := _EITHER_WAY.fullmatch(digits):
        as_decimal, as_group = digits.replace(either[1], "."), digits.replace(either[1], "")
        meaning = marks.point if either[1] == "." else marks.comma
        if not meaning:
            raise AmbiguousNumberError(f"“{digits}” could be {as_decimal} or {as_group}.")
        return as_decimal if meaning == "decimal" else as_group
    parts = _split(digits)
    if parts is None:
        return None
    whole, fraction = (re.sub("[^0-9]", "", part) for part in (parts[0], parts[2]))
    return f"{whole or 0}.{fraction}" if fraction else whole


def _split(digits: str) -> tuple[str, str, str] | None:
    """Whole part, decimal sign and fraction, where the groups are sound."""
    if digits.isdecimal() or (_GROUPED.fullmatch(digits) and not _EITHER_WAY.fullmatch(digits)):
        return digits, "", ""
    sign = max(".,", key=digits.rfind)
    whole, found, fraction = digits.rpartition(sign)
    sound = not whole or whole.isdecimal() or (sign not in whole and _GROUPED.fullmatch(whole))
    return (whole, sign, fraction) if found and sound and _FRACTION.fullmatch(fraction) else None
