"""Tables of one point: its results, degrees of equivalence and correlations."""

from evaluation.result import Entry, Equivalence, Pair, PointResult
from evaluation.rounding import round_significant
from reports.document.model import Cell, Column, Table
from reports.document.names import at_point
from reports.document.numbers import Scale, difference_scale, fixed, normalised_error, value_scale
from reports.document.tables.making import EN, EXPANDED, IN_BOLD, STANDARD, table
from reports.document.text import Text, formula, join, sentence

_RELATIVE = "Degrees of equivalence are relative to the reference value."
_OWN = join("Own ", formula("u"), " is the laboratory's part of it, without the terms that the evaluation adds.")


def results(point: PointResult) -> Table | None:
    scale = value_scale(point)
    rows = [(entry.lab, *_result_cells(point, entry, scale), _remark(point, entry)) for entry in point.entries]
    headings = ["Laboratory", *_result_columns(scale), "Remark"]
    return table("results", f"Results as evaluated{at_point(point.point)}", headings, rows, notes=_result_notes(point))


def equivalence(point: PointResult, *, with_results: bool = False) -> Table | None:
    values, differences = value_scale(point), difference_scale(point)
    entries = {entry.lab: entry for entry in point.entries}
    rows = [
        (
            degree.lab,
            *(_result_cells(point, entries[degree.lab], values) if with_results else ()),
            *degree_cells(degree, differences),
            _remark(point, entries[degree.lab], borderline=degree.borderline),
        )
        for degree in point.doe
    ]
    columns = [*(_result_columns(values) if with_results else ()), *differences.columns("D_i", "U_i"), EN]
    notes = [*(_result_notes(point) if with_results else ()), *degree_notes(point)]
    caption = f"Degrees of equivalence{at_point(point.point)}"
    return table("equivalence", caption, ["Laboratory", *columns, "Remark"], rows, notes=notes)


def pairs(point: PointResult) -> Table | None:
    scale, both_ways = difference_scale(point), pairs_both_ways(point)
    has_uncertainties = any(pair.U is not None for pair in point.pairs)
    paired = {lab for lab, _ in both_ways}
    labs = [entry.lab for entry in point.entries if entry.lab in paired]
    columns = [Column(join("Laboratory ", formula("i")))]
    for lab in labs:
        columns += [Column(formula(symbol), lab) for symbol in ("D_ij", "U_ij", "E_n")]
    rows = []
    for lab in labs:
        row: list[Cell] = [lab]
        for other in labs:
            pair = both_ways.get((lab, other))
            cells = ("", "", "") if pair is None else degree_cells(pair, scale)
            row += cells if has_uncertainties else (cells[0], "", "")
        rows.append(row)
    caption = join(f"Pairwise degrees of equivalence{at_point(point.point)}: ", scale.heading("D_ij"))
    notes = [sentence("D_ij is row minus column, to three significant digits. U_ij is not available.")]
    if has_uncertainties:
        caption = join(caption, " and ", scale.heading("U_ij"))
        notes = [sentence("D_ij is row minus column, U_ij its expanded uncertainty, and E_n their ratio."), IN_BOLD]
    if point.relative:
        notes.append(_RELATIVE)
    return table("pairs", caption, columns, rows, notes=notes, matrix=True)


def correlations(point: PointResult) -> Table | None:
    if point.correlations is None:
        return None
    labs = point.correlations.labs
    rows: list[tuple[Cell, ...]] = [
        (lab, *(fixed(each, 3) for each in row)) for lab, row in zip(labs, point.correlations.correlation, strict=True)
    ]
    return table("correlations", f"Correlation matrix{at_point(point.point)}", ["Laboratory", *labs], rows, matrix=True)


