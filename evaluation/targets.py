"""Another comparison's stored result as the target of a link. The plan keeps a copy of its figures."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from evaluation.errors import InputError, Problem
from evaluation.inputs import Point
from evaluation.result import Entry, PointResult, Result
from evaluation.spelling import did_you_mean


def link_to(
    result: Result,
    *,
    identifier: str,
    points: Sequence[Point],
    same_labs: Mapping[str, str],
    same_points: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """The keys `target`, `references` and `results` of a plan's `link`, as plain data.

    `points` are ours. `same_labs` and `same_points` map the target's names to ours; without the latter, points are
    matched by name, or else by a nominal value that occurs once on each side. Where the target has several loops, its
    first reference value is used and the results of the others are moved to it by their degrees of equivalence.
    """
    known = {name for point in result.points for entry in point.entries for name in (entry.acronym, entry.lab)}
    for lab in same_labs.keys() - known:
        raise InputError(Problem(f"{identifier} has no laboratory “{lab}”.{did_you_mean(lab, known)}", "link.results"))
    references, results = [], []
    for ours in points:
        theirs = _match(ours, points, result.points, same_points)
        if theirs is None or theirs.reference is None or theirs.reference.u is None:
            continue
        if theirs.unit != ours.unit:
            message = f"{identifier} gives it in “{theirs.unit}”, and this comparison in “{ours.unit}”"
            raise InputError(Problem(message, f"point {ours.name}"))
        references.append({"point": ours.name, "value": str(theirs.reference.exact), "u": repr(theirs.reference.u)})
        results += _results(theirs, ours.name, same_labs)
    if not references:
        raise InputError(Problem(f"{identifier} has no reference value at any of these points", "link.references"))
    return {"target": identifier, "references": references, "results": results}


def _match(
    ours: Point, points: Sequence[Point], theirs: Sequence[PointResult], same_points: Mapping[str, str] | None
) -> PointResult | None:
    if same_points is not None:
        return next((each for each in theirs if same_points.get(each.point) == ours.name), None)
    if named := [each for each in theirs if each.point == ours.name]:
        return named[0]
    key = (ours.nominal, ours.nominal_unit, ours.unit)
    alike = [each for each in theirs if (each.nominal, each.nominal_unit, each.unit) == key]
    twins = [each for each in points if (each.nominal, each.nominal_unit, each.unit) == key]
    return alike[0] if ours.nominal is not None and len(alike) == len(twins) == 1 else None


def _results(point: PointResult, name: str, same_labs: Mapping[str, str]) -> list[dict[str, Any]]:
    entries = [entry for entry in point.entries if entry.u and point.reference_for(entry)]
    rows, paired = [], set()
    for entry, weight in zip(entries, _weights(point, entries), strict=True):
        same_as = same_labs.get(entry.lab) or same_labs.get(entry.acronym, "")
        if same_as in paired or (entry.for_information and not same_as):
            continue
        paired |= {same_as} - {""}
        own, first = point.reference_for(entry), point.reference
        value = entry.value + (first.exact - own.exact if own and first else 0)
        row = {"lab": entry.lab, "same_as": same_as, "point": name, "value": str(value), "u": repr(entry.u)}
        rows.append(row | {"weight": weight})
    return rows


def _weights(point: PointResult, entries: Sequence[Entry]) -> list[float]:
    """A link takes the target's results as independent, so their weights may not explain more than its u."""
    weights = np.array([entry.weight or 0.0 for entry in entries]).clip(-1, 2)
    explained = float(np.linalg.norm(weights * [entry.u or 0.0 for entry in entries]))
    u = (point.reference and point.reference.u) or 0.0
    return [float(weight) for weight in (weights * u / explained if explained > u else weights)]
