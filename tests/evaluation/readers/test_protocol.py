from decimal import Decimal

import msgspec
import pytest

from evaluation.inputs import Point
from evaluation.readers import Choices, read_results, read_rows
from tests.evaluation.readers.making import read, refusal, warnings

PRESSURES = [
    Point(name=name, unit="hPa", nominal=Decimal(name.split()[0]), nominal_unit="hPa")
    for name in ("-200 hPa down", "-400 hPa", "-200 hPa up")
]
SENDER = {"points": PRESSURES, "lab": "A"}


@pytest.mark.parametrize(
    ("headers", "cells", "point"),
    [
        ("point", "−200hPa  UP", "-200 hPa up"),
        ("point", "-20 kPa (descending)", "-200 hPa down"),
        ("point", "-400", "-400 hPa"),
        ("nominal", "-400,0", "-400 hPa"),
        ("nominal / kPa", "-40", "-400 hPa"),
        ("Pressure / kPa", "-40", "-400 hPa"),
        ("point;nominal", "1;-400", "-400 hPa"),
        ("nominal;direction", "-200;steigend", "-200 hPa up"),
        ("actual", "-399.7", "-400 hPa"),
    ],
)
def test_a_row_finds_its_point_by_name_or_nominal_value(headers, cells, point):
    assert read(f"{headers};value;u\n{cells};1;1", "lab", "point", **SENDER) == [f"A | {point}"]


def test_a_unit_in_a_points_name_keeps_its_case():
    assert "no point “1 MPa”" in refusal("point;value;u\n1 MPa;1;1", points=[Point(name="1 mPa")], lab="A")


def test_a_unit_that_differs_from_the_protocols_only_by_case_is_warned_of():
    assert "Case matters" in warnings("VALUE / MT;U (K=2)\n1;1", points=[Point(name="DC", unit="mT")], lab="A")


def test_the_order_of_rows_never_decides_their_points():
    assert refusal("value;u\n1;1\n2;1\n3;1", **SENDER).count("Which point is it?") == 3
    points = [Point(name=f"{each} V") for each in (2, 1)]
    assert "names no point" in refusal("No.;value;u\n1;5;1\n2;6;1", points=points, lab="A")


def test_a_nominal_value_that_occurs_twice_is_asked_and_the_answers_survive_json():
    table = "nominal;value;u\n-200;1;1\n-200;2;1\n-900;3;1"
    first, second, third = read_results(table, "file", **SENDER).questions
    assert [option.value for option in first.options[1:-1]] == ["-200 hPa down", "-200 hPa up"]
    answers = {first.key: "-200 hPa up", second.key: "-200 hPa down", third.key: third.options[-1].value}
    choices = msgspec.json.decode(msgspec.json.encode(Choices().answered(answers)), type=Choices)
    assert read(table, "point", "value", choices=choices, **SENDER) == ["-200 hPa up | 1", "-200 hPa down | 2"]


def test_a_name_and_a_nominal_value_that_disagree_are_refused():
    assert "another point's" in refusal("point;nominal;value;u\n-400 hPa;-200;1;1", **SENDER)


def test_values_are_converted_and_the_reported_text_is_kept():
    table = "point;actual / kPa;value / Pa;U (k=2) / Pa\n-400 hPa;-40,01;53,80;4"
    assert read(table, "value", "u", "unit", "actual", "reported", **SENDER) == [
        "0.538 | 0.02 | hPa | -400.1 | 53,80 Pa, U = 4 Pa (k = 2)"
    ]


@pytest.mark.parametrize(
    ("header", "value", "nominal", "reading"),
    [("value", "20.01", 20, "293.16"), ("value", "0.01", 100, "0.01"), ("correction", "0.01", 0, "0.01")],
)
def test_an_uncertainty_or_a_correction_in_celsius_is_a_difference(header, value, nominal, reading):
    point = Point(name="t", unit="K", nominal=Decimal(nominal), nominal_unit="°C")
    assert read(f"{header} / °C;u\n{value};0.02", "value", "u", points=[point], lab="A") == [f"{reading} | 0.02"]


def test_a_small_celsius_value_near_freezing_is_asked():
    options = {"points": [Point(name="0 °C", unit="K")], "lab": "A"}
    table = "value / °C;u\n0.01;0.02"
    assert "What are they?" in refusal(table, **options)
    assert read(table, "value", choices=Choices(temperatures="reading"), **options) == ["273.16"]


def test_a_sender_reports_only_for_its_own_laboratory():
    assert "only results of A" in refusal("lab;point;value;u\nB;-400 hPa;1;1", **SENDER)
    assert "names the laboratory “B”" in refusal("Lab: B\npoint;value;u\n-400 hPa;1;1", labs=["A", "B"], **SENDER)


def test_laboratories_loops_and_standards_must_be_known():
    known = {"labs": ["PTB"], "loops": ["A"], "standards": ["S1"]}
    table = "lab;loop;standard;value;u\n"
    assert read(table + "ptb;a;s1;1;1", "lab", "loop", "standard", **known) == ["PTB | A | S1"]
    assert len(read_results(table + "X;B;S2;1;1", "file", **known).problems) == 3


def test_the_standard_tells_points_with_one_nominal_value_apart():
    points = [Point(name=f"{each} at 1 V", nominal=Decimal(1), standards=(each,)) for each in ("S1", "S2")]
    assert read("standard;nominal;value;u\nS2;1;1;1", "point", points=points, lab="A") == ["S2 at 1 V"]
    assert "has no point" in refusal("standard;point;value;u\nS2;S1 at 1 V;1;1", points=points, lab="A")
    assert not warnings("lab;standard;nominal;value;u\nA;S2;1;1;1", points=points)


def test_a_missing_point_and_an_implausible_magnitude_are_warned_of():
    said = warnings("point;value;u\n-400 hPa;-40000;1\n-200 hPa up;0.3;0.02", **SENDER)
    assert "no result of A at “-200 hPa down”" in said
    assert "row 2, column value (-400 hPa): The value is 100 times the nominal value" in said
    assert "row 3" not in said


def test_records_go_through_the_same_pipeline():
    rows = [{"point": "-400 hPa", "value": 53.8, "U": "4,0", "k": 2, "unit": "Pa", "dof": None}, {"point": ""}]
    (result,) = read_rows(rows, **SENDER).checked().results
    assert (result.value, result.u) == (Decimal("0.538"), Decimal("0.02"))
    (problem,) = read_rows([{"point": "-400 hPa", "value": "x", "u": 1}], **SENDER).problems
    assert problem.place == "row 1, column value (-400 hPa)"


@pytest.mark.parametrize("rows", [[], "text", [1], [{"value": [1]}], [{"value": float("nan"), "u": 1}], [{}]])
def test_records_of_the_wrong_shape_are_a_problem_and_no_crash(rows):
    assert read_rows(rows, lab="A").problems
