from decimal import Decimal

import pytest

from evaluation.inputs import Point
from evaluation.readers import Choices
from evaluation.readers.formats.d_si import plain_unit
from tests.evaluation.readers.making import read, refusal

EXPANDED = "<expandedMU><valueExpandedMU>0.4</valueExpandedMU><coverageFactor>2</coverageFactor></expandedMU>"
STANDARD = "<standardMU><valueStandardMU>0.3</valueStandardMU></standardMU>"
STANDARD_LIST = "<standardMUXMLList><valueStandardMUXMLList>1 2</valueStandardMUXMLList></standardMUXMLList>"


def certificate(data):
    results = f"<measurementResult><results><result><data>{data}</data></result></results></measurementResult>"
    root = "digitalCalibrationCertificate"
    return f"<{root}><measurementResults>{results}</measurementResults></{root}>"


def quantity(name, content):
    return f"<quantity><name><content>{name}</content></name>{content}</quantity>"


def real(value, unit, uncertainty=""):
    spread = f"<measurementUncertaintyUnivariate>{uncertainty}</measurementUncertaintyUnivariate>"
    return f"<real><value>{value}</value><unit>{unit}</unit>{spread}</real>"


def series(values, unit, uncertainty=""):
    lists = f"<valueXMLList>{values}</valueXMLList><unitXMLList>{unit}</unitXMLList>"
    return f"<realListXMLList>{lists}{uncertainty}</realListXMLList>"


@pytest.mark.parametrize(
    ("d_si", "plain"),
    [
        (r"\kilo\ohm", "kΩ"),
        (r"\centi\metre\tothe{3}", "cm^3"),
        (r"\kilogram\per\metre\tothe{3}", "kg m^-3"),
        (r"\one", "1"),
        ("gram", "gram"),
    ],
)
def test_d_si_units_become_plain_ones(d_si, plain):
    assert plain_unit(d_si) == plain


def test_the_member_of_a_hybrid_that_has_the_uncertainty_is_read():
    hybrid = "<hybrid>" + real(0.002, r"\kilogram") + real(2, "gram", EXPANDED) + "</hybrid>"
    aside = f"<measurementMetaData>{quantity('Limit', real(9, 'gram', STANDARD))}</measurementMetaData>"
    text = certificate(quantity("Mass", hybrid + aside))
    assert read(text, "point", "value", "u", "unit") == ["1 | 2 | 0.2 | gram"]


def test_the_sender_picks_among_quantities_that_have_an_uncertainty():
    text = certificate(quantity("Mass", real(2, "gram", EXPANDED)) + quantity("Volume", real(5, r"\litre", STANDARD)))
    assert "--quantity: 1 for Mass; 2 for Volume" in refusal(text)
    assert read(text, "value", "u", choices=Choices(quantity="2")) == ["5 | 0.3"]


def test_reference_values_find_the_protocols_points_in_any_order():
    reference = quantity("Reference value", series("373.121 306.248", r"\kelvin"))
    errors = quantity("Measurement error", series("72 89", r"\milli\kelvin", STANDARD_LIST))
    points = [Point(name=f"{each} °C", unit="°C", nominal=Decimal(each)) for each in (33, 100)]
    text = certificate(f"<list><list>{reference}{errors}</list></list>")
    assert read(text, "point", "actual", "value", "u", points=points, lab="A") == [
        "100 °C | 99.971 | 0.072 | 0.001",
        "33 °C | 33.098 | 0.089 | 0.002",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (certificate(quantity("Mass", real(2, "gram"))), "no result with an uncertainty"),
        (certificate(quantity("Mass", series("1 2 3", "gram", STANDARD_LIST))), "3 values, but a list of 2"),
        ("<html></html>", "not a Digital Calibration Certificate"),
        ("lablabels=A, B\nmean=1,5, 2,5\nse=1, 1", "lists 2 entries but “mean=” lists 4"),
    ],
)
def test_an_unusable_certificate_or_consensus_builder_file_is_refused(text, cause):
    assert cause in refusal(text)


def test_a_leading_minus_leaves_a_consensus_builder_label_out_of_the_reference_value():
    text = "NICOB version=1.4\nlablabels=NA, -B\nmean=1.234, 2\nse=0.1, 0.2\ndf=4, Inf\nunits=mT"
    assert read(text, "lab", "value", "dof", "in_reference") == ["NA | 1.234 | 4 | True", "B | 2 | None | False"]
