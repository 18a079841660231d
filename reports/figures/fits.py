"""Figures of curves over the nominal value: fits with their residuals, and link curves with their bands."""

from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal

from evaluation.result import Fit, Observation
from reports.document.model import Figure
from reports.document.numbers import Scale
from reports.document.tables.fits import NOMINAL, fit_scale
from reports.document.text import formula, join, sentence
from reports.figures.model import Axis, Chart, Curve, Mark, Series

_BARS = join(" Bars are expanded uncertainties (", formula("k"), "\u00a0=\u00a02).")


def curve(fit: Fit) -> Figure | None:
    if not fit.band:
        return None
    is_deviation = fit.kind in ("line", "chain")
    scale, origin = fit_scale(fit), Decimal(0) if is_deviation else fit.band[0].value
    known = any(each.U is not None for each in fit.band)
    marks = tuple(Mark(float(each.nominal), float(each.value - origin), each.U) for each in fit.band)
    curves = [Curve(label=join("Curve ± ", formula("U")) if known else "", marks=marks)]
    chart = Chart(
        x=_nominal_axis(fit),
        y=Axis(title=scale.heading("D" if is_deviation else join("Value")), origin=origin, power=scale.power),
        series=_series(fit, lambda each: float(each.value - origin)),
        curves=(*curves, *([_level(fit, 0)] if is_deviation else [])),
    )
    remark = _BARS if fit.observations else "" if known else join(" ", formula("U"), " is not available.")
    return Figure(name="curve", caption=join(f"{fit.title}.", remark), drawing=chart)


def residuals(fit: Fit) -> Figure | None:
    if not fit.observations:
        return None
    scale = Scale.suiting(fit.unit, ((each.residual, each.u) for each in fit.observations))
    chart = Chart(
        x=_nominal_axis(fit),
        y=Axis(title=scale.heading(join("Residual")), power=scale.power),
        series=_series(fit, lambda each: each.residual),
        curves=(_level(fit, 0),),
    )
    return Figure(name="residuals", caption=join(f"{fit.title}: residuals.", _BARS), drawing=chart)


def normalised_errors(fit: Fit) -> Figure | None:
    marks = tuple(Mark(float(each.nominal), each.En) for each in fit.band if each.En is not None)
    if not marks:
        return None
    curves = (Curve(label="", marks=marks), _level(fit, 1), _level(fit, -1))
    chart = Chart(x=_nominal_axis(fit), y=Axis(title=formula("E_n")), curves=curves)
    caption = join(f"{fit.title}: ", sentence("E_n. It is equivalent between the dotted lines."))
    return Figure(name="en", caption=caption, drawing=chart)


def _nominal_axis(fit: Fit) -> Axis:
    return Axis(title=Scale(fit.nominal_unit).heading(NOMINAL))


def _level(fit: Fit, y: float) -> Curve:
    nominals = [each.nominal for each in fit.band] + [each.nominal for each in fit.observations]
    return Curve(label="", marks=(Mark(float(min(nominals)), y), Mark(float(max(nominals)), y)), style="dotted")


def _series(fit: Fit, height: Callable[[Observation], float]) -> tuple[Series, ...]:
    marks: dict[str, list[Mark]] = defaultdict(list)
    for each in fit.observations:
        marks[each.lab].append(Mark(float(each.nominal), height(each), 2 * each.u))
    return tuple(
        Series(label=lab, marks=tuple(marks[lab]), symbol=index, hollow=index // 8 % 2 == 1)
        for index, lab in enumerate(marks)
    )
