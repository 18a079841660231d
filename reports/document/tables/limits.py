"""Values and uncertainties against the protocol's tolerance or class limits."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from statistics import median

from evaluation.errors import InputError
from evaluation.result import PointResult
from evaluation.rounding import as_decimal, format_fixed
from evaluation.units import convert
from reports.document.model import Column, Number, Table
from reports.document.numbers import Scale, fixed
from reports.document.tables.making import PointHeading, PointRow, Quantity, across_points
from reports.document.text import formula, join


def tolerances(points: Sequence[PointResult]) -> Table | None:
    rows = []
    for point in points:
        if not point.tolerance:
            continue
        limit, centre = point.tolerance, _centre(point)
        scale = Scale.suiting(point.unit, [(limit, limit)])
        for entry in point.entries:
            if entry.u is None or entry.linked_from:
                continue
            error, expanded = entry.value - centre, 2 * as_decimal(entry.u)
            cells = (
                entry.lab,
                scale.exact(centre),
                scale.exact(limit),
                *scale.measured(error, expanded),
                fixed(abs(error) / limit, 2),
                Number(format_fixed(expanded / limit, 2), flagged=3 * expanded > limit),
                _verdict(abs(error), expanded, limit),
            )
            rows.append(PointRow(point.point, scale, cells))
    quantities = map(Quantity, ("c", "T", "x_i − c", "2u_i"))
    headings: list[PointHeading] = [
        "Laboratory",
        *quantities,
        Column(formula("|x_i − c|/T")),
        Column(formula("2u_i/T")),
        "Verdict",
    ]
    notes = [
        join("The limits are ", formula("c ± T"), ": about the nominal value, or about zero for reported errors."),
        join("A result is undecided where a limit lies within ", formula("2u_i"), " of it."),
        join("Bold marks an expanded uncertainty above ", formula("T/3"), "."),
    ]
    return across_points("tolerances", "Results against the limits of the protocol", headings, rows, notes=notes)


def _centre(point: PointResult) -> Decimal:
    """Laboratories report either the quantity or its error; the results lie nearer to one of the two."""
    if point.nominal is not None and point.entries:
        with suppress(InputError):
            nominal = convert(point.nominal, point.nominal_unit or point.unit, point.unit)
            middle = median(entry.value for entry in point.entries)
            if abs(middle - nominal) < abs(middle):
                return nominal
    return Decimal(0)


def _verdict(error: Decimal, expanded: Decimal, limit: Decimal) -> str:
    if error + expanded <= limit:
        return "within"
    return "outside" if error - expanded > limit else "undecided"
