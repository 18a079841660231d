"""Tables of a method comparison at one point."""

from evaluation.compare.records import MethodOutcome, PointComparison
from evaluation.plan import METHOD_LABELS
from reports.document.model import Cell, Column, Table
from reports.document.numbers import Scale, count, fixed
from reports.document.tables.making import STANDARD, Heading, table
from reports.document.text import formula, join


def method_scale(comparison: PointComparison) -> Scale:
    return Scale.suiting(comparison.unit, ((each.value, each.u) for each in comparison.methods))


def shift_scale(comparison: PointComparison) -> Scale:
    return Scale.suiting(comparison.unit, ((each.shift, each.u) for each in comparison.influence))


def methods(comparison: PointComparison) -> Table | None:
    scale = method_scale(comparison)
    rows = [
        (
            METHOD_LABELS[each.method] + (", as planned" if each.planned else ""),
            *scale.measured(each.value, each.u),
            "" if each.tau is None else scale.uncertainty(each.tau),
            *_outcome(each),
        )
        for each in comparison.methods
    ]
    headings: list[Heading] = ["Method", *scale.columns("y", "u(y)", "τ"), "Not equivalent", "Why there is no value"]
    return table(
        "methods", f"The reference value at {comparison.point} by each method", headings, rows, notes=[STANDARD]
    )


def verdicts(comparison: PointComparison) -> Table | None:
    rows = [
        (each.lab, count(len(each.equivalent_by)), "; ".join(METHOD_LABELS[name] for name in each.not_equivalent_by))
        for each in comparison.verdicts
        if each.depends_on_method
    ]
    headings: list[Heading] = ["Laboratory", "Methods by which it is equivalent", "Not equivalent by"]
    return table("verdicts", f"Equivalence at {comparison.point} that depends on the method", headings, rows)


def influence(comparison: PointComparison) -> Table | None:
    scale = shift_scale(comparison)
    rows = [
        (each.lab, *scale.measured(each.shift, each.u), fixed(each.shift_in_u, 2), METHOD_LABELS.get(each.method, ""))
        for each in comparison.influence
    ]
    quantities = scale.columns("Δy", join(formula("u(y)"), " without it"))
    headings: list[Heading] = ["Left out", *quantities, Column(formula("Δy/u(y)")), "Method then used"]
    note = join(formula("Δy"), " is the reference value without the laboratory minus that with it.")
    return table("influence", f"Each laboratory's influence at {comparison.point}", headings, rows, notes=[note])


def _outcome(outcome: MethodOutcome) -> tuple[Cell, Cell]:
    if outcome.value is None:
        return "", " ".join(finding.message for finding in outcome.findings)
    return ", ".join(outcome.not_equivalent) or "none", ""
