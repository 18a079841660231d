"""Figures of one point."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from evaluation.dates import day_number
from evaluation.result import Entry, PointResult, Reference, Run
from evaluation.rounding import format_fixed
from reports.document.model import Figure
from reports.document.names import at_point
from reports.document.numbers import difference_scale, doubled, value_scale
from reports.document.tables.point import is_left_out
from reports.document.text import Text, formula, join, sentence
from reports.figures.model import Axis, Chart, Curve, Map, Mark, Series, Tile

_BARS = join("Bars are expanded uncertainties (", formula("k"), "\u00a0=\u00a02).")
_MOST_REPEATING_LABS = 4


def results(point: PointResult) -> Figure | None:
    if not point.entries:
        return None
    scale, origin = value_scale(point), point.entries[0].value
    marks = []
    for index, entry in enumerate(point.entries):
        shown = scale.in_words(entry.value, doubled(entry.u))
        marks.append((entry, Mark(index, float(entry.value - origin), doubled(entry.u), entry.lab, shown)))
    bands = [
        _level(float(reference.exact - origin), doubled(reference.u), first, last, _band_label(reference, number))
        for number, (reference, first, last) in enumerate(_stretches(point, point.entries))
    ]
    chart = Chart(
        x=Axis(categories=tuple(entry.lab for entry in point.entries)),
        y=Axis(title=scale.heading("x_i"), origin=origin, power=scale.power),
        series=_series(point, marks),
        curves=tuple(bands),
    )
    bars = _BARS if any(entry.u for entry in point.entries) else "Uncertainties are not available."
    return Figure(name="results", caption=join(f"Results{at_point(point.point)}. ", bars), drawing=chart)


def equivalence(point: PointResult) -> Figure | None:
    if not point.doe:
        return None
    scale, by_label = difference_scale(point), {entry.lab: entry for entry in point.entries}
    marks = [
        (by_label[each.lab], Mark(index, each.d, each.U, each.lab, scale.in_words(each.d, each.U)))
        for index, each in enumerate(point.doe)
    ]
    bands = [
        _level(0, _expanded(point, reference), first, last, _band_label(reference, number))
        for number, (reference, first, last) in enumerate(_stretches(point, [entry for entry, _ in marks]))
    ]
    chart = Chart(
        x=Axis(categories=tuple(each.lab for each in point.doe)),
        y=Axis(title=scale.heading("D_i"), power=scale.power),
        series=_series(point, marks),
        curves=tuple(bands) or (_level(0, None, 0, len(marks) - 1, ""),),
    )
    known = any(each.U is not None for each in point.doe)
    bars = sentence("Bars are the expanded uncertainties U_i." if known else "U_i is not available.")
    return Figure(
        name="equivalence", caption=join(f"Graph of equivalence{at_point(point.point)}. ", bars), drawing=chart
    )


def stability(point: PointResult, *, lab: str = "") -> Figure | None:
    """The runs of `lab`, or else of those that show the stability best."""
    runs = repeated_runs(point, lab=lab)
    if not runs:
        return None
    scale, origin = value_scale(point), runs[0].value
    dated = all(run.date for run in runs)
    names = () if dated else tuple(dict.fromkeys(run.run for run in runs))
    marks: dict[str, list[Mark]] = defaultdict(list)
    for run in runs:
        x = day_number(run.date) if dated else names.index(run.run)
        marks[run.lab].append(Mark(x, float(run.value - origin), 2 * run.u))
    lines = [
        Curve(
            label="" if number else join("Drift line with its ", formula("U")),
            marks=tuple(Mark(day_number(each.date), float(each.value - origin), each.U) for each in drift.band),
        )
        for number, drift in enumerate(point.drift if dated else ())
    ]
    chart = Chart(
        x=Axis(title="" if dated else "Run", dates=dated, categories=names),
        y=Axis(title=scale.heading("x"), origin=origin, power=scale.power),
        series=tuple(Series(label=each, marks=tuple(marks[each]), symbol=index) for index, each in enumerate(marks)),
        curves=tuple(lines),
    )
    return Figure(name="stability", caption=join(f"Repeat runs{at_point(point.point)}. ", _BARS), drawing=chart)


def correlations(point: PointResult) -> Figure | None:
    if point.correlations is None:
        return None
    labs, limits = point.correlations.labs, (0.005, 0.3, 0.7)
    tiles = tuple(
        tuple(Tile(format_fixed(r, 2), sum(abs(r) >= limit for limit in limits)) for r in row)
        for row in point.correlations.correlation
    )
    key = ("None", join(formula("|r|"), " below 0.3"), "0.3 to 0.7", "0.7 and above")
    caption = f"Correlations between the results{at_point(point.point)}."
    return Figure(name="correlations", caption=caption, drawing=Map(rows=labs, columns=labs, tiles=tiles, key=key))


def repeated_runs(point: PointResult, *, lab: str = "") -> list[Run]:
    """`lab` is an acronym, so it covers each loop that the laboratory measured in."""
    counts = Counter(run.lab for run in point.runs)
    labs = [label for label, runs in counts.most_common() if runs > 1]
    if lab:
        labels = {entry.lab for entry in point.entries if entry.acronym == lab} | {lab}
        labs = [label for label in labs if label in labels]
    elif len(labs) > _MOST_REPEATING_LABS:
        labs = labs[:1]
    return [run for run in point.runs if run.lab in labs]


def _series(point: PointResult, marks: Iterable[tuple[Entry, Mark]]) -> tuple[Series, ...]:
    """One symbol for each loop and each linked comparison, hollow for results outside the reference value."""
    several_loops = len({entry.loop for entry in point.entries if not entry.linked_from}) > 1
    groups: dict[str, dict[bool, list[Mark]]] = defaultdict(lambda: defaultdict(list))
    for entry, mark in marks:
        source = entry.linked_from or (f"Loop {entry.loop}" if several_loops else "")
        groups[source][is_left_out(point, entry)].append(mark)
    series = []
    for symbol, (source, kinds) in enumerate(groups.items()):
        name = source or ("This comparison" if len(groups) > 1 else "In the reference value" if len(kinds) > 1 else "")
        for hollow, members in sorted(kinds.items()):
            outside = f"{source}, not in the reference value" if source else "Not in the reference value"
            series.append(Series(label=outside if hollow else name, marks=tuple(members), symbol=symbol, hollow=hollow))
    return tuple(series)


def _stretches(point: PointResult, entries: Iterable[Entry]) -> list[tuple[Reference, int, int]]:
    """Each reference value with the first and last of a run of neighbours that are compared with it."""
    found: list[tuple[Reference, int, int]] = []
    for index, entry in enumerate(entries):
        reference = point.reference_for(entry)
        if reference and found and found[-1][0] == reference and found[-1][2] == index - 1:
            found[-1] = reference, found[-1][1], index
        elif reference:
            found.append((reference, index, index))
    return found


def _expanded(point: PointResult, reference: Reference) -> float | None:
    if reference.u is None:
        return None
    return 2 * reference.u / (abs(reference.value) if point.relative else 1)


def _level(y: float, half_width: float | None, first: int, last: int, label: Text) -> Curve:
    return Curve(label=label, marks=(Mark(first - 0.5, y, half_width), Mark(last + 0.5, y, half_width)))


def _band_label(reference: Reference, number: int) -> Text:
    if number:
        return ""
    return join("Reference value ± ", formula("U")) if reference.u else "Reference value"
