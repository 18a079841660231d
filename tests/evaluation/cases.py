"""Small comparisons, written in a line or two."""

from decimal import Decimal

import pytest

from evaluation import InputError, evaluate, read_plan
from evaluation.inputs import Measurements, Point, ReportedResult


def row(lab, value, u, point="p", **columns):
    numbers = {name: Decimal(str(columns.pop(name))) for name in ("actual", "dof") if name in columns}
    return ReportedResult(lab=lab, point=point, value=Decimal(str(value)), u=Decimal(str(u)), **numbers, **columns)


def measurements(rows, *, points=(), **fields):
    """The pilot is P. A point that is named by a number has that nominal value."""
    names = dict.fromkeys([*points, *(each.point for each in rows)])
    return Measurements(
        points=tuple(Point(name=name, nominal=Decimal(name) if name[-1].isdigit() else None) for name in names),
        results=tuple(rows),
        **{"pilot": "P"} | fields,
    )


def evaluated(rows, *, points=(), budgets=(), **plan):
    """By the weighted mean, unless the plan says otherwise."""
    plan["reference"] = {"method": "weighted-mean"} | plan.get("reference", {})
    return evaluate(measurements(rows, points=points, budgets=tuple(budgets)), read_plan(plan))


def one_point(rows, **plan):
    (point,) = evaluated(rows, **plan).points
    return point


def refusal(rows, **plan):
    with pytest.raises(InputError) as caught:
        evaluated(rows, **plan)
    return str(caught.value)


def entry(point, lab):
    """Its value and u."""
    (found,) = (each for each in point.entries if each.lab == lab)
    return float(found.value), found.u


def doe(point, lab):
    """Its d and standard uncertainty."""
    (found,) = (each for each in point.doe if each.lab == lab)
    return found.d, found.U / 2


def pair(point, lab, other):
    """lab − other and its standard uncertainty."""
    (found,) = (each for each in point.pairs if {each.lab, each.other} == {lab, other})
    return found.d if found.lab == lab else -found.d, found.U / 2


def finding(holder, code):
    (found,) = (each for each in holder.findings if each.code == code)
    return found


def codes(holder):
    return {each.code for each in holder.findings}


def close(*numbers):
    return pytest.approx(numbers if len(numbers) > 1 else numbers[0], rel=1e-9, abs=1e-11)
