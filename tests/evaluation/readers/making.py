"""Makes files to read, and shortens what came of reading them."""

import io
import zipfile
from decimal import Decimal
from xml.sax.saxutils import escape

import pytest
import xlsxwriter

from evaluation.errors import InputError
from evaluation.readers import read_results


def read(content, *fields, **options):
    """Each result as a line of text: its lab, point, value and u, or the fields asked for."""
    results = read_results(content, "file", **options).checked().results
    fields = fields or ("lab", "point", "value", "u")
    return [" | ".join(plain(getattr(result, field)) for field in fields) for result in results]


def plain(value):
    return f"{value.normalize():f}" if isinstance(value, Decimal) else str(value)


def refusal(content, **options):
    with pytest.raises(InputError) as caught:
        read_results(content, "file", **options).checked()
    return str(caught.value)


def warnings(content, **options):
    return "\n".join(map(str, read_results(content, "file", **options).checked().warnings))


def xlsx(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return file.getvalue()


def ods(rows):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{escape(value)}</text:p></table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    return ods_of("".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows))


def ods_of(rows):
    return zipped(
        {"content.xml": f'<office:document><table:table table:name="S">{rows}</table:table></office:document>'}
    )


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return file.getvalue()


def edited(workbook, old, new, part="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    assert old in parts[part]
    return zipped(parts | {part: parts[part].replace(old, new, 1)})
