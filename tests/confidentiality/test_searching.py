"""The search must find what it looks for, or its finding nothing would mean nothing."""

import io

import openpyxl
import pytest

from evaluation.rounding import format_exact, format_uncertainty, format_value
from tests.confidentiality.searching import holds, places_of, unpacked
from tests.confidentiality.story import VALUE, U


@pytest.mark.parametrize(
    "text",
    [
        '{"value":"-9.3718264"}',
        "−9,371 826 4 V",
        "<td>&minus;9.371&#8239;83</td>",
        "9<span>.3718</span>",
        "-9.372",
        "-9371.8 mV",
        "-9.3718264e-3",
        format_exact(VALUE),
        format_value(float(VALUE), float(2 * U)),
    ],
)
def test_a_value_is_found_however_it_is_spelled(text):
    assert holds(text, VALUE)


def test_a_value_is_found_in_a_workbook():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active["B2"] = float(VALUE)
    book.save(content)
    assert places_of(VALUE, dict(unpacked(content.getvalue()))) == ["xl/worksheets/sheet1.xml"]


def test_a_rounded_uncertainty_is_found():
    assert holds(format_uncertainty(float(U)), U)


@pytest.mark.parametrize("text", ["9.4", "19.3718264", "9.3719", "a93718264f", "937"])
def test_other_numbers_are_not_taken_for_it(text):
    assert not holds(text, VALUE)
