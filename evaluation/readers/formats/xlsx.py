"""Excel's .xlsx. openpyxl would round long numbers, has no limit on depth, and is slow on rows of mere formatting."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache

from evaluation.errors import InputError
from evaluation.readers.formats.archive import Archive
from evaluation.readers.formats.safe_xml import Attributes, Handler, count, local_name, parse_xml
from evaluation.readers.formats.stored import PLAIN, Display, Merge, display_of, fill_merged, in_font, put, stored_cell
from evaluation.readers.limits import Tally, check_cells, check_columns, check_sheets
from evaluation.readers.sheet import Row, Sheet
from evaluation.typography import raised

_EMPTY_ROWS = re.compile(rb'(?:<row r="[^<>]*+(?:(?<=/)>|>(?:<c [^<>]*+(?<=/)>)*+</row>))++')
_FILLED = re.compile(rb"[<:](?:v>[^<]|is>)")
_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_TRUE = ("1", "true")
_MOST_SETTINGS = 200_000
_DAMAGED = "The workbook is damaged: a cell refers to something that is not there."


def read_xlsx(archive: Archive) -> list[Sheet]:
    workbook = _Settings(archive, "xl/workbook.xml", "sheet", "workbookPr", "calcPr")
    links = _Settings(archive, "xl/_rels/workbook.xml.rels", "Relationship").found["Relationship"]
    parts = {
        kind: {link.get("Id"): _part(link) for link in links if link.get("Type", "").endswith("/" + kind)}
        for kind in ("worksheet", "sharedStrings", "styles")
    }
    # Each part is read once, however many sheets name it.
    entries = {parts["worksheet"].get(entry.get("id"), ""): entry for entry in workbook.found["sheet"]}
    entries.pop("", None)
    check_sheets(len(entries))
    archive.check_rows(list(entries), row_end=b"row>", filled=_FILLED)

    strings = _SharedStrings()
    if name := next(iter(parts["sharedStrings"].values()), ""):
        parse_xml(archive.chunks(name), strings)
    displays = _displays(archive, next(iter(parts["styles"].values()), ""))
    from_1904 = any(each.get("date1904") in _TRUE for each in workbook.found["workbookPr"])
    calculated = not any(each.get("fullCalcOnLoad") in _TRUE for each in workbook.found["calcPr"])
    tally, sheets = Tally(), []
    for name, entry in entries.items():
        sheet = Sheet(name=entry.get("name", ""), hidden=entry.get("state", "visible") != "visible")
        handler = _Worksheet(sheet, strings.strings, displays, tally, from_1904=from_1904, calculated=calculated)
        parse_xml(_without_empty_rows(archive.chunks(name)), handler)
        fill_merged(sheet.rows, handler.merges, tally)
        sheets.append(sheet)
    return sheets


def _part(link: Attributes) -> str:
    return posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")


def _displays(archive: Archive, name: str) -> list[Display]:
    if name not in archive:
        return []
    styles = _Settings(archive, name, "numFmts/numFmt", "cellXfs/xf").found
    codes = {each.get("numFmtId"): each.get("formatCode") for each in styles["numFmts/numFmt"]}
    numbers = (style.get("numFmtId", "0") for style in styles["cellXfs/xf"])
    return [display_of(count(number), codes.get(number)) for number in numbers]


def _without_empty_rows(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """A million formatted rows pass a regular expression far sooner than a parser."""
    return (_EMPTY_ROWS.sub(b"", chunk) for chunk in chunks)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    return sum((ord(each) - ord("A") + 1) * 26**place for place, each in enumerate(reversed(letters))) - 1


def _position(reference: str) -> tuple[int, int]:
    match = _REFERENCE.fullmatch(reference)
    if match is None:
        raise InputError(_DAMAGED)
    return _column(match[1]), int(match[2])


class _Settings(Handler):
    """The attributes of the wanted elements of a small part, by "tag" or "parent/tag"."""

    def __init__(self, archive: Archive, name: str, *wanted: str) -> None:
        self.found = defaultdict[str, list[Attributes]](list)
        self._wanted, self._path = wanted, [""]
        parse_xml(archive.chunks(name), self)

    def start(self, tag: str, attributes: Attributes) -> None:
        for key in (tag, f"{self._path[-1]}/{tag}"):
            if key in self._wanted:
                self.found[key].append({local_name(name): value for name, value in attributes.items()})
                if len(self.found[key]) > _MOST_SETTINGS:
                    raise InputError("The workbook has too many styles or sheets. Copy the results to a new one.")
        self._path.append(tag)

    def end(self, tag: str) -> None:
        self._path.pop()


class _RichText(Handler):
    """Gathers a cell's text. A superscript stays raised, or 10³ would become 103."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._reading = self._raised = self._phonetic = False
        self._font = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in ("t", "v"):
            self._reading = not self._phonetic
        elif tag == "vertAlign":
            self._raised = attributes.get("val") == "superscript"
        elif tag == "rFont":
            self._font = attributes.get("val", "")
        elif tag == "rPh":
            self._phonetic = True

    def end(self, tag: str) -> None:
        self._reading = False
        if tag == "r":
            self._raised, self._font = False, ""
        elif tag == "rPh":
            self._phonetic = False

    def text(self, text: str) -> None:
        if self._reading:
            text = in_font(text, self._font) if self._font else text
            self._pieces.append(raised(text) if self._raised else text)

    def take(self) -> str:
        text, self._pieces = "".join(self._pieces), []
        return (_ESCAPE.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text).strip()


