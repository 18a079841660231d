"""Dates as people write them, to ISO 8601: a day or a month."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Literal

from evaluation.errors import InputError, Problem
from evaluation.typography import fold, quoted

DateOrder = Literal["", "day", "month"]

_MONTHS = (
    "january enero janvier januar janner",
    "february febrero fevrier februar",
    "march marzo mars marz maerz mrz",
    "april abril avril",
    "may mayo mai",
    "june junio juin juni",
    "july julio juillet juli",
    "august agosto aout",
    "september septiembre setiembre septembre",
    "october octubre octobre oktober",
    "november noviembre novembre",
    "december diciembre decembre dezember",
)
_LONGEST = 60
_TIME = re.compile(r"(?:t|,? )\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[-+]\d\d:?(?:\d\d)?)?$")
_FILLERS = re.compile(r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de|del)\b")
_WEEKDAY = re.compile(
    r"^(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|lunes|martes|miercoles|jueves|viernes|sabado|domingo|"
    r"(?:lun|mar|mercre|jeu|vendre|same)di|dimanche|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch),? (?:den )?"
)
_FROM = re.compile(r"^(?:from|del?|du|vom) ")
_UNTIL = re.compile(r" (?:to|until|al?|au|bis|-) |[-/]")
_YEAR_LAST = re.compile(r"(\d\d?) ?([-/. ]) ?(\d\d?) ?\2 ?(\d\d|\d{4})\.?")
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/.年 ] ?(\d\d?)(?: ?[-/.月 ] ?(\d\d?))?[.日月]?|(\d{4})(\d\d)(\d\d)")
_MONTH_YEAR = re.compile(r"(\d\d?) ?[-/. ] ?(\d{4})")
# Spreadsheets count days; these are the years 1954 to 2064.
_SERIAL = re.compile(r"([2-5]\d{4})(?:[.,]\d+)?")
SPREADSHEET_EPOCH = date(1899, 12, 30)


class AmbiguousDateError(InputError):
    """01/02/2024, where nothing says which is the day."""


def parse_date(text: str, *, order: DateOrder = "", place: str = "") -> str:
    """
    >>> parse_date("8 de julio de 2011"), parse_date("07/2011")
    ('2011-07-08', '2011-07')
    """
    try:
        year, month, day = _parts(_without_time(text), order)
        iso = date(year, month, 1 if day is None else day).isoformat()
    except AmbiguousDateError:
        raise AmbiguousDateError(Problem(f"In {quoted(text)} the day or the month could come first.", place)) from None
    except (ValueError, OverflowError):
        raise InputError(Problem(f"{quoted(text)} is not a date. Write 2024-01-31, or 2024-01.", place)) from None
    return iso[:7] if day is None else iso


def parse_period(text: str, *, order: DateOrder = "") -> tuple[str, str] | None:
    """The first and last date of a period such as “14–18 March 2024”; None if it is not one."""
    text = _FROM.sub("", fold(text)) if len(text) <= _LONGEST else ""
    periods = set()
    for mark in _UNTIL.finditer(text):
        start, end = text[: mark.start()].strip(), text[mark.end() :].strip()
        if mark[0] in "-/" and mark[0] in start + end:
            continue  # It is part of a date.
        shown = order or find_order([start, end])
        try:
            periods.add(_period(start, end, shown))
        except AmbiguousDateError:
            raise AmbiguousDateError(f"In {quoted(text)} the day or the month could come first.") from None
        except (InputError, ValueError):
            continue
    return periods.pop() if len(periods) == 1 else None


def _period(start: str, end: str, order: DateOrder) -> tuple[str, str]:
    if match := re.fullmatch(r"([^\W\d]+\.? )(\d\d?)", start):  # March 14–18, 2024
        end = end if re.search(r"[^\W\d]{3}", end) else match[1] + end
    last = parse_date(end, order=order)
    if re.fullmatch(r"\d\d?\.?", start):
        if len(last) < 10 or re.match(r"\d{4}", end):  # 03/04-2024 is a day in Denmark.
            raise ValueError(start)
        first = date.fromisoformat(last).replace(day=int(start.rstrip("."))).isoformat()
    else:
        has_year = re.search(r"\d{4}", start) or _YEAR_LAST.fullmatch(start)
        first = parse_date(start if has_year else f"{start}{'' if start.endswith('.') else ' '}{last[:4]}", order=order)
    if len(first) != len(last) or first > last:
        raise ValueError(start)
    return first, last


def middle_of(first: str, last: str) -> str:
    """A day between days, a month between months."""
    start, end = (date.fromisoformat(each if len(each) == 10 else f"{each}-15") for each in (first, last))
    return (start + (end - start) // 2).isoformat()[: len(first)]


def find_order(cells: Iterable[str]) -> DateOrder:
    """The order that dates such as 13/12/1983 show, if they agree."""
    orders = set[DateOrder]()
    for cell in set(cells):
        if (match := _YEAR_LAST.fullmatch(_without_time(cell))) and max(int(match[1]), int(match[3])) > 12:
            orders.add("day" if int(match[1]) > 12 else "month")
    return orders.pop() if len(orders) == 1 else ""


def _without_time(text: str) -> str:
    return _WEEKDAY.sub("", _TIME.sub("", fold(text))) if len(text) <= _LONGEST else ""


def _parts(text: str, order: DateOrder) -> tuple[int, int, int | None]:
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, *day = map(int, filter(None, match.groups()))
        return _year(str(year)), month, day[0] if day else None
    if match := _MONTH_YEAR.fullmatch(text):
        return _year(match[2]), int(match[1]), None
    if match := _YEAR_LAST.fullmatch(text):
        first, second = int(match[1]), int(match[3])
        if first == second or max(first, second) > 12:
            order = "month" if second > 12 else "day"
        elif not order and match[2] != ".":  # Nobody writes the month first with points.
            raise AmbiguousDateError
        return (_year(match[4]), first, second) if order == "month" else (_year(match[4]), second, first)
    if match := _SERIAL.fullmatch(text):
        counted = SPREADSHEET_EPOCH + timedelta(int(match[1]))
        return counted.year, counted.month, counted.day
    return _with_month_name(_FILLERS.sub("", text))


def _with_month_name(text: str) -> tuple[int, int, int | None]:
    (word,) = re.findall(r"[^\W\d]+", text)
    (month,) = (
        number
        for number, names in enumerate(_MONTHS, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    )
    numbers = re.findall(r"\d+", text)
    if len(numbers) == 1 and (len(numbers[0]) == 4 or text.startswith(word)):
        return _year(numbers[0]), month, None
    day, year = numbers
    return (_year(day), month, int(year)) if len(day) == 4 else (_year(year), month, int(day))


def _year(digits: str) -> int:
    year = int(digits)
    if len(digits) == 2:
        year += 1900 if year >= 69 else 2000
    if not 1800 <= year <= 2200:
        raise ValueError(digits)
    return year
