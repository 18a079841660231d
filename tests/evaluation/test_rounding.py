"""Oracle: the SI Brochure's style, and rounding done by hand."""

from decimal import Decimal

import pytest

from evaluation import rounding


def plain(text):
    return text.replace(rounding.GROUP_SPACE, " ")


@pytest.mark.parametrize(
    ("value", "uncertainty", "shown"),
    [
        (2.0241291, 2.33e-5, "2.024 129 ± 0.000 023"),
        (-0.01849, 0.0412, "−0.018 ± 0.041"),
        (1.2345, 0.0996, "1.23 ± 0.10"),
        (0.0125, 0.0125, "0.013 ± 0.013"),
        (-0.0001, 0.5, "0.00 ± 0.50"),
        (74786.3, 289.7, "74 790 ± 290"),
        (1234.5678, 0.0012, "1234.5678 ± 0.0012"),
        (-7.81e-6, 8e-6, "(−7.8 ± 8.0) × 10⁻⁶"),
        (1.234e-18, 5.6e-20, "(1.234 ± 0.056) × 10⁻¹⁸"),
        (1.0000123e12, 4.5e6, "(1 000 012.3 ± 4.5) × 10⁶"),
        (Decimal("1" * 35 + ".25"), 1.0, "11" + " 111" * 11 + ".3 ± 1.0"),
        (-1.8412e-5, None, "−18.4 × 10⁻⁶"),
    ],
)
def test_an_uncertainty_has_two_digits_and_the_value_matches_it(value, uncertainty, shown):
    assert plain(rounding.format_measured(value, uncertainty)) == shown


def test_a_column_can_be_scaled():
    assert plain(rounding.format_value(0.015301, 0.000556, power=-6)) == "15 300"
    assert rounding.format_value(0.0, 8e-6, power=-6) == "0.0"
    assert rounding.format_heading("D_i", "1", -6) == "D_i / 10⁻⁶"
    assert rounding.format_heading("x", "kg/m3") == "x / (kg/m3)"


def test_one_outlier_does_not_decide_the_power_of_ten():
    assert rounding.common_power([2e-6, -8e-6, 0.015], [5e-6, 8e-6, 6e-4]) == -6
    assert rounding.common_power([0.0, None], []) == 0


@pytest.mark.parametrize(("en", "shown"), [(-0.454, "−0.45"), (1.0, "1.00"), (-1.0004, "−1.0004"), (None, "—")])
def test_rounding_never_hides_that_a_result_is_not_equivalent(en, shown):
    assert rounding.format_en(en) == shown


@pytest.mark.parametrize(("p", "shown"), [(0.25, "0.250"), (0.04996, "0.049 96"), (1e-9, "< 0.001")])
def test_rounding_never_hides_that_a_test_failed(p, shown):
    assert plain(rounding.format_p(p)) == shown
