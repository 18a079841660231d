from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from xml.etree import ElementTree

import pytest

from evaluation.compare import compare_methods
from evaluation.inputs import Point
from evaluation.plan import plan_with
from reports.document import catalogue
from reports.document.build import build_document
from reports.document.model import Figure
from reports.document.render.html import render_table
from reports.figures import overview, point, scales
from reports.figures.model import Axis
from reports.figures.render import FORMATS, render
from tests.reports.records import EXAMPLE_NAMES, example, forty_labs, full_record, record_of, row


def labels(figure):
    return [
        "".join(each.itertext()) for each in ElementTree.fromstring(render(figure.drawing, "svg")).findall("{*}text")
    ]


def test_a_mark_and_its_bar_stand_where_the_axis_says():
    # D has d = 0.45 and U = 0.379, in closed form.
    svg = ElementTree.fromstring(render(point.equivalence(record_of().result.points[0]).drawing, "svg"))
    lines = [
        [tuple(map(float, xy.split(","))) for xy in each.get("points").split()] for each in svg.findall("{*}polyline")
    ]
    ticks = [each.text for each in svg.findall("{*}text") if each.get("text-anchor") == "end"]
    heights = {tick: line[0][1] for tick, line in zip(ticks, lines, strict=False)}
    per_volt = (heights["0.5"] - heights["0"]) / 0.5
    bar = max(
        (line for line in lines if line[0][0] == line[1][0] and line[0][1] > line[1][1]), key=lambda line: line[0]
    )
    assert [(y - heights["0"]) / per_volt for _, y in bar] == pytest.approx([0.0705, 0.8295], abs=1e-3)


def test_a_far_outlier_goes_off_scale_with_a_note():
    graph = point.equivalence(example("ccem-m-k1").result.points[0])
    low, high = scales.vertical_range(graph.drawing)
    assert -3000e-6 < low < 1160e-6 < high < 3000e-6
    assert "UME at (15 300 ± 560) × 10⁻⁶" in " ".join(labels(graph)).partition("off the scale")[2]


def test_ordinary_scatter_and_both_results_of_a_bilateral_stay_on_the_scale():
    for record in (record_of(), record_of({"A": ("1", "0.001"), "B": ("900", "50")})):
        assert not [label for label in labels(point.results(record.result.points[0])) if "off the scale" in label]


def test_linked_results_have_a_symbol_of_their_own_and_those_left_out_are_hollow():
    series = point.equivalence(example("ccem-m-k1").result.points[0]).drawing.series
    assert [(each.label, each.symbol, each.hollow) for each in series] == [
        ("This comparison", 0, False),
        ("Not in the reference value", 0, True),
        ("EUROMET.EM.M-K1", 1, False),
    ]


def test_a_relative_graph_has_its_lines_at_the_relative_uncertainty_of_the_reference_value():
    (band,) = point.equivalence(example("ccem-m-k1").result.points[0]).drawing.curves
    assert [mark.U for mark in band.marks] == pytest.approx([2 * 5.75e-6] * 2)


def test_each_of_forty_laboratories_is_named():
    points = forty_labs().result.points
    for figure in (point.equivalence(points[0]), overview.en_map(points)):
        assert {f"LAB-{index:02}" for index in range(40)} <= set(labels(figure))


def test_ticks_keep_eighteen_digits():
    ticks = scales.ticks(Axis(origin=Decimal("429228004229873.012")), (-0.0021, 0.0001), most=3)
    assert [(round(at, 6), label[-7:]) for at, label in ticks] == [
        (-0.002, "873.010"),
        (-0.001, "873.011"),
        (0, "873.012"),
    ]


def test_points_in_different_units_share_an_axis_as_normalised_errors():
    points = record_of(points=[Point(name="a", unit="V"), Point(name="b", unit="A")]).result.points
    (series,) = overview.deviations(points, "D").drawing.series
    assert [(round(mark.y, 2), mark.U) for mark in series.marks] == [(1.19, 1), (1.19, 1)]


def test_threads_get_the_same_bytes():
    drawing = point.results(record_of().result.points[0]).drawing
    with ThreadPoolExecutor(4) as pool:
        found = set(pool.map(lambda kind: (kind, render(drawing, kind)), FORMATS * 4))
    assert found == {(kind, render(drawing, kind)) for kind in FORMATS}


def curves_and_links():
    points = [Point(name=f"{volts} V", unit="V", nominal=Decimal(volts), nominal_unit="V") for volts in (1, 2, 3, 4)]
    errors = {"A": "0.01", "B": "-0.02", "C": "0.03"}
    rows = [row(lab, each.nominal + Decimal(errors[lab]), "0.05", point=each.name) for each in points for lab in errors]
    theirs = [
        {"comparison": "R", "lab": lab, "same_as": same, "point": each.name, "value": each.nominal + 1, "u": "0.1"}
        for each in points
        for lab, same in (("A", "A"), ("Z", ""))
    ]
    deviations = [{"lab": "A", "against": "KCRV", "nominal": each.nominal, "d": "0.01", "u": "0.05"} for each in points]
    return [
        record_of(rows, points=points, plan={"reference": {"method": "curve"}}),
        record_of(rows, points=points, plan={"linked": {"results": theirs, "degree": 1}}),
        record_of(rows, points=points, plan={"linked": {"results": theirs}}),
        record_of([], points=points, plan={"chain": {"target": "KCRV", "deviations": deviations}}),
    ]


def test_everything_in_the_catalogue_is_drawn_for_some_comparison():
    records = [full_record(), *curves_and_links(), *map(example, EXAMPLE_NAMES)]
    results = [record.result for record in records]
    subjects = {
        "POINT": [(result.points[0],) for result in results],
        "OVERVIEW": [(result.points,) for result in results],
        "LAB": [(result.points, result.points[0].entries[0].lab) for result in results],
        "FIT": [(fit,) for result in results for fit in result.fits[-2:]],
        "METHOD": [(each,) for each in (*full_record().method_comparison.points, disputed())],
    }
    for group, arguments in subjects.items():
        for name, make in getattr(catalogue, f"{group}_FIGURES").items():
            drawn = [labels(figure) for figure in (make(*each) for each in arguments) if figure]
            assert drawn, name
            assert all(drawn), name
        for name, make in getattr(catalogue, f"{group}_TABLES").items():
            assert [render_table(table) for table in (make(*each) for each in arguments) if table], name


def test_curves_and_links_are_in_the_report():
    names = {figure.name for record in curves_and_links() for figure in build_document(record).every(Figure)}
    assert {"curve-01-reference", "residuals-01-reference", "curve-01-link", "en-02-link-a"} <= names


def disputed():
    record = record_of()
    return compare_methods(record.measurements, plan_with(record.result.plan, {"monte_carlo.trials": 2000})).points[0]