class _SharedStrings(_RichText):
    def __init__(self) -> None:
        super().__init__()
        self.strings: list[str] = []

    def end(self, tag: str) -> None:
        super().end(tag)
        if tag == "si":
            self.strings.append(self.take())
            check_cells(len(self.strings))


class _Worksheet(_RichText):
    def __init__(
        self,
        sheet: Sheet,
        strings: list[str],
        displays: list[Display],
        tally: Tally,
        *,
        from_1904: bool,
        calculated: bool,
    ) -> None:
        super().__init__()
        self.merges: list[Merge] = []
        self._sheet, self._strings, self._displays, self._tally = sheet, strings, displays, tally
        self._from_1904, self._calculated = from_1904, calculated
        self._row, self._column, self._hidden = Row(0, []), -1, False
        self._cell: Attributes = {}
        self._formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._cell, self._formula = attributes, False
            self._column = _position(attributes["r"])[0] if "r" in attributes else self._column + 1
        elif tag == "row":
            self._row = Row(count(attributes["r"]) if "r" in attributes else self._row.number + 1, [])
            self._column, self._hidden = -1, attributes.get("hidden") in _TRUE
        elif tag == "f":
            self._formula = True
        elif tag == "mergeCell":
            first, _, last = attributes.get("ref", "").partition(":")
            self._tally.add_cells(1)
            self.merges.append(Merge(*_position(first), _position(last or first)[1]))
        else:
            super().start(tag, attributes)

    def end(self, tag: str) -> None:
        if tag == "c":
            if text := self._content(self.take()):
                check_columns(self._column + 1)
                put(self._row.cells, max(self._column, 0), text)
        elif tag == "row" and self._row.cells:
            self._tally.add_row(self._row.cells)
            self._sheet.rows.append(self._row)
            if self._hidden:
                self._sheet.hidden_rows.add(self._row.number)
            self._row = Row(self._row.number, [])
        else:
            super().end(tag)

    def _content(self, text: str) -> str:
        kind = self._cell.get("t", "n")
        if not text:
            # A formula that was never calculated is not an empty cell, unless its result is empty text.
            return "=…" if self._formula and kind != "str" else ""
        if self._formula and text == "0" and not self._calculated:
            return "=…"  # Programs that write formulas without working them out store this zero.
        if kind == "s":
            if count(text) >= len(self._strings):
                raise InputError(_DAMAGED)
            return self._strings[int(text)]
        if kind == "b":
            return "TRUE" if text in _TRUE else "FALSE"
        if kind != "n":
            return text
        style = count(self._cell.get("s", "0"))
        display = self._displays[style] if style < len(self._displays) else PLAIN
        return stored_cell(text, display, from_1904=self._from_1904)
