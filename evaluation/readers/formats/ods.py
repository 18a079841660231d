"""OpenDocument spreadsheets, which write a run of equal rows or cells once, with a count."""

import re

from evaluation.readers.formats.archive import Archive
from evaluation.readers.formats.safe_xml import Attributes, Handler, count, local_name, parse_xml
from evaluation.readers.formats.stored import Display, Merge, fill_merged, put, stored_cell, with_suffix
from evaluation.readers.limits import Tally, check_columns, check_sheets
from evaluation.readers.sheet import Row, Sheet
from evaluation.typography import raised

_CELLS = ("table-cell", "covered-table-cell")
_SHOWN_NUMBER = re.compile(r"^[-−+±]?[\d.,'\s]*(?:E[-+]?\d+)?")
# Comments and drawings hold text that is not the cell's.
_ASIDES = ("annotation", "frame", "custom-shape", "shapes", "tracked-changes", "dde-links")


def read_ods(archive: Archive) -> list[Sheet]:
    archive.check_rows(["content.xml"], row_end=b"table-row>", filled=re.compile(rb"value-type"))
    content = _Content()
    parse_xml(archive.chunks("content.xml"), content)
    return content.sheets


class _Content(Handler):
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._tally = Tally()
        self._sheet, self._merges = Sheet(), list[Merge]()
        self._row: Attributes = {}
        self._cell: Attributes = {}
        self._cells: list[str] = []
        self._pieces: list[str] = []
        self._number, self._column = 1, 0
        self._aside = self._paragraphs = 0
        self._style = ""
        self._raised_styles, self._hidden_styles = set[str](), set[str]()
        self._spans: list[bool] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        self._aside += tag in _ASIDES
        if self._aside:
            return
        attributes = {local_name(name): value for name, value in attributes.items() if name != "calcext:value-type"}
        if tag in _CELLS:
            self._cell, self._pieces = attributes, []
        elif tag == "table-row":
            self._row, self._cells, self._column = attributes, [], 0
        elif tag == "table":
            hidden = attributes.get("style-name") in self._hidden_styles
            self._sheet, self._merges, self._number = Sheet(name=attributes.get("name", ""), hidden=hidden), [], 1
        elif tag in ("p", "s", "tab", "line-break"):
            self._paragraphs += tag == "p"
            self._pieces.append(" ")
        elif tag == "span":
            self._spans.append(attributes.get("style-name") in self._raised_styles)
        else:
            self._note_style(tag, attributes)

    def _note_style(self, tag: str, attributes: Attributes) -> None:
        if tag == "style":
            self._style = attributes.get("name", "")
        elif tag == "text-properties" and re.match(r"super|[1-9]", attributes.get("text-position", "")):
            self._raised_styles.add(self._style)
        elif tag == "table-properties" and attributes.get("display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if self._paragraphs and not self._aside:
            self._pieces.append(raised(text) if any(self._spans) else text)

    def end(self, tag: str) -> None:
        if self._aside:
            self._aside -= tag in _ASIDES
        elif tag in _CELLS:
            self._end_cell(covered=tag != "table-cell")
        elif tag == "p":
            self._paragraphs -= 1
        elif tag == "span":
            self._spans.pop()
        elif tag == "table-row":
            self._end_row()
        elif tag == "table":
            fill_merged(self._sheet.rows, self._merges, self._tally)
            self.sheets.append(self._sheet)
            self._sheet, self._merges = Sheet(), []
            check_sheets(len(self.sheets))

    def _end_cell(self, *, covered: bool) -> None:
        end = self._column + count(self._cell.get("number-columns-repeated", "1"))
        if not covered and (text := self._content()):
            check_columns(end)
            for column in range(self._column, end):
                put(self._cells, column, text)
            if (spanned := count(self._cell.get("number-rows-spanned", "1"))) > 1:
                self._merges.append(Merge(self._column, self._number, self._number + spanned - 1))
        self._column = end

    def _content(self) -> str:
        shown, kind = "".join(self._pieces).strip(), self._cell.get("value-type")
        if shown.startswith(("#", "Err:")):
            return shown
        if kind in ("float", "currency", "percentage") and "value" in self._cell:
            display = Display("percent") if kind == "percentage" else with_suffix(_SHOWN_NUMBER.sub("", shown))
            return stored_cell(self._cell["value"], display)
        if kind == "date":
            day = self._cell.get("date-value", "")[:10]
            return day[:7] if day.endswith("-01") and len(re.findall(r"\w+", shown)) == 2 else day
        if kind == "boolean":
            return self._cell.get("boolean-value", "").upper()
        return "=…" if "formula" in self._cell and not kind and not self._pieces else shown

    def _end_row(self) -> None:
        repeats = count(self._row.get("number-rows-repeated", "1"))
        if self._cells:
            self._tally.add_row(self._cells, times=repeats)
            numbers = range(self._number, self._number + repeats)
            self._sheet.rows += (Row(number, self._cells.copy()) for number in numbers)
            if self._row.get("visibility", "visible") != "visible":
                self._sheet.hidden_rows.update(numbers)
        self._number += repeats
        self._cells = []
