"""From a file to a reading."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from evaluation.errors import InputError, Problem
from evaluation.inputs import BudgetLine, Point, ReportedResult
from evaluation.readers.choices import Choices
from evaluation.readers.reading import Reading
from evaluation.readers.tables import TableRow, read_table

NO_CHOICES = Choices()


def read_results(
    content: bytes | str,
    filename: str,
    *,
    points: Sequence[Point] = (),
    lab: str = "",
    labs: Sequence[str] = (),
    loops: Sequence[str] = (),
    standards: Sequence[str] = (),
    choices: Choices = NO_CHOICES,
) -> Reading:
    try:
        return _read(read_table(content, filename, required=["value"]).rows, points, lab, choices)
    except InputError as error:
        return Reading(problems=error.problems)


def read_rows(
    rows: Sequence[Mapping[str, object]],
    *,
    budget: Sequence[Mapping[str, object]] = (),
    points: Sequence[Point] = (),
    lab: str = "",
    labs: Sequence[str] = (),
    loops: Sequence[str] = (),
    standards: Sequence[str] = (),
    choices: Choices = NO_CHOICES,
) -> Reading:
    table = [TableRow({k: str(v) for k, v in r.items() if v is not None}, f"row {n}") for n, r in enumerate(rows, 1)]
    return _read(table, points, lab, choices)


def read_budget(
    content: bytes | str,
    filename: str,
    *,
    points: Sequence[Point],
    lab: str = "",
    point: str = "",
    choices: Choices = NO_CHOICES,
) -> Reading:
    units = {each.name: each.unit for each in points}
    lines = []
    for row in read_table(content, filename).rows:
        name, contribution = row["point"] or point, row.number("contribution") or Decimal(0)
        if row["unit"] and row["unit"] != units[name]:
            import pint

            contribution *= Decimal(str(pint.UnitRegistry().convert(1, row["unit"], units[name])))
        lines.append(BudgetLine(lab=row["lab"] or lab, point=name, component=row["component"], contribution=contribution))
    return Reading(budgets=tuple(lines))


def _read(rows: Sequence[TableRow], points: Sequence[Point], lab: str, choices: Choices) -> Reading:
    known = {point.name: point for point in points}
    results, problems = [], list[Problem]()
    for row in rows:
        try:
            result = _result(row, lab, points[0].name if len(points) == 1 else "Result", choices)
        except InputError as error:
            problems += error.problems
            continue
        if points and result.point not in known:
            problems.append(Problem(f"The protocol has no point “{result.point}”.", row.place))
        known.setdefault(result.point, Point(name=result.point, unit=result.unit, nominal=result.nominal))
        results.append(result)
    return Reading(results=tuple(results), points=tuple(known.values()), problems=tuple(problems))


def _result(row: TableRow, lab: str, point: str, choices: Choices) -> ReportedResult:
    value = row.number("value")
    role = next((role for role in ("u", "U", "u_rel", "U_rel") if row[role]), "u")
    u, k = row.number(role), (row.number("k") or choices.k) if role[0] == "U" else None
    if value is None or u is None or u <= 0 or (role[0] == "U" and not k):
        raise InputError(Problem("A result needs a value and a positive uncertainty, with k if expanded.", row.place))
    return ReportedResult(
        lab=row["lab"] or lab,
        point=row["point"] or point,
        value=value,
        u=u / (k or 1) * (abs(value) if "rel" in role else 1),
        unit=row["unit"],
        k=k,
        dof=row.number("dof"),
        nominal=row.number("nominal"),
        actual=row.number("actual"),
        run=row["run"],
        cycle=row["cycle"],
        loop=row["loop"],
        standard=row["standard"],
        date=row.date("date"),
        in_reference=row["in_reference"] != "no",
    )
