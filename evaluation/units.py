"""Reads units and converts between them. Case matters; a unit that is not known converts only to itself."""

import re
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from evaluation import unit_symbols as symbols
from evaluation.errors import InputError
from evaluation.typography import quoted, tidy, with_carets

if TYPE_CHECKING:
    from pint import UnitRegistry

_LONGEST = 60
_POWER_OF_TEN = re.compile(
    r"(?:[x×*·] ?(?=10 ?\^? ?-|1?[eE]-))?(?:10 ?\^ ?\(?([-+]?\d\d?)\)?|10(-\d\d?)|1?[eE]([-+]?\d\d?))"
)
_FACTOR = re.compile(r"([^\d^+-]+|1)(?:\^?([-+]?[1-9]))?")
_KELVIN_AT_ZERO = {"K": Fraction(0), "°C": Fraction("273.15"), "°F": Fraction("459.67") * 5 / 9}


class Unit(NamedTuple):
    power: int
    """Of ten, from prefixes and factors."""
    terms: tuple[tuple[str, int], ...]
    """Symbols and their exponents."""
    ratio_of: frozenset[str]
    """Symbols that cancel: g in mg/kg."""


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    """None where the text is not a unit that we know."""
    if not 0 < len(text) <= _LONGEST or re.match(r"1\s+[^\s/]", text):
        return None
    text = with_carets(tidy(text)).replace("**", "^").replace("° ", "°")
    power = 0
    if factor := _POWER_OF_TEN.match(text):
        power, text = int(factor[factor.lastindex or 0]), text[factor.end() :].lstrip(" ×*·") or "1"
    exponents = Counter[str]()
    for index, part in enumerate(text.split("/")):
        for word in re.split(r"[ ·⋅*.×]+", part.strip().removeprefix("(").removesuffix(")")):
            match = _FACTOR.fullmatch(word)
            found = _look_up(match[1]) if match else None
            if match is None or found is None:
                return None
            exponent = int(match[2] or 1) * (-1 if index else 1)
            power += found[0] * exponent
            exponents.update(dict.fromkeys(found[1], exponent))
    terms = tuple(sorted(each for each in exponents.items() if each[1]))
    return Unit(power, terms, frozenset(symbol for symbol, exponent in exponents.items() if not exponent))


def _look_up(word: str) -> tuple[int, tuple[str, ...]] | None:
    name = word.lower()
    if name in symbols.RATIOS:
        return symbols.RATIOS[name], ()
    if (symbol := symbols.ALIASES.get(word, word)) in symbols.UNPREFIXED:
        return 0, (symbol,)
    for prefix, power in {"": 0, **symbols.PREFIXES}.items():
        if word.startswith(prefix):
            rest = word.removeprefix(prefix)
            if rest in symbols.JOINED:
                return power, symbols.JOINED[rest]
            if (symbol := symbols.ALIASES.get(rest, rest)) in symbols.PREFIXED:
                return power, (symbol,)
    for prefix, power in {"": 0, **symbols.PREFIX_NAMES}.items():
        rest = name.removeprefix(prefix)
        if name.startswith(prefix) and (named := symbols.NAMES.get(rest) or symbols.NAMES.get(rest.removesuffix("s"))):
            return power, (named,)
    return None


def is_unit(text: str) -> bool:
    return parse_unit(text) is not None


def check_unit(text: str) -> None:
    """Refuse a unit that nothing could be converted to. No unit at all is fine."""
    if text and not is_unit(text):
        raise InputError(f"{quoted(text)} is not a unit that kcpilot can convert. Case matters: mPa is not MPa.")


def is_pure_number(text: str) -> bool:
    """As %, ppm, 10⁻⁶ and µV/V are."""
    unit = parse_unit(text)
    return unit is not None and not unit.terms


def same_unit(one: str, other: str) -> bool:
    return one == other or (parse_unit(one) or tidy(one)) == (parse_unit(other) or tidy(other))