def covariances(point: PointResult) -> Table | None:
    if point.correlations is None:
        return None
    labs, matrix = point.correlations.labs, point.correlations.covariance
    unit = "" if point.unit in ("", "1") else f"{point.unit}²" if point.unit.isalpha() else f"({point.unit})²"
    scale = Scale.suiting(unit, ((row[index], row[index]) for index, row in enumerate(matrix)))
    rows: list[tuple[Cell, ...]] = []
    for index, (lab, row) in enumerate(zip(labs, matrix, strict=True)):
        correlated = point.correlations.correlation[index]
        # Rounding errors leave specks in place of zeros, which three significant digits would spell out at length.
        shown = (round_significant(each if abs(r) >= 5e-4 else 0, 3) for each, r in zip(row, correlated, strict=True))
        rows.append((lab, *map(scale.exact, shown)))
    caption = join(f"Covariance matrix{at_point(point.point)}: ", scale.heading("V_ij"))
    note = "A covariance is shown as 0 where the correlation is below 0.0005."
    return table("covariances", caption, ["Laboratory", *labs], rows, notes=[note], matrix=True)


def pairs_both_ways(point: PointResult) -> dict[tuple[str, str], Pair]:
    found = {}
    for pair in point.pairs:
        en = None if pair.En is None else -pair.En
        found[pair.lab, pair.other] = pair
        found[pair.other, pair.lab] = Pair(lab=pair.other, other=pair.lab, d=-pair.d, U=pair.U, En=en)
    return found


def degree_cells(degree: Equivalence | Pair, scale: Scale) -> tuple[Cell, Cell, Cell]:
    return *scale.measured(degree.d, degree.U), normalised_error(degree.En)


def degree_notes(*points: PointResult) -> list[Text]:
    degrees = [degree for point in points for degree in point.doe]
    notes: list[Text] = [_RELATIVE] if any(point.relative for point in points) else []
    if any(degree.U is not None for degree in degrees):
        notes.append(EXPANDED)
    if any(degree.U is None for degree in degrees):
        notes.append(sentence("A dash means that U_i is not available; D_i then has three significant digits."))
    if any(degree.equivalent is False for degree in degrees):
        notes.append(IN_BOLD)
    return notes


def _result_columns(scale: Scale) -> list[str | Column]:
    return ["Loop", scale.column("x_i"), scale.column("u_i"), scale.column(join("Own ", formula("u"))), "Weight"]


def _result_notes(point: PointResult) -> list[Text]:
    return [STANDARD, _OWN] if _has_own_u(point, value_scale(point)) else [STANDARD]


def _has_own_u(point: PointResult, scale: Scale) -> bool:
    return any(
        scale.uncertainty(each.u_reported) != scale.uncertainty(each.u) for each in point.entries if each.u_reported
    )


def _result_cells(point: PointResult, entry: Entry, scale: Scale) -> tuple[Cell, ...]:
    is_one_result = point.reference and point.reference.method == "laboratory"
    has_own = _has_own_u(point, scale)
    return (
        entry.loop if len({each.loop for each in point.entries if not each.linked_from}) > 1 else "",
        *scale.measured(entry.value, entry.u),
        scale.uncertainty(entry.u if entry.u_reported is None else entry.u_reported) if has_own else "",
        "" if entry.weight is None or not entry.in_reference or is_one_result else fixed(entry.weight, 3),
    )


def _remark(point: PointResult, entry: Entry, *, borderline: bool = False) -> str:
    remarks = ["verdict within Monte Carlo error"] if borderline else []
    if entry.linked_from:
        remarks.append(f"from {entry.linked_from}")
    elif entry.for_information:
        remarks.append("for information")
    elif is_left_out(point, entry):
        remarks.append("not in reference")
    return "; ".join(remarks)


def is_left_out(point: PointResult, entry: Entry) -> bool:
    """Outside a reference value that is made from several results here."""
    made_here = point.reference is None or point.reference.method not in ("laboratory", "stated", "link", "chain")
    return made_here and not entry.in_reference and not entry.linked_from and bool(point.reference or entry.reason)
