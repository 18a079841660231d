"""Checks across a file's results. They use the protocol and the file, never another laboratory's submission."""

from collections import defaultdict
from decimal import Decimal

from evaluation.inputs import Point, ReportedResult
from evaluation.readers.entries import Entry
from evaluation.readers.log import Log
from evaluation.readers.matching import nominal_of
from evaluation.readers.sheet import StoredNumber
from evaluation.typography import quoted
from evaluation.units import convert, convertible

_FAR = 10
_UNIT_SLIPS = [Decimal(10) ** power for power in range(-9, 0)]


def number_runs(pairs: list[tuple[Entry, Point]]) -> None:
    """Results that only their dates tell apart are runs, in the order of those dates."""
    repeats = defaultdict[tuple[str, ...], list[Entry]](list)
    for entry, point in pairs:
        if entry.date and not entry.run:
            repeats[entry.lab, point.name, entry.cycle, entry.loop, entry.standard].append(entry)
    for entries in repeats.values():
        runs = {day: str(run) for run, day in enumerate(sorted({entry.date for entry in entries}), 1)}
        for entry in entries if len(runs) > 1 else ():
            entry.run = runs[entry.date]


def check_repeats(pairs: list[tuple[Entry, Point]]) -> None:
    first: dict[tuple[str, ...], Entry] = {}
    for entry, point in pairs:
        key = (entry.lab, point.name, entry.run, entry.cycle, entry.loop, entry.standard)
        earlier = first.setdefault(key, entry)
        if earlier is not entry and entry.lab:
            where = f"row {earlier.row.number}" if earlier.source is entry.source else earlier.source.place(earlier.row)
            at = f" at {quoted(point.name)}" if entry.point or entry.nominal else ""
            entry.fail(
                entry.column("lab", "point", "nominal"),
                f"{entry.lab} appears twice{at}, here and in {where}, with no point, run or date to tell them apart.",
            )


def warn_of_missing_points(pairs: list[tuple[Entry, Point]], log: Log) -> None:
    scope = log.scope
    reported, held = defaultdict[str, set[str]](set), defaultdict[str, set[str]](set)
    for entry, point in pairs:
        reported[entry.lab].add(point.name)
        held[entry.lab].update([entry.standard] if entry.standard else point.standards)
    for lab, names in reported.items():
        standards = set(scope.standards) if scope.lab else held[lab]
        missing = [
            point.name
            for point in scope.points
            if point.name not in names and not (point.standards and standards and standards.isdisjoint(point.standards))
        ]
        if missing:
            more = f" and {len(missing) - 12} more" if len(missing) > 12 else ""
            log.warn(f"It holds no result of {lab} at {', '.join(map(quoted, missing[:12]))}{more}.")


def warn_of_magnitude(entry: Entry, result: ReportedResult, point: Point) -> None:
    doubts = [_against_protocol(result, point)] if entry.source.log.scope.points else []
    sheet = entry.source.block.sheet
    in_workbook = not sheet.structured and isinstance(entry.row.cell(entry.group.value.index), StoredNumber)
    if in_workbook and result.u < abs(result.value).scaleb(-14):
        doubts.append("A workbook keeps only 15 digits of a number, too few here. Enter the value as text.")
    for doubt in filter(None, doubts):
        entry.source.log.warn(doubt, entry.source.place(entry.row, entry.group.value))


def _against_protocol(result: ReportedResult, point: Point) -> str:
    """A value may be the quantity itself or its deviation from the nominal value, so both are plausible."""
    amount, nominal = nominal_of(point), Decimal(0)
    if amount and (amount.unit or point.unit != "1") and convertible(amount.unit or point.unit, point.unit):
        nominal = convert(amount.number, amount.unit or point.unit, point.unit)
    advice = "Check its unit and its decimal sign."
    if point.tolerance and min(abs(result.value), abs(result.value - nominal)) > _FAR * point.tolerance:
        return f"The value is more than {_FAR} times the tolerance from what is expected. {advice}"
    if point.tolerance and result.u > _FAR * point.tolerance:
        return f"The uncertainty is more than {_FAR} times the tolerance. {advice}"
    if not nominal:
        return ""
    ratio = result.value / nominal
    if abs(ratio) > _FAR / 2:
        return f"The value is {ratio:.3g} times the nominal value. {advice}"
    if any(abs(ratio / slip - 1) < Decimal("0.01") for slip in _UNIT_SLIPS) and 100 * result.u < abs(result.value):
        return f"The value is {ratio:.3g} times the nominal value, as if it were in another unit. {advice}"
    return f"The uncertainty is larger than the nominal value. {advice}" if result.u > abs(nominal) else ""
