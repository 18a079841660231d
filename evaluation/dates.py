"""Dates as results carry them: ISO 8601, a day or a month."""

from datetime import date

DAYS_A_YEAR = 365.25
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def day_number(text: str) -> int:
    """Days from the start of the calendar. A month alone counts as its 15th."""
    try:
        return date.fromisoformat(f"{text}-15" if len(text) == len("2027-03") else text).toordinal()
    except ValueError:
        raise ValueError(f"“{text}” is not a date such as 2027-03-15 or 2027-03") from None


def iso_date(day: float) -> str:
    return date.fromordinal(round(day)).isoformat()


def format_date(text: str) -> str:
    """As people read it: "3 Mar 2027", or "Mar 2027" for a month alone."""
    if not text:
        return ""
    day = date.fromordinal(day_number(text))
    month = f"{_MONTHS[day.month - 1]} {day.year}"
    return month if len(text) == len("2027-03") else f"{day.day} {month}"
