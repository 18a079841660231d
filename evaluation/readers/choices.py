"""What the sender says about a file without editing it."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Literal, Self

import msgspec
from msgspec import Struct, field

from evaluation.errors import InputError
from evaluation.readers.dates import DateOrder
from evaluation.readers.numbers import DecimalSign, parse_number
from evaluation.typography import quoted

# A key such as "column:C" sets one entry of a mapping; the others name a field.
_MAPPINGS = {"column": "columns", "point": "points"}
_FIELDS = ("sheet", "encoding", "decimal_sign", "k", "date_order", "unit", "quantity", "temperatures")


class Choices(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """Empty means that the file decides, or that the sender is asked."""

    sheet: str = ""
    encoding: str = ""
    decimal_sign: DecimalSign = ""
    k: Decimal | None = None
    """The coverage factor of uncertainties that the file does not label; 1 makes them standard."""
    date_order: DateOrder = ""
    """Which comes first in 01/02/2024."""
    unit: str = ""
    """Of values that the file gives no unit for."""
    quantity: str = ""
    """Which quantity of a calibration certificate is the result, counted from 1."""
    temperatures: Literal["", "reading", "difference"] = ""
    """What values are, where that decides how they convert between °C and K."""
    columns: dict[str, str] = field(default_factory=dict)
    """Meaning by column: "C", or "Results!C" in a workbook."""
    headers: dict[str, str] = field(default_factory=dict)
    """Meaning by header."""
    points: dict[str, str] = field(default_factory=dict)
    """The point of a result, by the cell of its value."""

    @classmethod
    def from_options(cls, *, columns: Iterable[str] = (), **answers: object) -> Self:
        """From the command line: `columns` holds ROLE=HEADER pairs, the rest are fields, None if not given."""
        headers = {}
        for pair in columns:
            role, equals, header = pair.partition("=")
            if not equals:
                raise InputError(f"--column takes ROLE=HEADER, such as value=Result, not {quoted(pair)}.")
            headers[header.strip()] = role.strip()
        return cls(headers=headers).answered({key: str(value) for key, value in answers.items() if value is not None})

    def answered(self, answers: Mapping[str, str]) -> Self:
        """With answers by the keys of questions, settings and columns. Other keys are ignored; "" takes one back."""
        data = msgspec.to_builtins(self)
        for key, answer in answers.items():
            kind, _, entry = key.partition(":")
            if entry and kind in _MAPPINGS:
                _put(data.setdefault(_MAPPINGS[kind], {}), entry, answer)
            elif key in _FIELDS:
                _put(data, key, str(parse_number(answer, place="k")) if key == "k" and answer else answer)
        # Last, since a form sends the answer to “which column is the value?” beside that column's own field.
        for key, column in answers.items():
            if key.startswith("meaning:") and column:
                data.setdefault("columns", {})[column] = key.rpartition(":")[2]
        try:
            return msgspec.convert(data, type(self))
        except msgspec.ValidationError as error:
            raise InputError(f"That is not one of the choices on offer: {error}") from None


NO_CHOICES = Choices()


def _put(mapping: dict[str, str], key: str, answer: str) -> None:
    if answer:
        mapping[key] = answer
    else:
        mapping.pop(key, None)
