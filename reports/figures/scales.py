"""The range and the ticks of an axis."""

import math
from collections.abc import Sequence
from datetime import date
from decimal import MAX_PREC, ROUND_CEILING, Context, Decimal
from statistics import median

from evaluation.dates import format_date
from evaluation.rounding import as_decimal, format_exact
from reports.figures.model import Axis, Chart, Mark

Range = tuple[float, float]
Tick = tuple[float, str]

_MARGIN = 0.07
_EXACT = Context(prec=MAX_PREC)


def vertical_range(chart: Chart) -> Range:
    """Wide enough for every curve and mark, but for the far outliers that would flatten the rest."""
    marks = [mark for series in chart.series for mark in series.marks]
    ends = [end for curve in chart.curves for mark in curve.marks for end in _ends(mark)]
    if marks:
        middle = median(mark.y for mark in marks)
        reaches = [abs(mark.y - middle) + (mark.U or 0) for mark in marks]
        # Three quarters of the marks always stay, and so do both of a bilateral.
        limit = max(chart.far * median(reaches), 2 * sorted(reaches)[(len(marks) - 1) * 3 // 4]) or math.inf
        for mark, reach in zip(marks, reaches, strict=True):
            if reach <= limit or not mark.shown:
                ends += _ends(mark)
            elif abs(mark.y - middle) <= limit:
                ends.append(mark.y)
    return _padded(ends)


def horizontal_range(chart: Chart) -> Range:
    if chart.x.categories:
        return -0.5, len(chart.x.categories) - 0.5
    positions = [mark.x for series in chart.series for mark in series.marks]
    positions += [mark.x for curve in chart.curves for mark in curve.marks]
    if chart.x.dates and max(positions) - min(positions) < 4:
        return min(positions) - 2, max(positions) + 2
    return _padded(positions)


def ticks(axis: Axis, span: Range, *, most: int) -> list[Tick]:
    return _date_ticks(span, most) if axis.dates else _number_ticks(axis, span, most)


def _ends(mark: Mark) -> Range:
    return mark.y - (mark.U or 0), mark.y + (mark.U or 0)


def _padded(values: Sequence[float]) -> Range:
    low, high = min(values, default=0), max(values, default=0)
    margin = (high - low) * _MARGIN or abs(high) / 2 or 1
    return low - margin, high + margin


def _number_ticks(axis: Axis, span: Range, most: int) -> list[Tick]:
    low, high = (_EXACT.add(axis.origin, as_decimal(end)) for end in span)
    least_step = (high - low) / most
    steps = (Decimal((0, (digit,), least_step.adjusted() + decade)) for decade in (0, 1) for digit in (1, 2, 5))
    step = next(step for step in steps if step >= least_step)
    multiple = int(Context(prec=60).divide(low, step).to_integral_value(ROUND_CEILING))
    found = []
    while (value := _EXACT.multiply(multiple, step)) <= high:
        found.append((float(_EXACT.subtract(value, axis.origin)), format_exact(value or 0, power=axis.power)))
        multiple += 1
    return found


def _date_ticks(span: Range, most: int) -> list[Tick]:
    first, last = max(int(span[0]) + 1, 1), min(int(span[1]), date.max.toordinal())
    if last - first < 100:
        days = range(first, last + 1, (last - first) // most + 1)
        return [(day, format_date(date.fromordinal(day).isoformat())) for day in days]
    start, end = (day.year * 12 + day.month - 1 for day in map(date.fromordinal, (first, last)))
    step = next(
        (months for months in (1, 2, 3, 6) if (end - start) / months <= most), 12 * ((end - start) // 12 // most + 1)
    )
    months = (date(month // 12, month % 12 + 1, 1) for month in range(start + 1, end + 1) if month % step == 0)
    return [(day.toordinal(), format_date(day.isoformat()[:7]) if step < 12 else str(day.year)) for day in months]
