"""Figures over all points."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal

from evaluation.result import Equivalence, PointResult
from evaluation.rounding import format_en
from reports.document.model import Figure
from reports.document.numbers import Scale, difference_scale, difference_unit
from reports.document.tables.fits import NOMINAL
from reports.document.tables.overview import labs_with_degrees
from reports.document.text import formula, join, sentence
from reports.figures.model import Axis, Chart, Curve, Map, Mark, Series, Tile

_WIDEST_LINEAR_RATIO = 50
_NUDGE = 0.012
"""Of the axis. Points at one nominal value (down, up) are drawn this far apart."""


def en_map(points: Sequence[PointResult]) -> Figure | None:
    shown = [point for point in points if any(degree.En is not None for degree in point.doe)]
    if not shown:
        return None
    labs, rows = labs_with_degrees(shown), []
    for point in shown:
        tiles = {degree.lab: _tile(degree.En) for degree in point.doe if degree.En is not None}
        rows.append(tuple(tiles.get(lab) for lab in labs))
    key = (sentence("|E_n| up to 0.5"), "0.5 to 1", "1 to 2: not equivalent", "above 2: not equivalent")
    grid = Map(rows=tuple(point.point for point in shown), columns=tuple(labs), tiles=tuple(rows), key=key, warns=True)
    return Figure(name="en-map", caption=sentence("E_n by laboratory and point."), drawing=grid)


def deviations(points: Sequence[PointResult], lab: str) -> Figure | None:
    """D and U over the nominal value. Points that differ in unit can share an axis only as E_n."""
    degrees = [(point, degree) for point in points for degree in point.doe if degree.lab == lab]
    if not degrees:
        return None
    own = [point for point, _ in degrees]
    x, places = _places(own)
    in_one_unit = len(set(map(difference_unit, own))) == 1
    scale = difference_scale(*own)
    marks: dict[str, list[Mark]] = defaultdict(list)
    for (point, degree), (position, series) in zip(degrees, places, strict=True):
        if in_one_unit or degree.En is not None:
            marks[series].append(_mark(position, point, degree, scale if in_one_unit else None))
    ends = (-0.5, len(own) - 0.5) if x.categories else (min(places)[0], max(places)[0])
    chart = Chart(
        x=x,
        y=Axis(title=scale.heading("D_i"), power=scale.power) if in_one_unit else Axis(title=formula("D_i/U_i")),
        series=tuple(
            Series(label=name if len(marks) > 1 else "", marks=tuple(marks[name]), symbol=index)
            for index, name in enumerate(marks)
        ),
        curves=(Curve(label="", marks=tuple(Mark(end, 0) for end in ends)),),
    )
    known = any(degree.U is not None for _, degree in degrees)
    bars = sentence("Bars are the expanded uncertainties U_i." if known else "U_i is not available.")
    return Figure(name="deviations", caption=join(f"Degrees of equivalence of {lab}. ", bars), drawing=chart)


def _tile(en: float) -> Tile:
    return Tile(format_en(en), sum(abs(en) > limit for limit in (0.5, 1, 2)))


def _mark(position: float, point: PointResult, degree: Equivalence, scale: Scale | None) -> Mark:
    if scale is None:
        return Mark(position, degree.En or 0, 1, point.point, format_en(degree.En))
    return Mark(position, degree.d, degree.U, point.point, scale.in_words(degree.d, degree.U))


def _places(points: Sequence[PointResult]) -> tuple[Axis, list[tuple[float, str]]]:
    """Each point's position and series. They go by name where the nominal values make no linear scale."""
    nominals = [point.nominal for point in points if point.nominal is not None]
    if (
        len(nominals) < len(points)
        or len(set(nominals)) < 2
        or len({point.nominal_unit for point in points}) > 1
        or max(nominals) > _WIDEST_LINEAR_RATIO * min(nominals) > 0
    ):
        return Axis(categories=tuple(point.point for point in points)), [(index, "") for index in range(len(points))]
    origin, totals = min(nominals), Counter(nominals)
    nudge = float(max(nominals) - origin) * _NUDGE
    by_measurand = len({(point.measurand, point.nominal) for point in points}) == len(points)
    seen: Counter[Decimal] = Counter()
    places = []
    for point, nominal in zip(points, nominals, strict=True):
        position = float(nominal - origin) + nudge * (seen[nominal] - (totals[nominal] - 1) / 2)
        turn = "Later pass" if seen[nominal] else "First pass"
        places.append((position, point.measurand if by_measurand else turn))
        seen[nominal] += 1
    scale = Scale.suiting(points[0].nominal_unit, ((nominal, None) for nominal in nominals))
    return Axis(title=scale.heading(NOMINAL), origin=origin, power=scale.power), places
