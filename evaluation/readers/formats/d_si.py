"""Values, units and uncertainties in D-SI, the notation inside a Digital Calibration Certificate."""

import re
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from evaluation import unit_symbols as symbols
from evaluation.errors import InputError
from evaluation.readers.limits import MAX_ROWS, check_rows
from evaluation.readers.sheet import StoredNumber
from evaluation.units import is_unit

_PREFIXES = {power: symbol for symbol, power in symbols.PREFIXES.items() if symbol != "u"}
_PURE = {"one": "1", "percent": "%", "ppm": "ppm"}
# The element, then those of its uncertainty and its coverage factor.
_UNCERTAINTIES = (
    ("expandedUnc", "uncertainty", "coverageFactor"),
    ("expandedMU", "valueExpandedMU", "coverageFactor"),
    ("standardMU", "valueStandardMU", ""),
    ("coverageInterval", "standardUnc", ""),
    ("coverageIntervalMU", "valueStandardMU", ""),
)


class Series(NamedTuple):
    """A list of one applies to every value."""

    values: list[str]
    units: list[str]
    uncertainties: list[str]
    factors: list[str] | None
    """None for standard uncertainties."""

    @property
    def size(self) -> int:
        return len(self.values)

    def amount(self, index: int, *, one: str) -> str:
        """`one` spells the unit 1, which after a number would pass for a digit."""
        unit = plain_unit(_at(self.units, index))
        return StoredNumber(f"{self.values[index]} {one if unit == '1' else unit if is_unit(unit) else ''}".strip())

    def row(self, index: int, role: str) -> dict[str, str]:
        row = {role: _at(self.values, index), "unit": plain_unit(_at(self.units, index))}
        if self.factors is None:
            return row | {"u": _at(self.uncertainties, index)}
        return row | {"U": _at(self.uncertainties, index), "k": _at(self.factors, index)}


def _at(entries: list[str], index: int) -> str:
    return StoredNumber(entries[index if len(entries) > 1 else 0]) if entries else ""


def read_series(quantity: Element) -> Series | None:
    """Of the members of a hybrid, the first that has an uncertainty."""
    members = [each for child in quantity for each in (child if child.tag == "hybrid" else [child])]
    found = [
        _real_list(member) if member.tag == "realList" else _series(member)
        for member in members
        if member.tag in ("real", "realListXMLList", "realList")
    ]
    found = [series for series in found if series.values]
    return next((series for series in found if series.uncertainties), found[0] if found else None)


def _entries(parent: Element, name: str) -> list[str]:
    if (single := parent.findtext(name)) is not None:
        return [single.strip()]
    entries = parent.findtext(name + "XMLList", "").split(maxsplit=MAX_ROWS)
    check_rows(len(entries) + 1)
    return entries


def _series(member: Element) -> Series:
    series = Series(_entries(member, "value"), _entries(member, "unit"), *_uncertainty(member))
    for entries in (series.units, series.uncertainties, series.factors or []):
        if len(entries) not in (0, 1, series.size):
            raise InputError(
                f"A quantity of the certificate has {series.size} values, "
                f"but a list of {len(entries)} units, uncertainties or coverage factors."
            )
    return series


def _uncertainty(member: Element) -> tuple[list[str], list[str] | None]:
    for tag, size, factor in _UNCERTAINTIES:
        for element in (*member.iter(tag), *member.iter(tag + "XMLList")):
            return _entries(element, size), _entries(element, factor) if factor else None
    return [], None


def _real_list(member: Element) -> Series:
    """The long form: an element for each value, with the unit and the uncertainty there or on the list."""
    reals = [series for real in member.iterfind("real") if (series := _series(real)).values]
    shared = member.find("listUnivariateUnc")
    sizes, factors = ([], None) if shared is None else _uncertainty(shared)
    stated = [(each.uncertainties, each.factors) if each.uncertainties else (sizes, factors) for each in reals]
    return Series(
        [each.values[0] for each in reals],
        [_at(each.units or _entries(member, "listUnit"), 0) for each in reals],
        [_at(size, 0) for size, _ in stated] if any(size for size, _ in stated) else [],
        ["1" if factor is None else _at(factor, 0) for _, factor in stated],
    )


@lru_cache(maxsize=256)
def plain_unit(text: str) -> str:
    r"""\kilogram\metre\tothe{-3} as kg m^-3. Anything else stays as it is."""
    if not text.startswith("\\") or len(text) > 200:
        return str(text)
    factors: list[list[str]] = []
    prefix, sign = "", ""
    for word in text.lower().split("\\")[1:]:
        if word == "kilogram":
            prefix, word = "k", "gram"
        if word in symbols.PREFIX_NAMES:
            prefix = _PREFIXES[symbols.PREFIX_NAMES[word]]
        elif word == "per":
            sign = "-"
        elif factors and (power := re.fullmatch(r"tothe\{\+?(-?[0-9])\}", word)):
            factors[-1][1] = (sign + power[1]).replace("--", "")
        elif symbol := _PURE.get(word) or symbols.NAMES.get(word):
            factors.append([prefix + symbol, sign + "1"])
            prefix = ""
        else:
            return str(text)
    return " ".join(symbol if power == "1" else f"{symbol}^{power}" for symbol, power in factors)
