"""Files whose most obvious reading is wrong."""

import io

import pytest
import xlsxwriter

from evaluation.readers import Choices
from tests.evaluation.readers.making import ods_of, read, refusal, warnings

TABLE = "lab;value / V;u\nA;2;0.5\nB;3;0.25\n"
AS_WRITTEN = ["A | 2 | 0.5", "B | 3 | 0.25"]


def workbook(write_u):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["lab", "value / V", "u"])
        sheet.write_row(1, 0, ["A", 2, 5])
        write_u(book, sheet)
    return file.getvalue()


@pytest.mark.parametrize(
    ("code", "u"),
    [
        ('0.0" mV"', "0.005"),
        (r"0.0\ \m\V;\-0.0\ \m\V", "0.005"),
        ('General" µV"', "0.000005"),
        ('0.00"%"', "0.1"),
        ('"± "0.0E+00" mV"', "0.005"),
        ("#,##0.00_);(#,##0.00)", "5"),
        ('0.0" approx."', "5"),
    ],
)
def test_a_unit_that_only_the_number_format_shows_is_read(code, u):
    content = workbook(lambda book, sheet: sheet.write(1, 2, 5, book.add_format({"num_format": code})))
    assert read(content, "u") == [u]


def test_a_unit_that_only_the_number_format_shows_is_read_in_ods():
    header = "".join(f"<table-cell><p>{each}</p></table-cell>" for each in ("lab", "value / V", "u"))
    numbers = "".join(
        f'<table-cell value-type="float" value="5"><p>{each}</p></table-cell>' for each in ("5,0", "5,0 mV")
    )
    rows = f"<table-row>{header}</table-row><table-row><table-cell><p>A</p></table-cell>{numbers}</table-row>"
    assert read(ods_of(rows), "value", "u") == ["5 | 0.005"]


def test_an_m_in_the_symbol_font_is_micro():
    def write(book, sheet):
        sheet.write_rich_string(0, 2, "u / ", book.add_format({"font_name": "Symbol"}), "m", "V")

    assert read(workbook(write), "u") == ["0.000005"]


def test_the_zero_that_stands_in_for_a_formula_never_calculated_is_refused():
    assert "column value / V (A): “=…” is a formula" in refusal(workbook(lambda _, sheet: sheet.write(1, 1, "=1+1")))
    assert read(workbook(lambda _, sheet: sheet.write_formula(1, 1, "=1+2", None, 3)), "value") == ["3"]


@pytest.mark.parametrize(
    "name",
    ["Moyenne pondérée", "Gewichteter Mittelwert", "Media ponderada", "Average:", "x_ref", "Ambient temperature / °C"],
)
def test_a_summary_or_a_condition_below_the_table_is_not_a_laboratory(name):
    assert read(f"{TABLE}{name};2.5;0.1", "lab", "value", "u") == AS_WRITTEN
    assert name in warnings(f"{TABLE}{name};2.5;0.1")


def test_temperature_may_be_a_point():
    assert read("lab;point;value;u\nA;Temperature;2;0.5", "point") == ["Temperature"]


@pytest.mark.parametrize(
    ("note", "u"),
    [
        ("Values in V, uncertainties in mV", "0.0005"),
        ("Unsicherheiten in µV", "0.0000005"),
        ("Results and relative uncertainties in %", "0.01"),
        ("Results and uncertainties obtained in one day", "0.5"),
        ("1) see the report; page 3", "0.5"),
    ],
)
def test_a_note_may_give_the_unit_of_the_uncertainties(note, u):
    assert read(TABLE + note, "value", "u", "unit")[0] == f"2 | {u} | V"


def test_a_header_outranks_a_note():
    assert read("Uncertainties in mV\nlab;value / V;u / V\nA;2;0.5", "u") == ["0.5"]
    assert read("k = 2\nlab;value;U (k=3)\nA;2;0.6", "u") == ["0.2"]


def test_a_note_that_calls_the_uncertainties_relative_is_asked_about():
    table = TABLE + "All uncertainties are relative"
    assert "A note says “All uncertainties are relative”" in refusal(table)
    assert read(table, "u", choices=Choices(headers={"u": "u_rel"})) == ["1", "0.75"]


def test_a_power_of_ten_in_a_note_and_a_k_that_is_not_used_are_warned_of():
    assert "was not applied" in warnings(TABLE + "All values ×10⁻³")
    assert "Read as standard" in warnings(TABLE, choices=Choices.from_options(k=2))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TABLE + "C,4,0.5", "row 4, column value / V (C,4,0.5): This row is not divided"),
        ("lab,value,u,note\nA,2.5,0.1,\nB,2,6,0.1,", "row 3, column value (B): “2,6” stands in two cells"),
        ("lab,value,u,\nA,2.5,0.1,\nB,2,6,0.1", "row 3, column value (B): “2,6” stands in two cells"),
        ("lab;value;U (k=2);k\nA;2;0.6;3", "row 2, column k (A): k is 3 here, but 2 in “U (k=2)”"),
        ("lab;value / k?;u / ?\nA;2;5", "“?” is not a unit"),
        ("lab;value;u\nA;(1.5);0.1", "If it is negative, write a minus sign"),
        ('[{"lab": "A", "value": 1, "value": 2, "u": 1}]', "the key “value” twice"),
        ("lab;point;value;u\nA;P;1;1\nA;Q;1;1\n;R;1;1", "row 4, column lab: The laboratory is missing"),
    ],
)
def test_what_contradicts_itself_is_refused_with_its_place(content, message):
    assert message in refusal(content)


def test_whole_numbers_between_commas_are_ordinary():
    assert read("lab,value,u,n\nA,2.5,0.1,\nB,2,1,\nC,3,1,", "value", "u") == ["2.5 | 0.1", "2 | 1", "3 | 1"]


def test_points_in_a_column_that_is_not_understood_are_not_averaged_as_runs():
    rows = [f"{lab};{level};2024-01-0{level};{level};1" for lab in "AB" for level in "12"]
    table = "\n".join(["lab;Level;date;value;u", *rows])
    assert "“Level” tells each laboratory's rows apart" in refusal(table)
    assert read(table, "point", choices=Choices(headers={"Level": "point"})) == ["1", "2", "1", "2"]


@pytest.mark.parametrize(
    "table",
    [
        "lab;value;;u;\nA;2;V;5;mV",
        "lab value / V u mV\nA 2 5",
        "lab value in V u in mV\nA 2 5",
        "Labo Valeur (V) Incertitude-type relative (%)\nA 2 0.25",
        "lab  value\n     V\nA    2.000(5)",
    ],
)
def test_a_unit_that_stands_apart_from_its_header_is_not_lost(table):
    assert read(table, "value", "u", "unit") == ["2 | 0.005 | V"]


def test_one_nominal_value_with_two_prefixes_is_one_point():
    assert read("lab;point;value;u\nA;1 V;1;1\nB;1000 mV;1;1\nB;1 mV;1;1", "point") == ["1 V", "1 V", "1 mV"]
    assert read("lab;point;value;u\nA;1 kg;1;1\nA;1000 g;1;1", "point") == ["1 kg", "1000 g"]
