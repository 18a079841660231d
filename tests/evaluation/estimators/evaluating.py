"""Evaluating one made-up point from end to end."""

from decimal import Decimal

from evaluation import evaluate
from evaluation.inputs import Measurements, Point, ReportedResult
from evaluation.plan import Plan, plan_with

ROWS = [("A", "1.9", "1.1"), ("B", "-2.6", "0.7"), ("C", "0.4", "0.9"), ("D", "4.1", "0.5"), ("E", "-0.7", "1.6")]


def measurements_of(rows, *, points=("P",), left_out="", dof=None):
    results = tuple(
        ReportedResult(
            lab=lab, point=point, value=Decimal(value), u=Decimal(u), dof=dof, in_reference=lab not in left_out
        )
        for point in points
        for lab, value, u in rows
    )
    return Measurements(points=tuple(Point(name=name, unit="V") for name in points), results=results)


def plan_of(method, *, trials=2000, **changes):
    """`equivalence__relative=True` sets equivalence.relative."""
    dotted = {key.replace("__", "."): value for key, value in changes.items()}
    return plan_with(Plan(), {"reference.method": method, "monte_carlo.trials": trials} | dotted)


def point_of(method, rows=ROWS, *, left_out="", dof=None, **changes):
    return evaluate(measurements_of(rows, left_out=left_out, dof=dof), plan_of(method, **changes)).points[0]
