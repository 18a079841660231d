"""Less usual ways of writing the same thing."""

import pytest

from evaluation.inputs import Point
from evaluation.readers.numbers import parse_number
from tests.evaluation.readers.making import read, refusal, warnings


@pytest.mark.parametrize(
    "table",
    [
        "Participating laboratory;Lab result;2u\nA;2;0.2",
        "Prüflabor;Laborwert;Erw. MU (k=2)\nA;2;0,2",
        "Sigla;Medición;Inc. típica\nA;2;0,1\nB;no se midió;",
        "Organisme;Valeur;U (k:2)\nA;2;+-0,2\nB;pas de mesure;",
        "lab;value;U_lab;Cov. factor\nA;2;0.2;2",
        "lab;value;U (coverage factor 2)\nA;2;0.2",
        "lab;value / V;u (% rel.)\nA;2;5",
        "lab;value / V;u (±mV)\nA;2;100",
        "lab;value (k=2)\nA;2.0 (±0.2)",
        "lab;value\nA;0.20E+1(1)",
        'lab;value;u\nA;="2";0.1',
        '"lab,value,u"\n"A,2,0.1"',
        ";A\nvalue;2\nU;0.2\nk;2",
        "Laboratory Measured value Expanded uncertainty Coverage factor\nA 2 0.2 2",
    ],
)
def test_one_result_is_read_from_each(table):
    assert read(table, "lab", "value", "u") == ["A | 2 | 0.1"]


def test_a_numbered_laboratory_stays_whole_between_single_spaces():
    assert read("lab value u\nLab 1 2 0.1", "lab", "value") == ["Lab 1 | 2"]


@pytest.mark.parametrize("header", ["x_A;u_A;x_B;u_B", "A x;A u;B x;B u", "value (A);u (A);value (B);u (B)"])
def test_a_letter_beside_others_names_a_laboratory_and_is_no_unit(header):
    assert read(f"point;{header}\nP;1;0.1;2;0.2", "lab", "value", "u", "unit") == ["A | 1 | 0.1 | ", "B | 2 | 0.2 | "]


@pytest.mark.parametrize(
    "table",
    [
        "lab;point;value;u\nA;P;1;1\n;Q;2;1\nB;P;not measured;\n;Q;3;1",
        "point;lab;value;u\nP;A;1;1\n;B;not measured;\nQ;A;2;1\n;B;3;1",
    ],
)
def test_a_name_written_once_holds_for_the_rows_below_it(table):
    assert read(table, "lab", "point", "value") == ["A | P | 1", "A | Q | 2", "B | Q | 3"]
    assert "read as the name above" in warnings(table)


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("2024-03-14 to 2024-03-18", "2024-03-16"),
        ("2024-03-14/2024-03-18", "2024-03-16"),
        ("14.–18.03.2024", "2024-03-16"),
        ("March 14-18, 2024", "2024-03-16"),
        ("del 14 al 18 de marzo de 2024", "2024-03-16"),
        ("28 Feb – 3 Mar 2024", "2024-03-01"),
        ("01/02/2024 - 15/02/2024", "2024-02-08"),
        ("Dec 2023 - Feb 2024", "2024-01"),
        ("jueves, 14 de marzo de 2024", "2024-03-14"),
    ],
)
def test_a_period_counts_as_its_middle(text, day):
    assert read(f"lab;value;u;date\nA;1;1;{text}", "date") == [day]


@pytest.mark.parametrize("text", ["18-14 March 2024", "Dec-Feb 2024", "03/04-2024", "01/02/2024 - 05/02/2024"])
def test_a_period_that_runs_backwards_or_has_two_readings_is_refused(text):
    assert "row 2, column date (A)" in refusal(f"lab;value;u;date\nA;1;1;{text}")


def test_bars_given_for_kilopascals_are_warned_of():
    points = [Point(name="P", unit="kPa", nominal=parse_number("200"))]
    assert "as if it were in another unit" in warnings("lab;point;value;u\nA;P;2.0001;0.001", points=points)
