"""What the name of a point says: “−200 hPa down” is a number, a unit and a qualifier."""

import re
from functools import lru_cache
from typing import NamedTuple

from evaluation.errors import InputError
from evaluation.readers.numbers import Amount, Marks, read_measurement
from evaluation.readers.vocabulary import DIRECTIONS
from evaluation.typography import fold, tidy
from evaluation.units import is_unit, parse_unit


class PointName(NamedTuple):
    amount: Amount | None
    words: tuple[str, ...]

    @property
    def key(self) -> object:
        """Equal for two spellings of one name. A unit keeps its case: 1 mPa is not 1 MPa."""
        return self.amount and (self.amount.number, parse_unit(self.amount.unit)), self.words

    @property
    def size(self) -> object:
        """Equal also for 1 V and 1000 mV."""
        unit = self.amount and parse_unit(self.amount.unit)
        if self.amount and unit:
            return (self.amount.number.scaleb(unit.power), unit._replace(power=0)), self.words
        return self.amount, self.words


@lru_cache(maxsize=4096)
def split_name(name: str) -> PointName:
    text = tidy(name)
    match = re.match(r"[-+]? ?[0-9](?:[0-9.,]| (?=[0-9]))*(?:[eE][-+]?[0-9]+)?", text)
    try:
        number = read_measurement(match[0].rstrip(","), Marks("decimal", "")).value.number if match else None
    except InputError:
        number = None
    if match is None or number is None:
        return PointName(None, qualifier_words(text))
    rest = text[match.end() :].replace(",", " ").split()
    length = next((length for length in (3, 2, 1) if is_unit(" ".join(rest[:length]))), 0)
    return PointName(Amount(number, " ".join(rest[:length])), qualifier_words(" ".join(rest[length:])))


def qualifier_words(text: str) -> tuple[str, ...]:
    pieces = re.findall(r"-(?=\d)|[^\W\d_]+|\d+(?:\.\d+)?|[^\w\s(),_:;-]|-$", tidy(text))
    # A unit after a number keeps its case here too.
    return tuple(
        piece if before[-1:].isdigit() and is_unit(piece) else DIRECTIONS.get(fold(piece), fold(piece))
        for before, piece in zip(["", *pieces], pieces, strict=False)
    )
