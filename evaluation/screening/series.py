"""Each laboratory's series of results, set beside what the other laboratories found."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from math import sqrt
from statistics import mean, median_low
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from evaluation.inputs import Measurements, ReportedResult
from evaluation.rounding import round_value

Floats = NDArray[np.float64]

FEWEST_LABORATORIES = 4
"""With three others, their median holds even if one of them has slipped too."""

MAD_TO_SIGMA = 1.4826
_MEDIAN_TO_MEAN = sqrt(np.pi / 2)
"""How much less certain the median of normal values is than their mean."""


class Others(NamedTuple):
    """What the other laboratories found on the same standard at the same point."""

    median: Decimal
    u: float
    """Of that median."""
    usual_u: float
    """The median of their own standard uncertainties."""


@dataclass(frozen=True)
class Series:
    """One run of one laboratory in one loop, in the protocol's order, as far as others measured it too."""

    results: tuple[ReportedResult, ...]
    others: tuple[Others, ...]
    parts: tuple[tuple[int, ...], ...]
    """What may have slipped as a whole: all of it, and each standard's and measurand's share."""


def split(measurements: Measurements) -> tuple[list[Series], list[ReportedResult]]:
    """The series, and the results that too few others share."""
    order = {point.name: number for number, point in enumerate(measurements.points)}
    measurands = {point.name: point.measurand for point in measurements.points}
    counted = [each for each in measurements.results if each.standard not in measurements.discarded_standards]
    by_point = defaultdict(list)
    for result in sorted(_cycles_averaged(counted), key=lambda each: (order[each.point], each.standard)):
        by_point[result.loop, result.standard, result.point].append(result)
    by_run, alone = defaultdict(list), []
    for results in by_point.values():
        others = _others(results)
        for result in results:
            if others:
                by_run[result.lab, result.loop, result.run].append((result, others[result.lab]))
            else:
                alone.append(result)
    return [_series(rows, measurands) for rows in by_run.values()], alone


def _cycles_averaged(results: list[ReportedResult]) -> Iterator[ReportedResult]:
    by_run = defaultdict(list)
    for each in results:
        by_run[each.lab, each.loop, each.run, each.standard, each.point].append(each)
    for cycles in by_run.values():
        if len(cycles) == 1:
            yield cycles[0]
        else:
            value, u = mean(each.value for each in cycles), mean(each.u for each in cycles)
            yield replace(cycles[0], value=round_value(value, u / 10), u=u, cycle="")


def _others(results: list[ReportedResult]) -> dict[str, Others]:
    """For each laboratory. One with several runs has a single voice among the others: its middle run."""
    by_lab = defaultdict(list)
    for result in results:
        by_lab[result.lab].append(result)
    if len(by_lab) < FEWEST_LABORATORIES:
        return {}
    voices = [sorted(runs, key=lambda each: each.value)[len(runs) // 2] for runs in by_lab.values()]
    centre = median_low(each.value for each in voices)
    count = len(voices) - 1
    without_each = ~np.eye(len(voices), dtype=bool)

    def leaving_out(numbers: list[float]) -> Floats:
        return np.broadcast_to(numbers, without_each.shape)[without_each].reshape(-1, count)

    values = leaving_out([float(each.value - centre) for each in voices])
    medians = _medians(values)
    scatter = MAD_TO_SIGMA * _medians(np.abs(values - medians[:, None]))
    usual_u = _medians(leaving_out([float(each.u) for each in voices]))
    # A few values can agree by chance far better than their uncertainties allow.
    u = _MEDIAN_TO_MEAN * np.maximum(scatter, usual_u) / sqrt(count)
    rows = zip(by_lab, medians.tolist(), u.tolist(), usual_u.tolist(), strict=True)
    return {lab: Others(centre + Decimal(median), *uncertainties) for lab, median, *uncertainties in rows}


def _medians(rows: Floats) -> Floats:
    """Several times quicker than np.median on tables this small."""
    ordered, count = np.sort(rows), rows.shape[1]
    return (ordered[:, (count - 1) // 2] + ordered[:, count // 2]) / 2


def _series(rows: list[tuple[ReportedResult, Others]], measurands: dict[str, str]) -> Series:
    shares = defaultdict(list)
    for index, (result, _) in enumerate(rows):
        shares[result.standard, measurands[result.point]].append(index)
    parts = dict.fromkeys(map(tuple, [range(len(rows)), *shares.values()]))
    results, others = zip(*rows, strict=True)
    return Series(results, others, tuple(part for part in parts if len(part) > 1))
