from decimal import Decimal

import pytest

from evaluation.errors import InputError
from evaluation.readers import Choices, parse_date, parse_number
from tests.evaluation.readers.making import read, refusal


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("−1,5", "-1.5"),
        ("1\u202f234\u202f567,891\u202f2", "1234567.8912"),
        ("1'234.50", "1234.50"),
        ("1.234.567,8", "1234567.8"),
        ("1,234,567", "1234567"),
        ("0,234", "0.234"),
        ("1,234e-3", "0.001234"),
        ("1.2×10⁻³", "0.0012"),
        ("1.2 x 10-3", "0.0012"),
        ("10^-6", "0.000001"),
        ("１２．５", "12.5"),
        (".5", "0.5"),
        ("429 228 004 229 873.012 345", "429228004229873.012345"),
    ],
)
def test_a_number_keeps_every_digit(text, number):
    assert parse_number(text).as_tuple() == Decimal(number).as_tuple()


@pytest.mark.parametrize(
    "text", ["", "1,234", "1 2", "1.2.3", "12,34.5", "2.5¹", "1×103", "NaN", "inf", "1e999", "(1.5)", "1_000", "<0.1"]
)
def test_what_is_not_plainly_one_number_is_refused_with_its_place(text):
    with pytest.raises(InputError, match=r"^cell B2: "):
        parse_number(text, place="cell B2")


@pytest.mark.parametrize(
    ("first", "second", "values"),
    [
        ("2,5", "2.6", ["2.5", "2.6"]),
        ("1,234", "2,5", ["1.234", "2.5"]),
        ("1,234", "1,235.5", ["1234", "1235.5"]),
        ("1.234", "1.235,5", ["1234", "1235.5"]),
        ("1.234", "1.235", ["1.234", "1.235"]),
    ],
)
def test_numbers_with_one_reading_settle_those_with_two(first, second, values):
    assert read(f"lab;value;u\nA;{first};1\nB;{second};1", "value") == values


@pytest.mark.parametrize(("first", "second"), [("1,234", "1.2"), ("1,234", "1,235"), ("1.234", "2,5")])
def test_a_decimal_sign_that_nothing_settles_is_asked(first, second):
    assert "could be 1.234 or 1234" in refusal(f"lab;value;u\nA;{first};1\nB;{second};1")


def test_choosing_the_comma_does_not_turn_decimal_points_into_thousands():
    table = "lab;value;u\nA;1,234;0.002\nB;1.236;0.002"
    assert read(table, "value", choices=Choices(decimal_sign=",")) == ["1.234", "1.236"]
    assert read(table, "value", choices=Choices(decimal_sign=".")) == ["1234", "1.236"]


@pytest.mark.parametrize(
    "text",
    [
        *("2011-07-08", "2011/7/8", "20110708", "08.07.2011", "8.7.11", "2011-07-08T23:30:00+05:30", "40732"),
        *("8 Jul 2011", "July 8th, 2011", "08-Jul-11", "8 de julio de 2011", "8 juil. 2011", "8. Juli 2011"),
    ],
)
def test_a_day_is_read_in_the_usual_spellings(text):
    assert parse_date(text) == "2011-07-08"


@pytest.mark.parametrize("text", ["2011-08", "08/2011", "Aug-11", "août 2011", "agosto de 2011"])
def test_a_month_alone_stays_a_month(text):
    assert parse_date(text) == "2011-08"


@pytest.mark.parametrize("text", ["2011-02-30", "13/13/2011", "8 jui 2011", "soon", "01/02/2024"])
def test_an_impossible_or_ambiguous_date_is_refused(text):
    with pytest.raises(InputError):
        parse_date(text)


def test_one_date_shows_the_order_of_all_or_else_it_is_asked():
    table = "lab,value,u,date\nA,1,1,01/02/2024\n"
    assert read(table + "B,1,1,13/02/2024", "date") == ["2024-02-01", "2024-02-13"]
    assert read(table + "B,1,1,02/13/2024", "date") == ["2024-01-02", "2024-02-13"]
    assert "--date-order" in refusal(table)
    assert read(table, "date", choices=Choices(date_order="month")) == ["2024-01-02"]
