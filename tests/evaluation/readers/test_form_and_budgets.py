import io
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from evaluation.errors import InputError
from evaluation.inputs import Point
from evaluation.readers import read_budget, read_results, read_rows
from evaluation.readers.form import Series, make_workbook
from tests.evaluation.readers.making import read, refusal

POINTS = [Point(name="-200 hPa down", unit="hPa", nominal=Decimal(-200)), Point(name="0 hPa", unit="hPa")]


def filled_in(form, **sheets):
    """Through openpyxl, which shares no code with the writer or the reader."""
    book = openpyxl.load_workbook(io.BytesIO(form))
    for name, rows in sheets.items():
        columns = {cell.value: cell.column for cell in book[name][5]}
        for number, row in enumerate(rows, 6):
            for header, value in row.items():
                book[name].cell(number, columns[header], value)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def contributions(table, **options):
    reading = read_budget(table, "budget", points=POINTS, lab="A", **options).checked()
    return [(line.point, line.contribution) for line in reading.budgets]


def test_the_form_reads_back_with_its_budget():
    result = {"Value": 27, "Expanded uncertainty": 4, "Coverage factor k": 2, "Unit": "Pa", "Date": date(2024, 1, 2)}
    lines = [
        {"Component": "Reference", "Type": "B", "Contribution": 0.016, "Shared source": "Lab X"},
        {"Component": "Noise", "Standard uncertainty": 0.6, "Sensitivity": -2, "Unit": "Pa", "Degrees of freedom": 9},
    ]
    book = filled_in(make_workbook(POINTS, identifier="DEMO-K1", lab="A"), Results=[result], Budget=lines)
    reading = read_results(book, "form.xlsx", points=POINTS, lab="A").checked()
    assert read(book, "lab", "value", "u", "date", points=POINTS) == ["A | 0.27 | 0.02 | 2024-01-02"]
    assert [(each.contribution, each.type, each.dof, each.shared_source) for each in reading.budgets] == [
        (Decimal("0.016"), "B", None, "Lab X"),
        (Decimal("-0.012"), "", 9, ""),
    ]
    assert [each.message for each in reading.warnings] == ["It holds no result of A at “0 hPa”."]
    assert [preview.sheet for preview in reading.previews] == ["Results", "Budget"]


def test_a_budget_sheet_left_blank_is_not_previewed():
    book = filled_in(make_workbook(POINTS), Results=[{"Value": 1, "Expanded uncertainty": 4, "Coverage factor k": 2}])
    reading = read_results(book, "form.xlsx", points=POINTS, lab="A").checked()
    assert [preview.sheet for preview in reading.previews] == ["Results"]


def test_the_form_has_a_row_for_each_run_and_cycle():
    runs = [Series(POINTS[:1], run=run) for run in (1, 2)]
    form = make_workbook(POINTS[:1], uncertainty="u_rel", series=runs, cycles=2)
    book = filled_in(form, Results=[{"Value": 2, "Relative standard uncertainty": "1 %"}] * 4)
    assert read(book, "run", "cycle", "u", lab="A") == [f"{run} | {cycle} | 0.02" for run in "12" for cycle in "12"]


def test_an_empty_form_is_refused():
    assert "no row has a value" in refusal(make_workbook(POINTS), points=POINTS, lab="A")


@pytest.mark.parametrize("text", ["=1+1", "{=SUM(1)}", "https://example.org", "<r><t>x</t></r>", "Mean", "#x", "007"])
def test_a_users_text_stays_text_in_the_form(text):
    points = [Point(name=text, unit="V", measurand=text)]
    form = make_workbook(points, identifier=text, lab=text, uncertainty="u")
    cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(form)) for row in sheet for cell in row if cell.value]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}
    book = filled_in(form, Results=[{"Value": 1, "Standard uncertainty": 1}])
    assert read(book, "point", points=points, lab=text) == [text]


@pytest.mark.parametrize(
    "table",
    [
        "component,distribution,contribution,unit\nMass,rectangular,-0.4,Pa\nCombined uncertainty,,0.4,Pa",
        "Fuente de incertidumbre;Contribución / Pa\nMasa;-0,4",
        "Quantity,Estimate,u(xi),Unit,ci,ui(y) / Pa\nTemperature,20,0.2,K,-2,-0.4",
        "component,u,sensitivity\nTemperature,0.2 K,-2 Pa/K",
        "component,u,sensitivity,unit\nTemperature,0.2,-0.02,K",
    ],
)
def test_a_contribution_is_converted_to_the_unit_of_its_point(table):
    assert contributions(table, point="0 hPa") == [("0 hPa", Decimal("-0.004"))]


def test_a_component_may_apply_to_all_points():
    assert contributions("point,component,contribution\nall,Noise,1") == [(point.name, 1) for point in POINTS]


def test_a_relative_contribution_refers_to_the_result():
    rows = [{"point": "0 hPa", "value": 50, "u": 1}]
    budget = [{"point": "0 hPa", "component": "Scale", "contribution": 2, "unit": "%"}]
    assert read_rows(rows, budget=budget, points=POINTS, lab="A").checked().budgets[0].contribution == 1


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (",Noise,A,1,Pa", "names no point"),
        ("0 hPa,,A,1,Pa", "no name"),
        ("0 hPa,Noise,C,1,Pa", "A or B"),
        ("0 hPa,Noise,A,1,mA", "cannot be converted"),
        ("0 hPa,Noise,A,1,%", "no result"),
    ],
)
def test_an_unusable_component_is_refused(row, cause):
    with pytest.raises(InputError, match=f"row 2.*{cause}"):
        contributions("point,component,type,contribution,unit\n" + row)
