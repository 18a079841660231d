"""The workbook that a laboratory fills in, made from the protocol. It reads back like any other."""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any, Literal, NamedTuple

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from evaluation.inputs import Point

Uncertainty = Literal["u", "U", "u_rel", "U_rel"]

_UNCERTAINTY_HEADERS = {
    "u": "Standard uncertainty",
    "U": "Expanded uncertainty",
    "u_rel": "Relative standard uncertainty",
    "U_rel": "Relative expanded uncertainty",
}
_HEADER_ROW = 4
_BUDGET_ROWS_A_POINT = 12
_RUNS = "If the standard came to you more than once, the runs follow the order of your visits in this loop."
_DISTRIBUTIONS = ["normal", "rectangular", "triangular", "U-shaped", "Student's t"]


class Series(NamedTuple):
    """One run of a laboratory through the points of one loop."""

    points: Sequence[Point]
    loop: str = ""
    run: int = 1


class _Field(NamedTuple):
    header: str
    width: int
    hint: str = ""
    rule: dict[str, Any] | None = None
    number_format: str = "General"


def _number(criteria: str, value: float, wanted: str) -> dict[str, Any]:
    # A warning and not a stop: “not measured” is text, and so is a number of more than 15 digits.
    return {
        "validate": "decimal",
        "criteria": criteria,
        "value": value,
        "error_type": "warning",
        "error_message": wanted,
    }


_ANY_NUMBER = _number(">", -1e100, "This is not a number. Keep it?")
_POSITIVE = _number(">", 0, "This is not a positive number. Keep it?")
_DOF = _Field("Degrees of freedom", 12, "Leave empty if infinite.", _POSITIVE)


def make_workbook(
    points: Sequence[Point],
    *,
    identifier: str = "",
    lab: str = "",
    uncertainty: Uncertainty = "U",
    series: Sequence[Series] = (),
    cycles: int = 1,
) -> bytes:
    """An .xlsx file with a sheet of results and a sheet for the uncertainty budget.

    Each of `series` gets rows of its own. Without any, the points are listed once.
    """
    rows = _result_rows(series or [Series(points)], cycles)
    file = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(file, options) as book:
        # A fixed date, so that one protocol always gives the same bytes.
        book.set_properties({"title": identifier, "created": datetime(2000, 1, 1)})
        _results_sheet(book, points, identifier, lab, uncertainty, rows)
        _budget_sheet(book, points, identifier, lab, [row["Point"] for row in rows])
    return file.getvalue()


def _result_rows(series: Sequence[Series], cycles: int) -> list[dict[str, str]]:
    return [
        {"Point": point.name, "Unit": point.unit, "Loop": each.loop, "Run": str(each.run), "Cycle": str(cycle)}
        for each in series
        for cycle in range(1, cycles + 1)
        for point in each.points
    ]


def _results_sheet(
    book: Workbook,
    points: Sequence[Point],
    identifier: str,
    lab: str,
    uncertainty: Uncertainty,
    rows: list[dict[str, str]],
) -> None:
    repeats = [name for name in ("Loop", "Run", "Cycle") if len({row[name] for row in rows}) > 1]
    size = "As a fraction of the value, or with % after it." if "rel" in uncertainty else "In the unit of this row."
    fields = [
        _Field("Point", _width(points), number_format="@"),
        *(_Field(name, 7, _RUNS if name == "Run" else "") for name in repeats),
        _Field("Value", 20, "With more than 15 digits, start with an apostrophe to keep them all.", _ANY_NUMBER),
        _Field(_UNCERTAINTY_HEADERS[uncertainty], 18, size, _POSITIVE),
    ]
    if uncertainty.startswith("U"):
        fields.append(_Field("Coverage factor k", 11, "Usually 2.", _number(">=", 1, "k is at least 1. Keep it?")))
    fields += [
        _Field("Unit", 11, "Change it if you report in another unit.", number_format="@"),
        _DOF,
        _Field("Date", 13, "Of the measurement, such as 2024-01-31.", number_format="yyyy-mm-dd"),
    ]
    if any(point.nominal is not None for point in points):
        fields.append(_Field("Actual value", 14, "Only if you measured beside the nominal value; in its unit."))
    measurands = "; ".join(dict.fromkeys(point.measurand for point in points if point.measurand))
    advice = "Fill in the yellow cells, and leave empty what you did not measure. Then fill in the sheet Budget."
    _write(book, "Results", [identifier, measurands, lab, advice], fields, rows)


