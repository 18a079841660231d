"""Figures of a method comparison at one point."""

from evaluation.compare.records import PointComparison
from evaluation.plan import METHOD_LABELS
from evaluation.rounding import format_significant
from reports.document.model import Figure
from reports.document.numbers import doubled
from reports.document.tables.methods import method_scale, shift_scale
from reports.document.text import formula, join
from reports.figures.model import Axis, Chart, Curve, Mark, Series

_SHORT_LABELS = {
    "cox": "Cox's procedure",
    "weighted-mean": "Weighted mean",
    "median-mc": "Monte Carlo median",
    "dl-bootstrap": "DL with bootstrap",
    "reml": "REML",
    "algorithm-a": "Algorithm A",
    "bayes-gauss": "Bayes, Gaussian",
    "bayes-laplace": "Bayes, Laplace",
}


def methods(comparison: PointComparison) -> Figure | None:
    outcomes = [(each, each.value) for each in comparison.methods if each.value is not None]
    if not outcomes:
        return None
    scale, origin = method_scale(comparison), outcomes[0][1]
    marks: dict[bool, list[Mark]] = {True: [], False: []}
    for index, (outcome, value) in enumerate(outcomes):
        name = _SHORT_LABELS.get(outcome.method, METHOD_LABELS[outcome.method])
        shown = scale.in_words(value, doubled(outcome.u))
        marks[outcome.planned].append(Mark(index, float(value - origin), doubled(outcome.u), name, shown))
    in_order = sorted(marks[True] + marks[False], key=lambda mark: mark.x)
    series = (
        Series(label="The plan's method", marks=tuple(marks[True])),
        Series(label="Other methods", marks=tuple(marks[False]), hollow=True),
    )
    chart = Chart(
        x=Axis(categories=tuple(mark.name for mark in in_order)),
        y=Axis(title=scale.heading("y"), origin=origin, power=scale.power),
        series=tuple(each for each in series if each.marks),
        curves=tuple(_level(mark.y, mark.U, len(outcomes)) for mark in marks[True][:1]),
        far=3,  # the linear pool's wide bar would hide how the others differ
    )
    caption = join(f"The reference value at {comparison.point} by each method. Bars are ", formula("2u(y)"), ".")
    return Figure(name="methods", caption=caption, drawing=chart)


def influence(comparison: PointComparison) -> Figure | None:
    shifts = [(each.lab, each.shift) for each in comparison.influence if each.shift is not None]
    if not shifts:
        return None
    scale = shift_scale(comparison)
    u = next((each.u for each in comparison.methods if each.method == comparison.influence_method), None)
    marks = tuple(
        Mark(index, shift, None, lab, format_significant(shift, unit=comparison.unit))
        for index, (lab, shift) in enumerate(shifts)
    )
    chart = Chart(
        x=Axis(title="Laboratory left out", categories=tuple(lab for lab, _ in shifts)),
        y=Axis(title=scale.heading("Δy"), power=scale.power),
        series=(Series(label="", marks=marks),),
        curves=(_level(0, u, len(shifts)),),
    )
    band = join(" The band is ± ", formula("u(y)"), ".") if u else ""
    caption = join(f"How far the reference value at {comparison.point} moves without each laboratory.", band)
    return Figure(name="influence", caption=caption, drawing=chart)


def _level(y: float, half_width: float | None, places: int) -> Curve:
    return Curve(label="", marks=(Mark(-0.5, y, half_width), Mark(places - 0.5, y, half_width)))
