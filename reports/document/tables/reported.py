"""What the laboratories reported: results and uncertainty budgets."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from evaluation.dates import format_date
from evaluation.inputs import BudgetLine, Measurements, Point, ReportedResult
from evaluation.plan.linking import LinkedResult
from evaluation.rounding import round_significant
from evaluation.spelling import natural_order
from reports.document.model import Cell, Column, Table
from reports.document.numbers import Scale, fixed
from reports.document.tables.making import STANDARD, PointHeading, PointRow, Quantity, across_points, table
from reports.document.text import Text, formula, join

_MOST_REPORTED_DIGITS = 3


def reported_results(measurements: Measurements) -> list[Table]:
    """One table a loop, and one for each standard whose results do not count."""
    groups: dict[tuple[str, str], list[ReportedResult]] = defaultdict(list)
    for row in measurements.results:
        groups[row.standard if row.standard in measurements.discarded_standards else "", row.loop].append(row)
    tables = []
    for number, (discarded, loop) in enumerate(sorted(groups), start=1):
        caption = "Results as reported" + (f" in loop {loop}" if loop and len(groups) > 1 else "")
        caption += f" on standard {discarded}, which do not count" if discarded else ""
        name = f"reported-{number}" if len(groups) > 1 else "reported"
        tables.append(_reported(name, caption, groups[discarded, loop], measurements.points))
    return list(filter(None, tables))


def linked_results(results: Sequence[LinkedResult], points: Sequence[Point]) -> Table | None:
    """As they stand in their own comparisons, so that a reader can apply the link."""
    rows = []
    for point in points:
        here = [(each, _standard_uncertainty(each)) for each in results if each.point == point.name]
        scale = Scale.suiting(point.unit, ((each.value, u) for each, u in here))
        for each, u in here:
            cells = (each.comparison, each.lab, each.same_as, scale.exact(each.value), scale.exact(_as_reported(u)))
            rows.append(PointRow(point.name, scale, cells))
    headings: list[PointHeading] = ["Comparison", "Laboratory", "Here as", Quantity("x"), Quantity("u")]
    return across_points("linked-results", "Results of the linked comparisons", headings, rows, notes=[STANDARD])


def budgets(point: Point, lines: Sequence[BudgetLine]) -> Table | None:
    """Side by side. Components are matched by name, whatever its case."""
    variances: dict[str, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    names: dict[str, str] = {}
    for line in lines:
        component = names.setdefault(line.component.casefold(), line.component)
        variances[f"{line.lab}, run {line.run}" if line.run else line.lab][component] += line.contribution**2
    totals = {lab: sum(variances[lab].values(), Decimal(0)) for lab in sorted(variances, key=natural_order)}
    scale = Scale.suiting(point.unit, ((total.sqrt(), total.sqrt()) for total in totals.values()))

    def cells(variance: Decimal | None, total: Decimal) -> tuple[Cell, Cell]:
        if variance is None:
            return "", ""
        return scale.uncertainty(variance.sqrt()), fixed(100 * variance / total, 1) if total else ""

    rows = [
        (name, *(cell for lab, total in totals.items() for cell in cells(variances[lab].get(name), total)))
        for name in names.values()
    ]
    rows.append(("Combined", *(cell for total in totals.values() for cell in cells(total, total))))
    columns = [column for lab in totals for column in (scale.column("u", group=lab), Column("Share / %", lab))]
    note = join(
        formula("u"), " is a component's contribution to the standard uncertainty; its share is of the variance."
    )
    caption = f"Uncertainty budgets at {point.name}"
    return table("budgets", caption, ["Component", *columns], rows if lines else [], notes=[note], matrix=True)


def _reported(name: str, caption: str, results: list[ReportedResult], points: Sequence[Point]) -> Table | None:
    by_standard = len({(row.lab, row.run, row.cycle, row.point) for row in results}) < len(results)
    lines: dict[tuple[str, ...], dict[str, ReportedResult]] = defaultdict(dict)
    at_point: dict[str, list[ReportedResult]] = defaultdict(list)
    for row in results:
        lines[row.lab, row.run, row.cycle, row.standard if by_standard else ""][row.point] = row
        at_point[row.point].append(row)
    used = [index for index in range(4) if len({key[index] for key in lines}) > 1 or index == 0]
    shown = [
        (point, Scale.suiting(point.unit, ((row.value, row.u) for row in at_point[point.name])))
        for point in points
        if point.name in at_point
    ]
    headings: list[str | Column] = [("Laboratory", "Run", "Cycle", "Standard")[index] for index in used]
    headings.append("Date")
    for point, scale in shown:
        group = point.name if len(points) > 1 else ""
        headings += [Scale(point.nominal_unit).column(join("At"), group=group), scale.column("x", group=group)]
        headings += [scale.column("u", group=group), Column(formula("ν"), group)]
    rows = [
        (
            *(key[index] for index in used),
            _period(lines[key].values()),
            *(cell for point, scale in shown for cell in _cells(lines[key].get(point.name), scale)),
        )
        for key in sorted(lines, key=lambda key: [natural_order(part) for part in key])
    ]
    notes: list[Text] = ["Values have the digits that were reported.", STANDARD]
    if any(row.dof for row in results):
        notes.append(join(formula("ν"), " is its degrees of freedom."))
    return table(name, caption, headings, rows, notes=notes, key_columns=len(used))


def _cells(row: ReportedResult | None, scale: Scale) -> tuple[Cell, ...]:
    if row is None:
        return ("",) * 4
    actual, dof = (("" if each is None else Scale("").exact(each)) for each in (row.actual, row.dof))
    return actual, scale.exact(row.value), scale.exact(_as_reported(row.u)), dof


def _as_reported(u: Decimal) -> Decimal:
    """A u that was derived from U or from a relative uncertainty can have any number of digits."""
    return u if len(u.as_tuple().digits) <= _MOST_REPORTED_DIGITS else round_significant(u)


def _standard_uncertainty(result: LinkedResult) -> Decimal:
    return result.u or abs(result.value) * Decimal(str(result.u_rel))


def _period(rows: Iterable[ReportedResult]) -> str:
    dates = sorted({row.date for row in rows if row.date})
    return " to ".join(map(format_date, dict.fromkeys(dates[:1] + dates[-1:])))
