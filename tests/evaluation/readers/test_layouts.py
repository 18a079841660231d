import pytest

from evaluation.readers import Choices
from tests.evaluation.readers.making import read, refusal, warnings, xlsx

TWO_LABS = ["A | 10 V | 1 | 0.1", "C | 10 V | 2 | 0.2"]


@pytest.mark.parametrize(
    "table",
    [
        "point,A,,C,\n,value,u,value,u\n10 V,1,0.1,2,0.2",
        "point,value,,u,\n,A,C,A,C\n10 V,1,2,0.1,0.2",
        "point,A,,C,\n,value mT,u mT,value mT,u mT\n10 V,1,0.1,2,0.2",
        "point,A,u(A),C,u(C)\n10 V,1,0.1,2,0.2",
        "point,value_A,u_A,value_C,u_C\n10 V,1,0.1,2,0.2",
        "point,A value,A U,C value,C U,k\n10 V,1,0.2,2,0.4,2",
        "point,A,C\n10 V,1.0(1),2.0(2)",
        "point,A,,C,,KCRV,\n,value,u,value,u,value,u\n10 V,1,0.1,2,0.2,1.2,0.1",
        "lab,A,C\npoint,10 V,10 V\nvalue,1,2\nu,0.1,0.2",
        "Lab,Point,Result,Uncertainty,\n,,,U,k\nA,10 V,1,0.2,2\nC,10 V,2,0.4,2",
        "Lab,Point,Value,Uncertainty\n,V,mT,(k=2)\nA,10,1,0.2\nC,10,2,0.4",
        "lab,point,value,u\nA,10 V,1,0.1\nlab,point,value,u\nC,10V,2,0.2\nMean,,1.5,0.1",
        "| lab | point | value | u |\n|---|---|---|---|\n| A | 10 V | 1 | 0.1 |\n| C | 10 V | 2 | 0.2 |",
        "Results, with u\n# lab,point,value,u\nA,10 V,1,0.1\n#B,10 V,3,0.3\nC,10 V,2,0.2\n\nAt 23 °C, 45 % RH",
        "lab,point,B / mT,u(B)\nA,10 V,1,0.1\nC,10 V,2,0.2",
    ],
)
def test_one_set_of_results_is_found_in_many_layouts(table):
    assert read(table) == TWO_LABS


def test_a_name_of_odd_signs_may_start_with_a_hash():
    assert read("lab,value,u\n#panic(1),1,0.1\n# B (late),2,0.1\nC,3,0.1", "lab") == ["#panic(1)", "C"]


def test_a_stray_full_stop_makes_no_second_laboratory():
    assert read("lab,point,value,u\nA,1 V,1,0.1\nA.,2 V,2,0.1", "lab") == ["A", "A"]


def test_single_spaces_separate_cells_even_where_a_name_has_one():
    assert read("lab value u\nLab A 2 0.1\nB 3 0.1", "lab", "value") == ["Lab A | 2", "B | 3"]


def test_an_empty_cell_between_spaces_shifts_nothing():
    table = "lab   dof   value   u     run\nA           2       0.1   7"
    assert read(table, "dof", "value", "u") == ["None | 2 | 0.1"]


def test_stacked_tables_keep_their_own_units_and_take_their_titles_as_points():
    table = "10 V\nlab,value / V,u\nA,1,0.1\n\n20 V\nlab,value / mV,u\nA,2,0.1"
    assert read(table, "point", "unit") == ["10 V | V", "20 V | mV"]


def test_an_unknown_first_column_of_a_wide_table_gives_its_points():
    assert read("Voltage / V,A,u,C,u\n10,1,0.1,2,0.2\n20,3,0.3,,") == [*TWO_LABS, "A | 20 V | 3 | 0.3"]


def test_results_that_only_dates_tell_apart_become_runs():
    assert read("lab,value,u,date\nA,1,1,2020-05\nA,2,1,2020-01\nB,3,1,2020-03", "run") == ["2", "1", ""]


def test_labels_that_look_like_headers_stay_labels():
    assert read("point,INM,u,PTB,u\np,1,0.1,2,0.2", "lab") == ["INM", "PTB"]
    assert read("lab,50 %,,95 %,\n,value,u,value,u\nA,1,0.1,2,0.2", "point", "u") == ["50 % | 0.1", "95 % | 0.2"]


def test_lines_of_text_in_one_column_of_a_workbook_are_split():
    assert read(xlsx(S=[["lab,value,u"], ["A,1,0.1"]]), "lab", "u") == ["A | 0.1"]


def test_a_point_may_be_called_total():
    assert read("lab,point,value,u\nA,Total,1,1", "point") == ["Total"]


@pytest.mark.parametrize("encoding", ["cp932", "cp936", "cp949", "cp1253"])
def test_the_signs_of_a_table_show_its_code_page(encoding):
    assert read("lab,value (k=2) / μT\nA,2 ± 1".encode(encoding), "u", "unit") == ["0.5 | µT"]


