"""The tables of a folder that describe points, laboratories, standards and circulation."""

from collections.abc import Iterable, Sequence
from typing import Any, get_args

from evaluation.errors import InputError, Problem
from evaluation.inputs import Point
from evaluation.readers import Table, TableRow
from evaluation.setting import Laboratory, Signatory, Standard, Visit
from evaluation.spelling import did_you_mean

_LAB_TEXTS = ("name", "country", "region", "withdrawn", "method", "equipment", "conditions", "traceability")
_VISIT_DATES = ("planned_arrival", "planned_departure", "arrived", "departed")
_ROLES = ("participant", "pilot", "co-pilot", "linked")

# The first column of each is required.
COLUMNS = {
    "points": ("point", "unit", "measurand", "nominal", "nominal_unit", "tolerance", "standards"),
    "labs": ("lab", "role", "signatory", *_LAB_TEXTS),
    "standards": ("standard", "loop", "description", "damage", "replaces", "results_count"),
    "circulation": ("lab", "loop", "date", *_VISIT_DATES, "note"),
}


def unused_columns(table: Table, known: Sequence[str], filename: str) -> list[Problem]:
    return [
        Problem(f"column “{header}” is not used.{did_you_mean(header, known)}", filename)
        for header in table.headers
        if header and header not in known
    ]


def points_from(rows: Sequence[TableRow]) -> tuple[Point, ...]:
    return tuple(
        Point(
            name=row["point"],
            unit=row["unit"],
            measurand=row["measurand"],
            nominal=row.number("nominal"),
            nominal_unit=row["nominal_unit"],
            tolerance=row.number("tolerance"),
            standards=tuple(filter(None, map(str.strip, row["standards"].split(";")))),
        )
        for row in _named_once(rows, "point")
    )


def laboratories_from(rows: Sequence[TableRow]) -> tuple[Laboratory, ...]:
    return tuple(
        Laboratory(
            acronym=row["lab"],
            role=_one_of(row, "role", _ROLES, default="participant"),
            signatory=_one_of(row, "signatory", get_args(Signatory), default="unknown"),
            **{column: row[column] for column in _LAB_TEXTS},
        )
        for row in _named_once(rows, "lab")
    )


def standards_from(rows: Sequence[TableRow]) -> tuple[Standard, ...]:
    return tuple(
        Standard(
            name=row["standard"],
            loop=row["loop"],
            description=row["description"],
            damage=row["damage"],
            replaces=row["replaces"],
            results_count=_one_of(row, "results_count", ("yes", "no"), default="yes") == "yes",
        )
        for row in _named_once(rows, "standard")
    )


def visits_from(rows: Sequence[TableRow], labs: Iterable[str]) -> tuple[Visit, ...]:
    """`date` stands for both arrival and departure, where a report gives only one."""
    known = set(labs)
    for row in rows:
        if row["lab"] not in known:
            message = f"“{row['lab']}” is not a laboratory of the comparison.{did_you_mean(row['lab'], known)}"
            raise InputError(Problem(message, row.place_of("lab")))
    return tuple(
        Visit(
            lab=row["lab"],
            loop=row["loop"],
            planned_arrival=row.date("planned_arrival"),
            planned_departure=row.date("planned_departure"),
            arrived=row.date("arrived") or row.date("date"),
            departed=row.date("departed") or row.date("date"),
            note=row["note"],
        )
        for row in rows
    )


def _named_once(rows: Sequence[TableRow], column: str) -> Sequence[TableRow]:
    seen = set()
    for row in rows:
        if not row[column] or row[column] in seen:
            message = f"“{row[column]}” is listed twice" if row[column] else "a name is needed"
            raise InputError(Problem(message, row.place_of(column)))
        seen.add(row[column])
    return rows


def _one_of(row: TableRow, column: str, choices: Sequence[str], *, default: str) -> Any:
    text = row[column].casefold() or default
    if text not in choices:
        raise InputError(Problem(f"“{row[column]}” is not one of {', '.join(choices)}", row.place_of(column)))
    return text
