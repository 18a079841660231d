"""Excel's older .xls, through xlrd, which runs no macro and follows no link."""

import io

import xlrd
from xlrd.compdoc import CompDoc

from evaluation.errors import InputError
from evaluation.readers.formats.stored import PLAIN, Display, Merge, display_of, fill_merged, in_font, stored_cell
from evaluation.readers.limits import Tally, check_sheets
from evaluation.readers.sheet import Row, Sheet
from evaluation.typography import raised

_SUPERSCRIPT = 1


def read_xls(content: bytes) -> list[Sheet]:
    try:
        _check_short_sectors(content)
        with xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        ) as book:
            check_sheets(book.nsheets)
            tally = Tally()
            return [_read_sheet(book, index, tally) for index in range(book.nsheets)]
    except InputError:
        raise
    except Exception:  # xlrd meets a damaged file with whatever error comes first.
        raise InputError("The file is damaged, protected by a password or not a workbook. Save it as .xlsx.") from None


def _check_short_sectors(content: bytes) -> None:
    """xlrd follows a circular chain of short sectors until memory runs out."""
    document = CompDoc(content, logfile=io.StringIO())
    shortest_long_stream = int.from_bytes(content[56:60], "little", signed=True)
    for entry in document.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < shortest_long_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("circular chain")
                seen.add(sector)
                sector = document.SSAT[sector]


def _read_sheet(book: xlrd.Book, index: int, tally: Tally) -> Sheet:
    source = book.sheet_by_index(index)
    displays = [
        display_of(style.format_key, book.format_map[style.format_key].format_str)
        if style.format_key in book.format_map
        else PLAIN
        for style in book.xf_list
    ]
    sheet = Sheet(name=source.name, hidden=bool(source.visibility))
    for row in range(source.nrows):
        kinds = source.row_types(row)
        if set(kinds) <= {xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK}:
            continue
        cells = [_content(book, source, row, column, displays) for column in range(len(kinds))]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            tally.add_row(cells)
            sheet.rows.append(Row(row + 1, cells))
    sheet.hidden_rows = {row + 1 for row, settings in source.rowinfo_map.items() if settings.hidden}
    fill_merged(sheet.rows, (Merge(left, top + 1, bottom) for top, bottom, left, _ in source.merged_cells), tally)
    book.unload_sheet(index)
    return sheet


def _content(book: xlrd.Book, source: xlrd.sheet.Sheet, row: int, column: int, displays: list[Display]) -> str:
    kind, value = source.cell_type(row, column), source.cell_value(row, column)
    if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return stored_cell(repr(value), displays[source.cell_xf_index(row, column)], from_1904=bool(book.datemode))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if value else "FALSE"
    if kind == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[int(value)]
    text = str(value)
    runs = source.rich_text_runlist_map.get((row, column), [])
    for (start, font), (end, _) in zip(runs, [*runs[1:], (len(text), 0)], strict=False):
        style = book.font_list[font]
        run = in_font(text[start:end], style.name)
        text = text[:start] + (raised(run) if style.escapement == _SUPERSCRIPT else run) + text[end:]
    return text.strip()
