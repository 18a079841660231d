"""Reads an uncertainty budget: one row a component, at a point."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Literal

from evaluation.errors import InputError
from evaluation.inputs import BudgetLine, Point, ReportedResult
from evaluation.readers.blocks import filled
from evaluation.readers.columns import Column
from evaluation.readers.layout import ask_column, choose
from evaluation.readers.matching import Protocol
from evaluation.readers.names import Naming
from evaluation.readers.numbers import Amount
from evaluation.readers.sheet import Row
from evaluation.readers.source import Source, is_missing
from evaluation.typography import fold, quoted
from evaluation.units import convert, convertible, is_pure_number

_TOTAL = re.compile(
    r"(?:(?:relative )?(?:combined|expanded|total|overall)(?: (?:standard|relative))*(?: uncertainty)?|u_?c|sum|rss"
    r"|incertidumbre (?:estandar |tipica )?(?:combinada|expandida)|incertitude(?:.type)? (?:composee|elargie)"
    r"|(?:kombinierte|erweiterte) \w*unsicherheit|coverage factor|effective degrees of freedom)"
    r"(?:[ ,:]+(?:u_?c?|k)\b.*| ?[(\[/].*|:)?"
)
_EVERY_POINT = ("all", "all points", "todos", "tous", "alle")
_TYPES: dict[str, Literal["A", "B", ""]] = {"a": "A", "b": "B", "": ""}


class BudgetReader:
    """`results` give the laboratory of a budget that names none, and the value that a relative one refers to."""

    def __init__(self, points: Sequence[Point], results: Sequence[ReportedResult], naming: Naming) -> None:
        self._protocol, self._naming = Protocol(points), naming
        self._values = {(result.lab, result.point, run): result.value for result in results for run in ("", result.run)}
        self._labs = {result.lab for result in results}

    def read(self, source: Source, *, point: str = "") -> Iterator[BudgetLine]:
        columns = _columns(source)
        if columns is None:
            return
        source.learn_spelling()
        sizes = [columns[role] for role in ("contribution", "u") if role in columns]
        for row in source.block.rows:
            name = row.cell(columns["component"].index)
            if _TOTAL.fullmatch(fold(name[:200])):
                source.notes[row.number] = "A total, not a component"
            elif not all(is_missing(row.cell(column.index)) for column in sizes):
                yield from self._lines(row, columns, source, point)
            elif name and len(filled(row)) > 1:
                source.skip(row, "A component with no contribution")

    def _lines(self, row: Row, columns: dict[str, Column], source: Source, default: str) -> Iterator[BudgetLine]:
        faults = source.fault_count
        text = {
            role: source.text(row, columns.get(role)) for role in ("component", "distribution", "shared_source", "run")
        }
        if not text["component"]:
            source.fail(row, columns["component"], "The component has no name.")
        kind = _TYPES.get(re.sub(r"^(type|typ|tipo) ?|^-$", "", fold(source.text(row, columns.get("type")))))
        if kind is None:
            source.fail(row, columns["type"], "The type of evaluation is A or B.")
        u, sensitivity, stated = (
            source.amount(row, columns.get(role)) for role in ("u", "sensitivity", "contribution")
        )
        if u and u.number < 0:
            source.fail(row, columns["u"], "A standard uncertainty is not negative; the sensitivity carries the sign.")
        dof, lab = source.dof(row, columns.get("dof")), self._lab(row, columns, source)
        points = self._points(row, columns, source, default)
        for point in points if source.fault_count == faults else ():
            column = columns["contribution" if stated else "u"]
            try:
                size = stated or _product(u, sensitivity, source.text(row, columns.get("unit")), point)
                contribution = self._absolute(size, point, (lab, point.name, text["run"]))
            except InputError as error:
                source.fail(row, column, str(error))
                return
            source.show(
                row,
                column,
                f"{contribution:f} {point.unit}" if stated else f"contributes {contribution:f} {point.unit}",
            )
            source.notes[row.number] = point.name if len(points) == 1 else "All points"
            yield BudgetLine(
                lab=lab,
                point=point.name,
                contribution=contribution,
                type=kind or "",
                u=u.number if u else None,
                sensitivity=sensitivity.number if sensitivity else None,
                dof=dof,
                **text,
            )

    def _lab(self, row: Row, columns: dict[str, Column], source: Source) -> str:
        name = source.text(row, columns.get("lab")) or source.log.scope.lab
        if not name and len(self._labs) == 1:
            return next(iter(self._labs))
        lab = self._naming.labs.find(name) if name else None
        if lab is None:
            message = (
                self._naming.unknown_lab(name) if name else "The budget does not say whose it is. Add a column “lab”."
            )
            source.fail(row, columns.get("lab", columns["component"]), message)
        return lab or ""

    def _points(self, row: Row, columns: dict[str, Column], source: Source, default: str) -> Sequence[Point]:
        protocol = self._protocol
        name = source.text(row, columns.get("point")) or default
        if fold(name) in _EVERY_POINT and not protocol.named(name):
            return protocol.points
        titled = (found for title in source.names if (found := protocol.named(title)))
        found = protocol.find(name) if name else next(titled, []) or list(protocol.points)
        if len(found) != 1:
            cause = f"{quoted(name)} is not one point of the protocol." if name else "The row names no point."
            source.fail(row, columns.get("point", columns["component"]), f"{cause} Give its name, or “all”.")
            return ()
        return found

    def _absolute(self, size: Amount, point: Point, key: tuple[str, str, str]) -> Decimal:
        if not size.unit or not is_pure_number(size.unit) or convertible(size.unit, point.unit):
            return convert(size.number, size.unit or point.unit, point.unit, difference=True)
        if key not in self._values:
            raise InputError(
                f"A contribution in {size.unit} is relative, but there is no result at {quoted(point.name)}."
            )
        return convert(size.number, size.unit, "1") * abs(self._values[key])


def _product(u: Amount | None, sensitivity: Amount | None, unit: str, point: Point) -> Amount:
    """The column of units is the contribution's; where it cannot be, it is the input's, as K may be."""
    if u is None:
        raise InputError("Give the contribution, or u and the sensitivity.")
    if sensitivity is None:
        return Amount(u.number, u.unit or unit)
    number = u.number * sensitivity.number
    if sensitivity.unit and (u.unit or unit):
        return Amount(number, f"{u.unit or unit} {sensitivity.unit}" if "/" not in (u.unit or unit) else point.unit)
    usable = (each for each in (unit, u.unit) if each and (convertible(each, point.unit) or is_pure_number(each)))
    return Amount(number, next(usable, ""))


def _columns(source: Source) -> dict[str, Column] | None:
    by_role = defaultdict[str, list[Column]](list)
    for column in source.columns:
        # The input's uncertainty is a standard one unless its header says otherwise.
        if column.role.removesuffix("_rel") in ("u", "uncertainty") and column.k in (None, 1):
            column.role, column.unit = "u", column.unit or ("1" if column.role.endswith("_rel") else "")
        elif column.role.startswith(("U", "u_", "uncertainty")) or column.role == "u":
            column.role = ""
        if column.role not in ("", "ignore"):
            by_role[column.role].append(column)
    if len(units := by_role.get("unit", [])) > 1:
        for column in units:
            source.columns[column.index - 1].unit_column = column
        del by_role["unit"]
    chosen = {role: choose(columns, source) for role, columns in by_role.items()}
    columns = {role: column for role, column in chosen.items() if column}
    for role in ("component", "contribution"):
        if role not in chosen and (role == "component" or "u" not in chosen):
            if spare := [column for column in source.columns if not column.role and not column.empty]:
                ask_column(source, role, spare, "No header names")
            else:
                source.log.fail(f"The budget has no column “{role}”.", source.place())
            return None
    if "contribution" in columns and not columns["contribution"].unit and "unit" in columns:
        # A unit that stands before the sensitivity is the input's.
        before = (
            "sensitivity" in columns
            and columns["unit"].index < columns["sensitivity"].index < columns["contribution"].index
        )
        columns["contribution"].unit_column = None if before and not source.block.sheet.structured else columns["unit"]
    return columns if len(columns) == len(chosen) else None
