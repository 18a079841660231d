"""Oracle: u = U/k and u = u_rel × |value|, worked by hand."""

import pytest

from evaluation.readers import Choices
from tests.evaluation.readers.making import read, refusal, warnings


@pytest.mark.parametrize(
    ("headers", "cells", "u"),
    [
        ("Std. unc.", "0.1", "0.1"),
        ("uc", "± 0.1", "0.1"),
        ("u / µT", "100", "0.1"),
        ("u_µT", "100", "0.1"),
        ("u", "100 µT", "0.1"),
        ("u", "5 %", "0.1"),
        ("u (k=2)", "0.2", "0.1"),
        ("U;K", "0.25;2,5", "0.1"),
        ("U (k=2, 95 %) / %", "10", "0.1"),
        ("Uncertainty (2σ)", "0.2", "0.1"),
        ("u(x)/x", "0.05", "0.1"),
        ("%u", "5", "0.1"),
        ("u (% of value)", "5", "0.1"),
        ("u in parts in 10⁶", "5", "0.00001"),
        ("u (parts per million)", "5", "0.00001"),
        ("Uncertainty (relative, k=2, ppm)", "10", "0.00001"),
        ("Uncertainty (expanded, µT);k", "200;2", "0.1"),
        ("Fractional uncertainty (k=1)", "0.05", "0.1"),
        ("Standard uncertainty of the field", "0.1", "0.1"),
        ("u_rel × 10^6", "5", "0.00001"),
        ("10⁶ u_rel", "5", "0.00001"),
        ("Relative uncertainty (k=1) ×10⁻⁶", "5", "0.00001"),
        ("u_rel / (µT/T)", "5", "0.00001"),
        ("u × 10⁻³ (mT)", "100", "0.1"),
        ("u (10⁻³) (mT)", "100", "0.1"),
        ("u / mT", "8 × 10⁻⁶", "0.000008"),
        ("Standard uncertainty;k", "0.1;2", "0.1"),
        ("u;U;k", ";0.2;2", "0.1"),
        ("u;U;k", "0.12;0.25;2", "0.12"),
        ("Type A uncertainty;Type B uncertainty;Combined standard uncertainty", "3;4;5", "5"),
        (";U (k=2)", "±;0.2", "0.1"),
    ],
)
def test_an_uncertainty_becomes_absolute_and_standard(headers, cells, u):
    assert read(f"lab;value / mT;{headers}\nA;-2;{cells}", "u") == [u]


@pytest.mark.parametrize(
    ("header", "cell", "reading"),
    [
        ("value", "2.024 113(8)", "2.024113 | 0.000008"),
        ("value", "2.50(1.25)e-3", "0.0025 | 0.00125"),
        ("value (k=2)", "2.50(12)", "2.5 | 0.06"),
        ("value ± u", "2.5 ± 0.1", "2.5 | 0.1"),
        ("value", "2.5 +/- 0.2 (k = 2)", "2.5 | 0.1"),
        ("value (k=2)", "(2.5 ± 0.2)×10⁻³ mT", "0.0025 | 0.0001"),
        ("value (k=2)", "2.5 mT ± 2 %", "2.5 | 0.025"),
    ],
)
def test_a_value_may_carry_its_uncertainty(header, cell, reading):
    assert read(f"lab;{header}\nA;{cell}", "value", "u") == [reading]


@pytest.mark.parametrize(
    "table",
    [
        "lab;value;uncertainty\nA;2;0.2",
        "LAB;VALUE;U\nA;2;0.2",
        "lab;value;U (95 %)\nA;2;0.2",
        "lab;value;U;k\nA;2;0.2;",
        "lab;value;u;k\nA;2;0.2;2",
        "lab;value;Standard uncertainty (k=2)\nA;2;0.2",
        "lab;value\nA;2 ± 0.2",
        "lab;value;U\nA;2;0.2\nAll have k = 2, except those of A",
    ],
)
def test_standard_or_expanded_is_asked_and_k_answers(table):
    assert "standard or expanded? Give --k" in refusal(table)
    assert read(table, "u", choices=Choices.from_options(k=2)) == ["0.1"]
    assert read(table, "u", choices=Choices.from_options(k=1)) == ["0.2"]


def test_a_symbol_that_is_also_a_unit_names_the_value():
    assert read("lab;m / g;u(m)\nA;2;0.1", "u", "unit") == ["0.1 | g"]
    assert read("lab;m / g;u(m)/m\nA;2;0.1", "u", "unit") == ["0.2 | g"]


def test_a_chosen_k_does_not_override_what_the_file_says():
    table = "lab;value;u;U;k\nA;2;0.1;;\nB;2;;0.3;3"
    assert read(table, "u", choices=Choices.from_options(k=2)) == ["0.1", "0.1"]


def test_a_line_above_the_table_may_state_k_the_unit_and_the_laboratory():
    assert read("Laboratory: A\nUnit: mT\nk = 2\nvalue;U\n2;0.2", "lab", "u", "unit") == ["A | 0.1 | mT"]


def test_a_note_that_contradicts_a_standard_uncertainty_is_pointed_out():
    assert "k = 2" in warnings("lab;value;u\nA;2;0.2\nUncertainties are given for k = 2")


@pytest.mark.parametrize(
    ("headers", "cells", "cause"),
    [
        ("u", "2;0", "must be positive"),
        ("u", "2;-1", "must be positive"),
        ("u", "2;", "no uncertainty"),
        ("u", ";1", "no value"),
        ("U;k", "2;1;95", "not plausible"),
        ("u_rel", "0;0.1", "value of zero"),
        ("u_rel / mT", "2;0.1", "has no unit"),
        ("u_rel / 10^-6", "2;4×10⁻⁶", "repeats the header"),
        ("u × 10^6", "2;4", "not a unit"),
        ("u;u_rel", "100;1;0.5", "Keep one"),
        ("u;u", "2;1;1", "Several columns"),
        ("Standard uncertainty of B, relative", "2;1", "not understood"),
        ("u (per thousand)", "2;1", "not understood"),
        ("k", "2.5 ± 0.1×10⁻³;2", "Use brackets"),
    ],
)
def test_an_unusable_uncertainty_is_refused(headers, cells, cause):
    assert cause in refusal(f"lab;value / mT;{headers}\nA;{cells}")


def test_percent_beside_a_pure_number_is_asked_unless_the_units_settle_it():
    assert read("lab;value / %;u / %\nA;50;1", "u") == ["1"]
    assert read("lab;value / (mg/kg);u / %\nA;50;1", "u") == ["0.5"]
    table = "lab;value;u / %;unit\nA;0.5;1;1"
    assert "relative to the value, or absolute" in refusal(table)
    assert read(table, "u", choices=Choices(columns={"C": "u_rel"})) == ["0.005"]
    assert read(table, "u", choices=Choices(columns={"C": "u"})) == ["0.01"]