def test_columns_of_cycles_are_cycles():
    assert read("lab,Cycle 1,,Cycle 2,\n,value,u,value,u\nA,1,0.1,2,0.1", "cycle", "value") == ["1 | 1", "2 | 2"]


def test_nominal_values_are_points_only_where_they_tell_a_laboratorys_rows_apart():
    assert read("lab,nominal / V,value,u\nA,10,1,1\nA,20,1,1", "point") == ["10 V", "20 V"]
    assert read("lab,nominal / V,value,u\nA,10,1,1\nB,10.1,1,1", "point") == ["Result", "Result"]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("lab,value,u\nA,2,5,0,1", "decimal comma"),
        ('lab,value,u\nA,1,1\n"B,2,1\nC,3,1', "row 3 a quotation mark is never closed"),
        ("lab,value,u\nA,1,1\nB,abc,def", "row 3, column value (B): “abc” is not a number"),
        ("lab,value,u\nA,1,1\nNational Standards Laboratory,2,", "no uncertainty"),
        ("lab,value,u\nA,1,1\na,2,1", "A appears twice, here and in row 2"),
        ("lab,value,u\n,1,1", "laboratory is missing"),
        ("value,u\n1,1", "No column names the laboratory"),
        ("lab,Measured value,Error,u\nA,10,1,1", "Several columns could be the value"),
        ("lab,value,u,in_reference\nA,1,1,perhaps", "neither yes nor no"),
        ("lab,value / mT,u,unit\nA,1,1,T", "“T” here but “mT” in the header"),
        ("lab,value,u,unit\nA,1,1,mT\nB,1,1,T\nC,1,1,", "could be in mT or T"),
        ("lab,value,u\n", "no results"),
        ("", "empty"),
        (b"%PDF-1.7", "is a PDF"),
    ],
)
def test_a_table_that_cannot_be_read_safely_is_refused(table, cause):
    assert cause in refusal(table)


def test_every_row_and_column_that_is_left_out_is_named():
    said = warnings("lab,value,u,remark\nA,1,1,fine\nB,not measured,\nMean,1,1")
    assert all(each in said for each in ("“remark”", "row 3 (B): Not measured", "row 4 (Mean): A summary"))


def test_an_unknown_header_is_asked_about_and_an_option_answers():
    table = "Lab;A;u\nX;5;1"
    assert "--column value=HEADER" in refusal(table)
    assert read(table, "value", choices=Choices.from_options(columns=["value=A"])) == ["5"]
    assert "No column is headed “Z”" in refusal(table, choices=Choices.from_options(columns=["value=Z"]))
    assert "not a meaning" in refusal(table, choices=Choices.from_options(columns=["worth=A"]))


def test_among_ticks_a_blank_is_out_of_the_reference_value():
    assert read("lab,value,u,included\nA,1,1,x\nB,1,1,", "in_reference") == ["True", "False"]
    assert read("lab,value,u,excluded\nA,1,1,x\nB,1,1,", "in_reference") == ["False", "True"]


def test_sheets_that_may_be_rival_versions_are_asked_about():
    book = xlsx(Old=[["lab", "value", "u"], ["A", 1, 1]], New=[["lab", "value", "u"], ["B", 2, 1]])
    assert "--sheet" in refusal(book)
    assert read(book, "lab", choices=Choices(sheet="New")) == ["B"]
    assert read(book, "lab", choices=Choices(sheet="*")) == ["A", "B"]
    assert read(book, "point", choices=Choices(sheet="*points")) == ["Old", "New"]


def test_sheets_named_after_points_or_laboratories_are_read_together():
    by_point = {name: [["lab", "value", "u"], ["A", 1, 1]] for name in ("1 kHz", "5 kHz")}
    assert read(xlsx(**by_point), "point") == ["1 kHz", "5 kHz"]
    assert read(xlsx(**{name: [["value", "u"], [1, 1]] for name in "AB"}), "lab") == ["A", "B"]


def test_a_result_of_one_is_not_a_row_of_units():
    assert read("point;value;u\n1 MPa;1;1\nS2;1;1", "point", lab="A") == ["1 MPa", "S2"]


def test_a_stray_byte_does_not_spoil_utf_8():
    assert read("lab,value / µT,u\nÉté-".encode() + b"\xeb,1,1", "lab", "unit") == ["Été-ë | µT"]


def test_a_code_page_is_assumed_aloud_and_can_be_chosen():
    table = "lab,value,u\nВНИИ,1,1".encode("cp1251")
    assert "--encoding" in warnings(table)
    assert read(table, "lab", choices=Choices(encoding="cp1251")) == ["ВНИИ"]
    assert "not a character set" in refusal(table, choices=Choices(encoding="punycode"))
    assert read("lab,value,u\nÉ,1,1".encode("utf-16-le"), "lab") == ["É"]
