"""A plot must show the interval that its table gives, also where the draws have a lopsided one of their own."""

import pytest
from pytest import approx

from evaluation.compare import compare_methods
from evaluation.rounding import format_uncertainty
from reports.document.catalogue import METHOD_FIGURES, POINT_FIGURES, POINT_TABLES
from reports.document.render.html import render_table
from tests.evaluation.estimators.evaluating import ROWS, measurements_of, plan_of, point_of


def marks_of(figure):
    return sorted((mark for series in figure.drawing.series for mark in series.marks), key=lambda mark: mark.x)


@pytest.mark.parametrize("method", ["median-mc", "dl-bootstrap", "linear-pool", "bayes-laplace"])
def test_the_graph_of_equivalence_and_its_table_show_the_same_intervals(method):
    point = point_of(method)
    marks = marks_of(POINT_FIGURES["equivalence"](point))
    table = render_table(POINT_TABLES["equivalence"](point))
    assert [(mark.y, mark.U) for mark in marks] == [(each.d, each.U) for each in point.doe]
    assert all(format_uncertainty(mark.U) in table for mark in marks)


def test_the_plot_of_the_methods_shows_twice_the_standard_uncertainties_of_their_table():
    (point,) = compare_methods(measurements_of(ROWS), plan_of("cox")).points
    assert [mark.U for mark in marks_of(METHOD_FIGURES["methods"](point))] == approx(
        [2 * each.u for each in point.methods]
    )
