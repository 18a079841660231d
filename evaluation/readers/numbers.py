"""Numbers as people write them."""

from decimal import Decimal, InvalidOperation
from typing import Literal

from evaluation.errors import InputError, Problem

DecimalSign = Literal["", ".", ","]


def parse_number(text: str, *, decimal_sign: DecimalSign = "", place: str = "") -> Decimal:
    try:
        number = Decimal(text.replace(",", ".").replace("−", "-"))
    except InvalidOperation:
        number = Decimal("nan")
    if not number.is_finite():
        raise InputError(Problem(f"“{text}” is not a number.", place))
    return number
