"""Which results are flagged, and why."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np
from msgspec import Struct

from evaluation.inputs import Measurements, ReportedResult
from evaluation.screening.series import Floats, Series, split
from evaluation.screening.slips import Slip, explain

ANOMALOUS = 1.25
"""The limit of |E_n|. One sound result in 22 passes 1, which would bury the real slips; one in 80 passes this."""


class Flag(Struct, frozen=True, kw_only=True):
    """A result that is anomalous against the median of the other laboratories, or one that a likely slip has moved."""

    result: ReportedResult
    """With its cycles averaged."""
    others: Decimal
    """The median of the other laboratories."""
    others_u: float
    En: float
    slip: Slip | None = None
    without_slip: Decimal | None = None
    """The value that the slip would have come from."""


class Screening(Struct, frozen=True, kw_only=True):
    flags: tuple[Flag, ...]
    screened: int
    unscreened: int
    """Results at points that too few laboratories have measured."""


def screen(measurements: Measurements) -> Screening:
    every_series, alone = split(measurements)
    return Screening(
        flags=tuple(flag for series in every_series for flag in _flags(series)),
        screened=sum(len(series.results) for series in every_series),
        unscreened=len(alone),
    )


def _flags(series: Series) -> Iterator[Flag]:
    explained, en = explain(series)
    coverage = None if explained else _coverage_slip(series, en)
    for index in sorted({*explained, *np.flatnonzero(np.abs(en) > ANOMALOUS).tolist()}):
        slip, value = explained.get(index, (coverage, None))
        result, others = series.results[index], series.others[index]
        yield Flag(
            result=result, others=others.median, others_u=others.u, En=float(en[index]), slip=slip, without_slip=value
        )


def _coverage_slip(series: Series, en: Floats) -> Slip | None:
    """Suggested where a laboratory claims clearly less uncertainty than the others, and twice as much would do."""
    u = np.array([float(each.u) for each in series.results])
    others_u = np.array([each.u for each in series.others])
    doubled = en * np.hypot(u, others_u) / np.hypot(2 * u, others_u)
    is_bold = np.median(u / [each.usual_u for each in series.others]) <= 2**-0.5
    if is_bold and np.all(np.abs(doubled) <= 1):
        return Slip(kind="coverage", points=tuple(each.point for each in series.results), is_whole_series=True)
    return None
