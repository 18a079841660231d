"""kcdb.xlsx: the same figures as kcdb.json, one sheet a measurand, laid out like an entry of the KCDB."""

import io
import re
from collections.abc import Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from functools import cache
from typing import Any

import xlsxwriter
from PIL import Image

from evaluation.dates import format_date
from evaluation.plan import METHOD_LABELS
from reports.document.numbers import Scale
from reports.document.text import Span, Text, explanation, formula, plain, printable, spans
from reports.kcdb import schema

Value = Text | Decimal | None

_DIGITS_OF_A_SPREADSHEET = 15
_MOST_DECIMALS = 30
_A4 = 9
_PICTURE_INCHES = 8
_LONGEST_SHEET_NAME = 31
_SCRIPTS = {"": 0, "super": 1, "sub": 2}
_PASSAGE_COLUMNS, _PASSAGE_LETTERS = 7, 110


def workbook(data: schema.Export, files: Mapping[str, bytes]) -> bytes:
    """`files` holds the graphs of equivalence that `data` names."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        book.set_properties({"created": datetime.fromisoformat(data.draft.date)})
        style = cache(lambda **properties: book.add_format({"valign": "top", **properties}))
        _write_about(_Sheet(book.add_worksheet("About"), style), data)
        for number, measurand in enumerate(data.measurands, start=1):
            # Excel allows few characters in a sheet's name; the full name heads the sheet.
            name = re.sub(r"[^\w .,+−-]", " ", f"{number} {measurand.point}")[:_LONGEST_SHEET_NAME].strip()
            sheet = _Sheet(book.add_worksheet(name), style)
            _write_measurand(sheet, measurand, data)
            if measurand.graph:
                sheet.picture(files[measurand.graph.removesuffix(".svg") + ".png"], description="Graph of equivalence")
    return output.getvalue()


class _Sheet:
    def __init__(self, sheet: Any, style: Any) -> None:
        self.sheet, self.style, self.row = sheet, style, 0
        sheet.set_column(0, 0, 24)
        sheet.set_column(1, 400, 18)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_print_scale(75)

    def title(self, text: str) -> None:
        self.row += bool(self.row)
        self.line([text], bold=True, font_size=12, font_color="#0b5c8a")

    def headings(self, texts: Iterable[Text]) -> None:
        self.sheet.set_row(self.row, 30)
        self.line(texts, bold=True, bottom=1, text_wrap=True, align="center")

    def line(self, values: Iterable[Value], **look: object) -> None:
        for column, value in enumerate(values):
            if isinstance(value, Decimal):
                self._number(column, value)
            elif value:
                self._text(column, value, look or {"align": "left", "indent": min(column, 1)})
        self.row += 1

    def passage(self, *lines: Text) -> None:
        for line in filter(None, lines):
            self.sheet.merge_range(self.row, 0, self.row, _PASSAGE_COLUMNS - 1, "", self.style(text_wrap=True))
            self.sheet.set_row(
                self.row, 2 + 15 * sum(1 + len(each) // _PASSAGE_LETTERS for each in plain(line).split("\n"))
            )
            self.line([line], text_wrap=True)

    def statement(self, text: str) -> None:
        """Its lines are sentences and formulas."""
        lines = text.splitlines()
        self.passage(*(formula(line) if " = " in line and line[-1] != "." else explanation(line) for line in lines))

    def picture(self, png: bytes, *, description: str) -> None:
        with Image.open(io.BytesIO(png)) as image:
            scale = _PICTURE_INCHES * image.info.get("dpi", [96])[0] / image.width
        options = {"image_data": io.BytesIO(png), "description": description, "x_scale": scale, "y_scale": scale}
        self.sheet.set_h_pagebreaks([self.row])
        self.sheet.insert_image(self.row + 1, 0, "graph.png", options)

    def _text(self, column: int, text: Text, look: dict[str, object]) -> None:
        parts = [_level(span) for span in spans(text)]
        if len(parts) == 1:
            # `write` would make a formula of "=1+1" and a link of an address.
            self.sheet.write_string(self.row, column, printable(parts[0].text), self.style(**look))
            return
        fonts = (self.style(**look, italic=each.italic, font_script=_SCRIPTS[each.script]) for each in parts)
        pieces = (piece for font, each in zip(fonts, parts, strict=True) for piece in (font, printable(each.text)))
        self.sheet.write_rich_string(self.row, column, *pieces, self.style(**look))

    def _number(self, column: int, value: Decimal) -> None:
        decimals = len(f"{value:f}".partition(".")[2])
        if len(value.as_tuple().digits) > _DIGITS_OF_A_SPREADSHEET or decimals > _MOST_DECIMALS:
            self.sheet.write_string(self.row, column, f"{value:f}", self.style(align="right", shrink=True))
        else:
            pattern = f"0.{'0' * decimals}" if decimals else "0"
            self.sheet.write_number(self.row, column, float(value), self.style(num_format=pattern, shrink=True))


def _level(span: Span) -> Span:
    """An exponent keeps its own characters, so that 10⁻⁶ is not read as 10−6 by a program."""
    written = plain((span,))
    return Span(written) if span.script == "super" and not written.startswith("^") else span


def _write_about(sheet: _Sheet, data: schema.Export) -> None:
    sheet.title(data.comparison.identifier)
    sheet.passage(data.comparison.title)
    sheet.passage(_source(data))
    sheet.line(["Result fingerprint", data.draft.fingerprint])
    sheet.passage("u is a standard uncertainty and U an expanded one (about 95 % coverage).")
    sheet.passage("A number of more than 15 digits is stored as text, so that it keeps them all.")
    if data.warnings:
        sheet.title("Warnings")
        sheet.passage(*data.warnings)
    sheet.title("Laboratories")
    sheet.headings(["Acronym", "Country", "Region", "Signatory of the CIPM MRA", "Name"])
    for lab in data.laboratories:
        sheet.line([lab.acronym, lab.country, lab.region, lab.signatory, lab.name])


def _write_measurand(sheet: _Sheet, measurand: schema.Measurand, data: schema.Export) -> None:
    sheet.title(measurand.point)
    sheet.passage(" · ".join(filter(None, (data.comparison.identifier, measurand.measurand, _source(data)))))
    sheet.title("Results")
    unit = Scale(measurand.unit)
    loop = ["Loop"] if any(each.loop for each in measurand.results) else []
    values = map(unit.heading, ("x_i", "u_i"))
    sheet.headings(["Laboratory", *values, "In the reference value", *loop, "Comparison", "Date"])
    for each in measurand.results:
        contributes = "yes" if each.in_reference else "no"
        period = " to ".join(map(format_date, each.date.split("/")))
        sheet.line([each.lab, each.value, each.u, contributes, *[each.loop] * len(loop), each.comparison, period])
    sheet.title("Reference value")
    if measurand.references:
        sheet.headings(["Loop", *map(unit.heading, ("y", "u(y)")), "Method"])
    for reference in measurand.references:
        sheet.line([reference.loop or "all", reference.value, reference.u, METHOD_LABELS[reference.method]])
    sheet.statement(measurand.statements.reference)
    if measurand.statements.linking:
        sheet.title("Linking")
        sheet.statement(measurand.statements.linking)
    sheet.title("Degrees of equivalence")
    sheet.statement(measurand.statements.equivalence)
    _write_matrix(sheet, measurand)


def _write_matrix(sheet: _Sheet, measurand: schema.Measurand) -> None:
    def scaled(degree: schema.Degree | None, sign: int = 1) -> list[Value]:
        if degree is None:
            return [None, None]
        expanded = "not available" if degree.U is None else degree.U.scaleb(-measurand.scale)
        return [sign * degree.D.scaleb(-measurand.scale), expanded]

    degrees = {degree.lab: degree for degree in measurand.degrees_of_equivalence}
    pairs = {(pair.lab, pair.other): scaled(pair) for pair in measurand.pairs}
    pairs |= {(pair.other, pair.lab): scaled(pair, -1) for pair in measurand.pairs}
    paired = {lab for lab, _ in pairs}
    others = [result.lab for result in measurand.results if result.lab in paired]
    scale = Scale("" if measurand.relative else measurand.unit, measurand.scale)
    symbols = ("D_i", "U_i", *("D_ij", "U_ij") * len(others))
    sheet.title("Matrix of equivalence")
    sheet.line(["", "", "Laboratory j", *(text for lab in others for text in (lab, ""))], bold=True)
    sheet.headings(["Laboratory i", *map(scale.heading, symbols)])
    for result in measurand.results:
        across = (value for other in others for value in pairs.get((result.lab, other), scaled(None)))
        sheet.line([result.lab, *scaled(degrees.get(result.lab)), *across])


def _source(data: schema.Export) -> str:
    draft = data.draft
    state = f"From {draft.version} of {format_date(draft.date)}, {'approved' if draft.approved else 'not approved'}"
    return " · ".join(filter(None, (state, draft.marking)))
