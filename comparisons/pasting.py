"""Points, laboratories, standards and visits, from cells pasted out of a spreadsheet."""

import csv
import io
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import TypeVar

from comparisons.circulation import schedule
from comparisons.models import Laboratory, Visit
from evaluation import setting
from evaluation.errors import InputError, Problem
from evaluation.inputs import Point
from evaluation.readers import TableRow, read_table
from evaluation.spelling import did_you_mean
from evaluation.typography import quoted

Read = TypeVar("Read")
Columns = Mapping[str, Sequence[str]]

MOST_ROWS = 2000
_LONGEST_CELL = 2000
_LONGEST_NAME = 200
_LABORATORY = ("lab", "acronym", "participant", "NMI")
# Each column with its synonyms. The first is required.
_POINTS: Columns = {
    "point": ("name", "point name"),
    "measurand": ("quantity",),
    "nominal": ("nominal value",),
    "nominal unit": ("unit of nominal", "unit of the nominal value"),
    "unit": ("units", "result unit"),
    "tolerance": ("class limit", "limit", "MPE"),
    "standards": ("standard", "artefact", "artifact"),
}
_LABORATORIES: Columns = {
    "laboratory": _LABORATORY,
    "name": ("full name", "institute"),
    "country": ("economy",),
    "region": ("RMO",),
    "signatory": ("MRA", "CIPM MRA"),
    "role": (),
    "email": ("contact", "mail", "email address"),
}
_STANDARDS: Columns = {"standard": ("name", "serial number", "artefact", "artifact"), "loop": (), "description": ()}
_VISITS: Columns = {
    "laboratory": _LABORATORY,
    "loop": (),
    "arrival": ("arrived", "from", "start"),
    "departure": ("departed", "to", "end"),
    "date": ("month",),
}


def read_points(text: str) -> list[Point]:
    return _read(text, _POINTS, _point)[0]


def points_table(points: Iterable[Point]) -> str:
    """As `read_points` reads it back. Cells are padded, so that each stands under its heading in a text box."""
    rows = [list(_POINTS)]
    for point in points:
        nominal, tolerance = _written(point.nominal), _written(point.tolerance)
        standards = "; ".join(point.standards)
        rows.append([point.name, point.measurand, nominal, point.nominal_unit, point.unit, tolerance, standards])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    widths[-1] = 0
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(map(str.ljust, row, widths) for row in rows)
    return text.getvalue()


def read_laboratories(text: str) -> tuple[list[dict[str, str]], list[str]]:
    """The details that each row gives, and the columns that were not used."""
    return _read(text, _LABORATORIES, _laboratory, others_allowed=True)


def read_standards(text: str) -> tuple[list[setting.Standard], list[str]]:
    def standard(row: TableRow) -> setting.Standard:
        return setting.Standard(name=row["standard"], loop=row["loop"], description=row["description"])

    return _read(text, _STANDARDS, standard, others_allowed=True)


def read_visits(
    text: str, *, laboratories: Iterable[Laboratory], loop: str, loops: Sequence[str], are_past: bool, today: date
) -> list[Visit]:
    """Unsaved visits of one loop. A month stands for the whole of it, and `date` for arrival and departure alike."""
    listed = list(laboratories)

    def visit(row: TableRow) -> Visit | None:
        if row["loop"] and _one_of(row, "loop", loops) != loop:
            return None
        laboratory = laboratory_named(row["laboratory"], listed, place=row.place_of("laboratory"))
        arrival, departure = row.date("arrival") or row.date("date"), row.date("departure") or row.date("date")
        if not arrival or not (departure or are_past):
            raise InputError(Problem("Give the arrival and the departure.", row.place))
        if are_past:
            found = schedule.past_visit(laboratory, arrived=arrival, departed=departure, today=today)
        else:
            first, last = schedule.first_day(arrival), schedule.last_day(departure)
            found = Visit(laboratory=laboratory, planned_arrival=first, planned_departure=last)
        try:
            schedule.check_dates(found, today=today)
        except InputError as error:
            raise InputError(*(Problem(each.message, row.place) for each in error.problems)) from None
        return found

    visits = [each for each in _read(text, _VISITS, visit, may_repeat=True)[0] if each]
    if not visits:
        raise InputError("No row of the table is for this loop.")
    return visits