def convertible(source: str, target: str) -> bool:
    return _conversion(source, target) is not None


def zeros_differ(source: str, target: str) -> bool:
    """Whether a difference converts otherwise than a value, as from °C to K."""
    conversion = _conversion(source, target)
    return conversion is not None and conversion[1] != 0


def convert(value: Decimal, source: str, target: str, *, difference: bool = False) -> Decimal:
    """An uncertainty or a correction is a difference: 0.01 °C is then 0.01 K.

    >>> convert(Decimal("2024.113"), "µT", "mT")
    Decimal('2.024113')
    """
    if source == target:
        return value
    conversion = _conversion(source, target)
    if conversion is None:
        check_unit(source)
        raise InputError(f"{quoted(source)} cannot be converted to {quoted(target)}: it is another kind of quantity.")
    factor, offset = conversion
    return value * factor if difference or not offset else value * factor + offset


@lru_cache(maxsize=1024)
def _conversion(source: str, target: str) -> tuple[Decimal, Decimal] | None:
    """Factor and offset."""
    if same_unit(source, target):
        return Decimal(1), Decimal(0)
    old, new = parse_unit(source or "1"), parse_unit(target or "1")
    if old is None or new is None or _kinds_differ(old, new):
        return None
    factor = Fraction(1) if old.terms == new.terms else _factor(old, new)
    if factor is None:
        return None
    zeros = [_KELVIN_AT_ZERO.get(unit.terms[0][0]) for unit in (old, new) if [each[1] for each in unit.terms] == [1]]
    offset = Fraction(0)
    if len(zeros) == 2 and zeros[0] is not None and zeros[1] is not None:
        offset = (zeros[0] - zeros[1]) / _degree(new.terms[0][0]) / Fraction(10) ** new.power
    return _decimal(factor).scaleb(old.power - new.power).normalize(), _decimal(offset)


def _kinds_differ(old: Unit, new: Unit) -> bool:
    if old.ratio_of and new.ratio_of and not old.terms and old.ratio_of != new.ratio_of:
        # A mass fraction is not an amount fraction.
        return True
    kinds = [{symbols.KINDS[symbol] for symbol, _ in unit.terms if symbol in symbols.KINDS} for unit in (old, new)]
    if all(kinds) and kinds[0] != kinds[1]:
        return True
    # pint takes these for pure numbers.
    families = (symbols.ANGLES, {"sr"}, *({symbol} for symbol in symbols.LOGARITHMIC))
    return any(
        len({sum(exponent for symbol, exponent in unit.terms if symbol in family) for unit in (old, new)}) > 1
        for family in families
    )


def _degree(symbol: str) -> Fraction:
    return Fraction(5, 9) if symbol == "°F" else Fraction(1)


def _factor(old: Unit, new: Unit) -> Fraction | None:
    exponents = Counter(dict(old.terms))
    exponents.subtract(dict(new.terms))
    factor, dimensions = Fraction(1), Counter[str]()
    for symbol, exponent in exponents.items():
        if exponent:
            size, dimension = _in_base_units(symbol)
            factor *= size**exponent
            dimensions.update({name: power * exponent for name, power in dimension.items()})
    return None if any(dimensions.values()) else factor


@cache
def _in_base_units(symbol: str) -> tuple[Fraction, dict[str, int]]:
    if symbol in _KELVIN_AT_ZERO:
        return _degree(symbol), {"[temperature]": 1}
    base = _registry().Quantity(Fraction(1), (symbols.PREFIXED | symbols.UNPREFIXED)[symbol]).to_base_units()
    return Fraction(base.magnitude), {name: int(power.real) for name, power in base.dimensionality.items()}


@cache
def _registry() -> "UnitRegistry[Any]":
    # Loading pint takes most of a second, which a change of prefix does not need.
    from pint import UnitRegistry

    return UnitRegistry(non_int_type=Fraction)


def _decimal(fraction: Fraction) -> Decimal:
    return Decimal(fraction.numerator) / fraction.denominator
