"""Oracle: the definitions of the units in the SI Brochure."""

from decimal import Decimal

import pytest

from evaluation import unit_symbols
from evaluation.errors import InputError
from evaluation.units import check_unit, convert, convertible


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("mPa", "MPa", "1e-9"),
        ("μT", "uT", "1"),
        ("mbar", "hPa", "1"),
        ("g/cm³", "kg m^-3", "1000"),
        ("kg/m3", "g/L", "1"),
        ("W/(m·K)", "mW m⁻¹ K⁻¹", "1000"),
        ("kNm", "N m", "1000"),
        ("kOhm", "Ω", "1000"),
        ("ppb", "%", "1e-7"),
        ("µV/V", "10⁻⁶", "1"),
        ("10^-3 T", "mT", "1"),
        ("L/min", "m3/h", "0.06"),
        ("°", "arcsec", "3600"),
        ("kBq", "1/s", "1000"),
        ("millimetres", "in", "0.03937007874015748031496062992"),
        ("HRC", "HRC", "1"),
    ],
)
def test_a_conversion_is_exact(source, target, factor):
    assert convert(Decimal(1), source, target) == Decimal(factor)


def test_eighteen_digits_survive_a_conversion():
    assert convert(Decimal("429.228004229873012"), "THz", "Hz") == Decimal("429228004229873.012")


@pytest.mark.parametrize(
    ("source", "target", "value", "difference"),
    [("°C", "K", "273.16", "0.01"), ("°C", "mK", "273160", "10"), ("°C", "°F", "32.018", "0.018")],
)
def test_a_temperature_and_a_difference_convert_differently(source, target, value, difference):
    assert convert(Decimal("0.01"), source, target) == Decimal(value)
    assert convert(Decimal("0.01"), source, target, difference=True) == Decimal(difference)


@pytest.mark.parametrize(
    "pair", ["mA mT", "Hz Bq", "Gy Sv", "Nm nm", "rad/s Hz", "rad 1", "dB 1", "dBm W", "mg/kg µmol/mol", "mt mT"]
)
def test_another_kind_of_quantity_is_never_converted(pair):
    with pytest.raises(InputError):
        convert(Decimal(1), *pair.split())


def test_every_symbol_has_a_definition():
    assert [each for each in unit_symbols.PREFIXED | unit_symbols.UNPREFIXED if convertible(each, "kg")] == [
        "g",
        "t",
        "lb",
    ]


def test_an_unknown_unit_is_pointed_out():
    check_unit("mT/A")
    with pytest.raises(InputError, match="Case matters"):
        check_unit("hpa")