def _budget_sheet(book: Workbook, points: Sequence[Point], identifier: str, lab: str, listed: list[str]) -> None:
    """`listed` is the first column of the results, whose head names every point."""
    head = listed.index(list(dict.fromkeys(listed))[-1]) + 1 if listed else 0
    names = {"validate": "list", "source": f"=Results!$A${_HEADER_ROW + 2}:$A${_HEADER_ROW + 1 + head}"}
    fields = [
        _Field("Point", _width(points), "Or “all”, for every point.", names | {"show_error": False}, "@"),
        _Field("Component", 30, number_format="@"),
        _Field("Type", 7, "Of the evaluation.", {"validate": "list", "source": ["A", "B"]}),
        _Field("Distribution", 14, "", {"validate": "list", "source": _DISTRIBUTIONS, "show_error": False}),
        _Field("Standard uncertainty", 14, "Of the input quantity.", _POSITIVE),
        _Field("Sensitivity", 13, "With its sign.", _ANY_NUMBER),
        _Field("Contribution", 14, "Leave empty to have it worked out from the two before it.", _ANY_NUMBER),
        _Field("Unit", 11, "Of the contribution.", number_format="@"),
        _DOF,
        _Field(
            "Shared source", 24, "A source that others may share, such as who calibrated your reference.", None, "@"
        ),
    ]
    rows = [{"Point": point.name, "Unit": point.unit} for point in points for _ in range(_BUDGET_ROWS_A_POINT)]
    advice = "One row a component. Give its contribution, or its standard uncertainty and sensitivity. Add rows freely."
    _write(book, "Budget", [identifier, "", lab, advice], fields, rows)


def _width(points: Sequence[Point]) -> int:
    return min(max((len(point.name) + 2 for point in points), default=0), 50) + 6


def _write(book: Workbook, name: str, titles: list[str], fields: list[_Field], rows: list[dict[str, str]]) -> None:
    sheet: Worksheet = book.add_worksheet(name)
    identifier, subject, lab, advice = titles
    sheet.write_string(
        0, 0, f"{name} for {identifier}" if identifier else name, book.add_format({"bold": True, "size": 14})
    )
    for row, line in enumerate((subject and f"Measurand: {subject}", lab and f"Laboratory: {lab}", advice), 1):
        if line:
            sheet.write_string(row, 0, line)
    border = {"border": 1, "border_color": "#BFBFBF"}
    head = book.add_format({"bold": True, "bg_color": "#DCE6F1", "text_wrap": True, "valign": "vcenter", **border})
    for column, field in enumerate(fields):
        given = book.add_format({"num_format": field.number_format, **border})
        blank = book.add_format({"num_format": field.number_format, "bg_color": "#FFF9E5", **border})
        sheet.set_column(column, column, field.width)
        sheet.write_string(_HEADER_ROW, column, field.header, head)
        for row, cells in enumerate(rows, _HEADER_ROW + 1):
            if cells.get(field.header):
                _write_text(sheet, row, column, cells[field.header], given)
            else:
                sheet.write_blank(row, column, None, blank)
        if rows and (field.rule or field.hint):
            rule = {"validate": "any", **(field.rule or {}), "input_message": field.hint}
            sheet.data_validation(_HEADER_ROW + 1, column, _HEADER_ROW + len(rows), column, rule)
    sheet.set_row(_HEADER_ROW, 32)
    sheet.freeze_panes(_HEADER_ROW + 1, 0)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _write_text(sheet: Worksheet, row: int, column: int, text: str, style: object) -> None:
    # XlsxWriter takes text of the shape <r>…</r> for its own markup, and would not escape it.
    sheet.write_string(row, column, text + " " if text.startswith("<r>") else text, style)
