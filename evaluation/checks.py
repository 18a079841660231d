"""Checks of the measurements, and of the plan against them, before anything is computed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from evaluation.dates import day_number
from evaluation.errors import InputError, Problem
from evaluation.inputs import Measurements, ReportedResult
from evaluation.plan import Field, Plan, plan_fields
from evaluation.result import Finding
from evaluation.spelling import did_you_mean

# Within these, every square and ratio that is formed is still a float.
_LARGEST = Decimal("1e60")
_SMALLEST = Decimal("1e-60")


def check_measurements(measurements: Measurements) -> None:
    counts = Counter(point.name for point in measurements.points)
    problems = [Problem("two points have this name", f"point {name}") for name, count in counts.items() if count > 1]
    for row in measurements.results:
        fault = _fault(row) if row.point in counts else f"there is no such point.{did_you_mean(row.point, counts)}"
        if fault:
            problems.append(Problem(fault, f"point {row.point}, laboratory {row.lab}"))
    if not counts:
        problems.append(Problem("There are no points to evaluate."))
    if problems:
        raise InputError(*problems)


def _fault(row: ReportedResult) -> str:
    if not row.lab:
        return "the result names no laboratory"
    if not (row.value.is_finite() and abs(row.value) <= _LARGEST):
        return "the value must be a number below 10⁶⁰"
    if not (row.u.is_finite() and _SMALLEST <= row.u <= _LARGEST):
        return "the uncertainty must be above zero, between 10⁻⁶⁰ and 10⁶⁰"
    if row.dof is not None and (row.dof.is_nan() or row.dof <= 0):
        return "the degrees of freedom must be above zero"
    try:
        if row.date:
            day_number(row.date)
    except ValueError as error:
        return str(error)
    return ""


def check_plan(plan: Plan, measurements: Measurements) -> list[Finding]:
    """An unknown point is refused. A laboratory or loop may not have reported yet, so that is only a finding."""
    rows = measurements.results
    known = {
        "point": {point.name for point in measurements.points},
        "lab": {name for row in rows for name in _labels(row)}
        | {row.lab for row in (*plan.link.results, *plan.linked.results)},
        "loop": {name for row in rows for name in (row.loop, row.standard, f"{row.loop} ({row.standard})")},
    }
    named = [("point", point, "at_point", "") for point in plan.at_point]
    for local in (plan, *map(plan.at, plan.at_point)):
        named += _names(local, plan_fields(), "")
    problems, findings = [], []
    for kind, name, key, title in dict.fromkeys(named):
        if name in known[kind]:
            continue
        hint = did_you_mean(name, sorted(known[kind]))
        if kind == "point":
            problems.append(Problem(f"there is no point “{name}”.{hint}", key))
        else:
            what = f"loop “{name}”" if kind == "loop" else f"“{name}”"
            message = f"The plan names {what} under “{title}”, but it has no results.{hint}"
            findings.append(Finding(code="unknown-name", message=message, weight="warning"))
    if problems:
        raise InputError(*problems)
    return list(dict.fromkeys(findings))


def _labels(row: ReportedResult) -> tuple[str, ...]:
    lab = row.lab
    return lab, f"{lab} {row.loop}", f"{lab} {row.standard}", f"{lab} {row.loop} ({row.standard})"


def _names(part: object, fields: Sequence[Field], table: str) -> Iterator[tuple[str, str, str, str]]:
    """Each name in the plan: what it names, the name, its key, and the title under which it stands."""
    for field in fields:
        value = getattr(part, field.name)
        if field.kind == "section":
            yield from _names(value, field.fields, "")
        elif field.kind == "table":
            for row in value:
                yield from _names(row, field.fields, field.title)
        elif field.names:
            for name in value if field.many else [value]:
                if name:
                    yield field.names, name, field.key, table or field.title
