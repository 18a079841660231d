"""Evaluations in one call, for scripts and notebooks."""

from collections.abc import Iterable, Sized
from decimal import Decimal, InvalidOperation
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from evaluation.errors import InputError, Problem
from evaluation.folder import read_path
from evaluation.inputs import Measurements, Point, ReportedResult
from evaluation.pipeline import DEFAULT_PLAN, evaluate
from evaluation.plan import Plan, plan_with
from evaluation.result import PointResult, Result

_POINT = "Result"


def evaluate_path(path: str | Path, *, method: str | None = None) -> Result:
    """Evaluates a comparison folder by its plan, or a results file by the default plan."""
    folder = read_path(Path(path))
    plan = plan_with(folder.plan, {"reference.method": method}) if method else folder.plan
    return evaluate(folder.measurements, plan)


def evaluate_values(
    values: Iterable[object],
    u: Iterable[object],
    *,
    labs: Iterable[str] | None = None,
    dof: Iterable[object] | None = None,
    correlation: ArrayLike | None = None,
    method: str | None = None,
    plan: Plan = DEFAULT_PLAN,
) -> PointResult:
    """Evaluates one point from values and their standard uncertainties.

    Give a value of more than 15 digits as text or as a Decimal. Laboratories are numbered from 1 unless named, and
    come back in the order of their names.
    """
    numbers, uncertainties = _decimals(values, "values"), _decimals(u, "u")
    names = [str(each) for each in (range(1, len(numbers) + 1) if labs is None else labs)]
    freedoms = [Decimal("inf")] * len(numbers) if dof is None else _decimals(dof, "dof")
    sized: dict[str, Sized] = {"u": uncertainties, "labs": names, "dof": freedoms}
    for name, given in sized.items():
        if len(given) != len(numbers):
            raise InputError(Problem(f"has {len(given)} items, but there are {len(numbers)} values", name))
    rows = tuple(
        ReportedResult(lab=lab, point=_POINT, value=value, u=each, dof=None if freedom == Decimal("inf") else freedom)
        for lab, value, each, freedom in zip(names, numbers, uncertainties, freedoms, strict=True)
    )
    changes: dict[str, Any] = {"reference.method": method} if method else {}
    if correlation is not None:
        changes["correlations.stated"] = _stated(correlation, names)
    return evaluate(Measurements(points=(Point(name=_POINT),), results=rows), plan_with(plan, changes)).points[0]


def _decimals(numbers: Iterable[object], name: str) -> list[Decimal]:
    try:
        return [Decimal(str(number)) for number in numbers]
    except InvalidOperation:
        raise InputError(Problem("holds something that is not a number", name)) from None


def _stated(correlation: ArrayLike, labs: list[str]) -> list[dict[str, object]]:
    matrix = np.asarray(correlation, dtype=float)
    if matrix.shape != (len(labs),) * 2 or not (np.allclose(matrix, matrix.T) and np.allclose(np.diag(matrix), 1)):
        raise InputError(Problem("must be symmetric, with a row for each value and 1 on its diagonal", "correlation"))
    return [
        {"lab": labs[i], "other": labs[j], "correlation": float(matrix[i, j])}
        for i, j in combinations(range(len(labs)), 2)
        if matrix[i, j]
    ]
