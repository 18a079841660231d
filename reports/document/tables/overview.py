"""Tables over all points."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from msgspec.structs import replace

from evaluation.plan import METHOD_LABELS
from evaluation.result import Equivalence, Pair, PointResult, Reference
from reports.document.model import Cell, Column, Table
from reports.document.numbers import Scale, count, difference_scale, doubled, fixed, normalised_error, value_scale
from reports.document.tables.making import (
    EN,
    IN_BOLD,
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
from reports.document.tables.point import degree_cells, degree_notes, is_left_out
from reports.document.text import formula, join, sentence


def labs_with_degrees(points: Sequence[PointResult]) -> list[str]:
    """In the order of the fullest point, then of the others."""
    fullest_first = sorted(points, key=lambda point: -len(point.doe))
    return list(dict.fromkeys(degree.lab for point in fullest_first for degree in point.doe))


def reference_values(points: Sequence[PointResult]) -> Table | None:
    if not any(point.references for point in points):
        return None
    rows = []
    for point in points:
        scale = value_scale(point)
        rows += [PointRow(point.point, scale, _reference_cells(each, scale)) for each in point.references]
        if not point.references:
            rows.append(PointRow(point.point, scale, ("",) * 6 + (METHOD_LABELS["none"],)))
    quantities = [*map(Quantity, ("y", "u(y)", "U(y)", "τ")), Quantity(join("Monte Carlo error"))]
    notes = [join(formula("u(y)"), " is the standard uncertainty of the reference value ", formula("y"), ",")]
    notes.append(join("and ", formula("U(y) = 2u(y)"), "."))
    if any(each.tau is not None for point in points for each in point.references):
        notes.append(
            join(sentence("τ is the dark uncertainty: scatter that the reported uncertainties do not explain."))
        )
    return across_points("reference", "Reference values", ["Loop", *quantities, "Method"], rows, notes=notes)


def consistency(points: Sequence[PointResult]) -> Table | None:
    rows = [
        (point.point, test.loop, *chi_squared(test), yes_or_no(test.passes))
        for point in points
        for test in (point.consistency, *point.other_consistency)
        if test
    ]
    note = join(formula("ν"), " is the number of degrees of freedom, and ", formula("p"), " the probability of a")
    note = join(note, sentence(" χ² at least as large if the results are consistent."))
    caption = sentence("The χ² test of the contributing results about their weighted mean")
    return table("consistency", caption, ["Point", "Loop", *TEST_COLUMNS, "Consistent"], rows, notes=[note])


def normalised_errors(points: Sequence[PointResult]) -> Table | None:
    labs, rows = labs_with_degrees(points), []
    for point in points:
        errors = {degree.lab: normalised_error(degree.En) for degree in point.doe}
        if any(degree.En is not None for degree in point.doe):
            rows.append((point.point, *(errors.get(lab, "") for lab in labs)))
    return table("en-map", sentence("E_n of every result"), ["Point", *labs], rows, notes=[IN_BOLD])


def deviations(points: Sequence[PointResult], lab: str) -> Table | None:
    rows = [
        PointRow(point.point, difference_scale(point), degree_cells(degree, difference_scale(point)))
        for point in points
        for degree in point.doe
        if degree.lab == lab
    ]
    own = [replace(point, doe=tuple(each for each in point.doe if each.lab == lab)) for point in points]
    headings: list[PointHeading] = [Quantity("D_i"), Quantity("U_i"), EN]
    return across_points("deviations", f"Degrees of equivalence of {lab}", headings, rows, notes=degree_notes(*own))


def shares(points: Sequence[PointResult]) -> Table | None:
    groups = [(point.point, point.doe, point.pairs) for point in points]
    if len(points) > 1:
        every_degree = tuple(each for point in points for each in point.doe)
        groups.append(("All points", every_degree, tuple(each for point in points for each in point.pairs)))
    rows = [(name, *_share(degrees), *_share(pairs)) for name, degrees, pairs in groups]
    caption = sentence("Results and pairs that are equivalent (|E_n| ≤ 1)")
    return table("shares", caption, ["Point", *_share_columns()], (row for row in rows if any(row[1:])))


def shares_by_method(points: Sequence[PointResult], methods: Mapping[str, str]) -> Table | None:
    """`methods` gives each laboratory's measurement method, by its acronym."""
    degrees: dict[str, list[Equivalence]] = defaultdict(list)
    pairs: dict[str, list[Pair]] = defaultdict(list)
    for point in points:
        method = {entry.lab: methods.get(entry.acronym) or "Not stated" for entry in point.entries}
        for degree in point.doe:
            degrees[method[degree.lab]].append(degree)
        for pair in point.pairs:
            pairs[method[pair.lab] if method[pair.lab] == method[pair.other] else ""].append(pair)
    names = sorted({*degrees, *pairs}, key=lambda name: (not name, name))
    rows = [(name or "Two different methods", *_share(degrees[name]), *_share(pairs[name])) for name in names]
    caption = "Equivalent results and pairs by measurement method"
    headings: list[Heading] = ["Method", *_share_columns()]
    return table("shares-by-method", caption, headings, (row for row in rows if any(row[1:]) and any(methods.values())))


def left_out(points: Sequence[PointResult]) -> Table | None:
    places: dict[tuple[str, str], list[str]] = defaultdict(list)
    for point in points:
        for entry in point.entries:
            if is_left_out(point, entry):
                places[entry.lab, entry.reason].append(point.point)
    rows = [(lab, named_points(names, of=len(points)), reason) for (lab, reason), names in places.items()]
    return table("left-out", "Results that do not enter the reference value", ["Laboratory", "Points", "Reason"], rows)


def named_points(names: Sequence[str], *, of: int) -> str:
    return "all points" if len(names) == of > 1 else "; ".join(names)


def _reference_cells(reference: Reference, scale: Scale) -> tuple[Cell, ...]:
    return (
        reference.loop,
        *scale.measured(reference.exact, reference.u),
        scale.uncertainty(doubled(reference.u)),
        "" if reference.tau is None else scale.uncertainty(reference.tau),
        "" if reference.monte_carlo_error is None else scale.uncertainty(reference.monte_carlo_error),
        f"Result of {reference.source}" if reference.method == "laboratory" else METHOD_LABELS[reference.method],
    )


def _share_columns() -> list[Column]:
    return [Column(heading, group) for group in ("Results", "Pairs") for heading in ("Equivalent", "Of", "Share / %")]


def _share(degrees: Iterable[Equivalence | Pair]) -> tuple[Cell, Cell, Cell]:
    verdicts = [degree.equivalent for degree in degrees if degree.equivalent is not None]
    if not verdicts:
        return "", "", ""
    return count(sum(verdicts)), count(len(verdicts)), fixed(100 * sum(verdicts) / len(verdicts), 1)
