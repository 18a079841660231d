"""Tables that show how entries were prepared: runs, stability, drift, joined loops and links."""

from collections.abc import Sequence

from evaluation.dates import format_date
from evaluation.result import Link, PointResult
from evaluation.rounding import format_p
from reports.document.model import Column, Number, Table
from reports.document.names import at_point
from reports.document.numbers import Scale, count, normalised_error, value_scale
from reports.document.tables.making import (
    EN,
    IN_BOLD,
    STANDARD,
    TEST_COLUMNS,
    Heading,
    PointHeading,
    PointRow,
    Quantity,
    across_points,
    chi_squared,
    table,
    yes_or_no,
)
from reports.document.text import formula, join

_STABILITY_SOURCES = {
    "stated": "stated",
    "range": "range of the pilot's runs",
    "deviation": "standard deviation of the pilot's runs",
}
_STABILITY_ENTERS = {"diagonal": "each result's uncertainty", "equivalence": "the degrees of equivalence only"}
_LINK_SOURCES = {"stated": "stated", "computed": "common laboratories", "curve": "transfer curve"}


def runs(point: PointResult) -> Table | None:
    scale = value_scale(point)
    rows = [
        (
            run.lab,
            run.run,
            format_date(run.date),
            count(run.cycles) if any(each.cycles > 1 for each in point.runs) else "",
            *scale.measured(run.value, run.u),
            scale.value(run.correction, run.u) if any(each.correction for each in point.runs) else "",
            yes_or_no(run.used),
        )
        for run in point.runs
    ]
    values = scale.columns("x", "u", join("Correction"))
    headings: list[Heading] = ["Laboratory", "Run", "Date", "Cycles", *values, "Used"]
    return table("runs", f"Runs{at_point(point.point)}", headings, rows, notes=[STANDARD])


def run_agreement(points: Sequence[PointResult]) -> Table | None:
    rows = []
    for point in points:
        scale = _spread_scale(point)
        for each in point.run_agreement:
            cells = (each.lab, each.earlier, each.later, *scale.measured(each.d, each.U), normalised_error(each.En))
            rows.append(PointRow(point.point, scale, cells))
    headings: list[PointHeading] = ["Laboratory", "From run", "To run", Quantity(join("Change")), Quantity("U"), EN]
    notes = [
        join(formula("U"), " is the expanded uncertainty of the change, as if the runs were independent."),
        IN_BOLD,
    ]
    return across_points("run-agreement", "Agreement between successive runs", headings, rows, notes=notes)


def stability(points: Sequence[PointResult]) -> Table | None:
    rows = []
    for point in points:
        scale = _spread_scale(point)
        for each in point.stability:
            cells = (each.loop, scale.uncertainty(each.u), _STABILITY_SOURCES[each.source])
            rows.append(PointRow(point.point, scale, (*cells, _STABILITY_ENTERS[each.enters])))
    headings: list[PointHeading] = ["Loop", Quantity("u_stab"), "Source", "Added to"]
    return across_points("stability", "Standard uncertainty from the stability of the standard", headings, rows)


def drift(points: Sequence[PointResult]) -> Table | None:
    rows = []
    for point in points:
        for each in point.drift:
            scale = Scale.suiting(point.unit, [(each.slope, each.u_slope)])
            p = Number(format_p(each.p), flagged=each.significant)
            corrected = format_date(each.date) if each.applied else "not corrected"
            rows.append(
                PointRow(point.point, scale, (each.loop, *scale.measured(each.slope, each.u_slope), p, corrected))
            )
    headings: list[PointHeading] = [
        "Loop",
        Quantity(join("Change a year")),
        Quantity("u"),
        Column(formula("p")),
        "Corrected to",
    ]
    notes = [STANDARD, join(formula("p"), " tests the slope against zero; bold marks a significant slope.")]
    return across_points("drift", "Drift of the standard, from the pilot's runs", headings, rows, notes=notes)


def joins(points: Sequence[PointResult]) -> Table | None:
    rows = []
    for point in points:
        scale = _spread_scale(point)
        for each in point.joins:
            cells = (f"{each.loop} − {each.base}", *scale.measured(each.difference, each.u), ", ".join(each.labs))
            rows.append(PointRow(point.point, scale, (*cells, *chi_squared(each.consistency))))
    headings: list[PointHeading] = ["Loops", Quantity(join("Difference")), Quantity("u"), "Through", *TEST_COLUMNS]
    return across_points("joins", "Differences between the loops' standards", headings, rows, notes=[STANDARD])


def links(points: Sequence[PointResult]) -> Table | None:
    rows = []
    for point in points:
        for link in point.links:
            scale = link_scale(point, link)
            cells = (f"{link.direction} {link.comparison}", link.kind, *scale.measured(link.value, link.u))
            rows.append(
                PointRow(point.point, scale, (*cells, _LINK_SOURCES[link.source], *chi_squared(link.consistency)))
            )
    headings: list[PointHeading] = ["Link", "Kind", Quantity(join("Value")), Quantity("u"), "Source", *TEST_COLUMNS]
    return across_points("links", "Offsets and factors that link the comparisons", headings, rows, notes=[STANDARD])


def link_terms(points: Sequence[PointResult]) -> Table | None:
    rows = []
    for point in points:
        for link in point.links:
            scale = link_scale(point, link)
            for term in link.terms:
                cells = (link.comparison, term.lab, link.kind, *scale.measured(term.value, term.u))
                rows.append(PointRow(point.point, scale, cells))
    headings: list[PointHeading] = ["Comparison", "Laboratory", "Kind", Quantity(join("Value")), Quantity("u")]
    return across_points(
        "link-terms", "What each common laboratory gives for the link", headings, rows, notes=[STANDARD]
    )


def _spread_scale(point: PointResult) -> Scale:
    return Scale.suiting(point.unit, ((entry.u, entry.u) for entry in point.entries))


def link_scale(point: PointResult, link: Link) -> Scale:
    return Scale.suiting("" if link.kind == "ratio" else point.unit, [(link.value, link.u)])
