from pathlib import Path

import pytest

from evaluation.readers import limits
from tests.evaluation.readers.making import edited, ods_of, read, refusal, warnings, xlsx, zipped

BOOK = xlsx(Results=[["lab", "value", "u"], ["A", 1.5, 0.1]])
ODS_HEADER = "".join(f"<table-cell><p>{each}</p></table-cell>" for each in ("lab", "value", "u"))
ODS_RESULT = '<table-cell><p>A</p></table-cell><table-cell value-type="float" value="2" number-columns-repeated="2"/>'


@pytest.mark.parametrize("path", sorted(Path(__file__).parent.glob("saved-by-*")), ids=lambda path: path.suffix)
def test_stored_digits_percentages_dates_merges_and_superscripts_are_read_in_each_format(path):
    assert read(path.read_bytes(), "lab", "value", "u", "unit", "date", "in_reference") == [
        "A | 2.024113 | 0.0010120565 | m³ | 2011-07-08 | True",
        "A | 0.3 | 0.00015 | m³ | 2012-03 | False",
    ]


@pytest.mark.parametrize(
    ("stored", "value"), [("2.0241129999999998", "2.024113"), ("429228004229873.0123", "429228004229873.0123")]
)
def test_a_stored_number_loses_its_binary_noise_and_no_digit_of_its_own(stored, value):
    assert read(edited(BOOK, "1.5", stored), "value") == [value]


def test_a_stored_number_is_not_reread_by_the_decimal_sign_of_text_beside_it():
    assert read(xlsx(S=[["lab", "value", "u"], ["A", 1.234, "0,5"]]), "value", "u") == ["1.234 | 0.5"]


def test_a_formula_counts_by_its_stored_result_and_is_refused_without_one():
    assert read(edited(BOOK, "<v>1.5</v>", "<f>3/2</f><v>1.5</v>"), "value") == ["1.5"]
    assert "sheet Results, row 2, column value (A): “=…” is a formula" in refusal(
        edited(BOOK, "<v>1.5</v>", "<f>3/2</f>")
    )


def test_a_hidden_row_and_too_many_digits_are_warned_of():
    assert "hidden" in warnings(edited(BOOK, '<row r="2"', '<row r="2" hidden="1"'))
    assert "15 digits" in warnings(edited(BOOK, "1.5", "429228004229873"))


def test_formatting_down_to_the_last_row_is_ordinary():
    blank = "".join(f'<row r="{row}"><c r="A{row}" s="0"/></row>' for row in range(2**20 - limits.MAX_ROWS, 2**20 + 1))
    assert read(edited(BOOK, "</sheetData>", blank + "</sheetData>"), "value") == ["1.5"]
    blank = '<table-row number-rows-repeated="1048574"><table-cell number-columns-repeated="16384"/></table-row>'
    assert read(ods_of(f"<table-row>{ODS_HEADER}</table-row><table-row>{ODS_RESULT}</table-row>{blank}"), "u") == ["2"]


TOO_MUCH = {
    "20 MB": lambda: b"x" * (limits.MAX_BYTES + 1),
    "200,000 rows. Send": lambda: b"lab,value,u\n" + b"A,1,1\n" * (limits.MAX_ROWS + 1),
    "than 200,000 rows": lambda: edited(BOOK, "</sheetData>", "<row><c><v>1</v></c></row>" * 200_000 + "</sheetData>"),
    "200,000 rows": lambda: ods_of(f'<table-row number-rows-repeated="900000">{ODS_RESULT}</table-row>'),
    "columns": lambda: ods_of(
        '<table-row><table-cell number-columns-repeated="99999"><p>1</p></table-cell></table-row>'
    ),
    "200 MB": lambda: zipped({"xl/workbook.xml": bytes(limits.MAX_UNPACKED_BYTES + 1)}),
    "100 levels": lambda: edited(BOOK, "<sheetData>", "<a>" * 100 + "</a>" * 100 + "<sheetData>"),
    "levels deep": lambda: b"<a>" * 101 + b"</a>" * 101,
    "DOCTYPE": lambda: edited(BOOK, "<worksheet", '<!DOCTYPE w [<!ENTITY a "b">]><worksheet'),
    "entities": lambda: b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>',
    "damaged": lambda: BOOK[:-30],
    "Save it as .xlsx": lambda: b"\xd0\xcf\x11\xe0" + bytes(600),
}


@pytest.mark.parametrize("cause", TOO_MUCH)
def test_a_file_past_a_limit_or_damaged_is_refused(cause):
    assert cause in refusal(TOO_MUCH[cause]())


def test_an_xls_file_whose_sectors_form_a_circle_is_refused():
    content = bytearray((Path(__file__).parent / "saved-by-libreoffice.xls").read_bytes())
    # The header names the sector of the table of short sectors; its first entry is made to follow itself.
    table = 512 * (1 + int.from_bytes(content[60:64], "little"))
    content[table : table + 4] = bytes(4)
    assert "damaged" in refusal(bytes(content))


def test_one_long_text_named_in_many_cells_counts_each_time():
    row = f'<table-row number-rows-repeated="100000"><table-cell><p>{"x" * 3000}</p></table-cell></table-row>'
    assert "200 MB" in refusal(ods_of(row))