def laboratory_named(acronym: str, laboratories: Sequence[Laboratory], *, place: str) -> Laboratory:
    for laboratory in laboratories:
        if laboratory.acronym.casefold() == acronym.casefold():
            return laboratory
    hint = did_you_mean(acronym, [each.acronym for each in laboratories]) or " Add it under Participants first."
    raise InputError(Problem(f"{quoted(acronym)} is not a laboratory that takes part.{hint}", place))


def _read(
    text: str,
    columns: Columns,
    read_row: Callable[[TableRow], Read],
    *,
    others_allowed: bool = False,
    may_repeat: bool = False,
) -> tuple[list[Read], list[str]]:
    """Every problem of every row is raised at once."""
    key = next(iter(columns))
    table = read_table(text, required=[key], columns=columns)
    unused = [header for header in table.headers if header not in columns]
    if unused and not others_allowed:
        raise InputError(*(f"The column {quoted(each)} is none of {', '.join(columns)}." for each in unused))
    if len(table.rows) > MOST_ROWS:
        raise InputError(f"The table has more than {MOST_ROWS} rows.")
    found, seen = [], set()
    problems: list[Problem] = []
    for row in table.rows:
        try:
            _check_row(row, key, is_repeated=row[key] in seen and not may_repeat)
            found.append(read_row(row))
        except InputError as error:
            problems += error.problems
        seen.add(row[key])
    if problems:
        raise InputError(*problems)
    return found, unused


def _check_row(row: TableRow, key: str, *, is_repeated: bool) -> None:
    if not row[key]:
        raise InputError(Problem("A name is needed.", row.place_of(key)))
    if is_repeated:
        raise InputError(
            Problem(f"{quoted(row[key])} is listed twice. Each needs a name of its own.", row.place_of(key))
        )
    for column, cell in row.cells.items():
        if len(cell) > (longest := _LONGEST_NAME if column == key else _LONGEST_CELL):
            raise InputError(Problem(f"This is longer than {longest} characters.", row.place_of(column)))


def _point(row: TableRow) -> Point:
    tolerance = row.number("tolerance")
    if tolerance is not None and tolerance <= 0:
        raise InputError(Problem("A tolerance is a half-width, so it is above zero.", row.place_of("tolerance")))
    return Point(
        name=row["point"],
        measurand=row["measurand"],
        nominal=row.number("nominal"),
        nominal_unit=row["nominal unit"],
        unit=row["unit"],
        tolerance=tolerance,
        standards=tuple(dict.fromkeys(filter(None, map(str.strip, row["standards"].split(";"))))),
    )


def _written(number: Decimal | None) -> str:
    """1.250 could be read as a thousand and more; with an exponent it cannot."""
    if number is None:
        return ""
    is_doubtful = number.as_tuple().exponent == -3 and 1 <= abs(number) < 1000
    return f"{number}e0" if is_doubtful else str(number)


def _laboratory(row: TableRow) -> dict[str, str]:
    details = {"acronym": row["laboratory"], "contact": row["email"]}
    details |= {column: row[column] for column in ("name", "country", "region")}
    if row["signatory"]:
        details["signatory"] = _one_of(row, "signatory", Laboratory.Signatory.values)
    if row["role"]:
        details["role"] = _one_of(row, "role", Laboratory.Role.values)
    return {name: text for name, text in details.items() if text}


def _one_of(row: TableRow, column: str, choices: Sequence[str]) -> str:
    for choice in choices:
        if choice.casefold().replace("-", "") == row[column].casefold().replace("-", ""):
            return choice
    raise InputError(Problem(f"{quoted(row[column])} is none of {', '.join(choices)}.", row.place_of(column)))
