"""Dates as people write them."""

import re

from evaluation.errors import InputError, Problem
from evaluation.readers.choices import DateOrder


def parse_date(text: str, *, order: DateOrder = "", place: str = "") -> str:
    if not re.fullmatch(r"\d{4}-\d\d(-\d\d)?", text):
        raise InputError(Problem(f"“{text}” is not a date.", place))
    return text
