"""Small things that a reader would stumble over."""

from datetime import date

import pytest

from comparisons.actions.loops import add_loop, add_visits
from comparisons.circulation.timeline import timeline
from comparisons.circulation.whereabouts import journeys
from comparisons.models import Visit
from comparisons.templatetags.pages import symbols
from reports.document.render.html import render_table
from reports.document.tables import point as tables
from reports.document.text import plain
from reports.figures import overview, point, scales
from reports.figures.model import Axis, Chart, Mark, Series
from reports.figures.render import render
from reports.templatetags.evaluations import unit
from tests.comparisons.evaluations.helpers import words
from tests.reports.records import example, record_of


def test_quantities_are_italic_and_names_are_left_alone():
    assert symbols("U (k = 2), u and E_n") == "<i>U</i> (<i>k</i> = 2), <i>u</i> and <i>E</i><sub>n</sub>"
    assert symbols("LAB-D, UME, LAB_A and <b>") == "LAB-D, UME, LAB_A and &lt;b&gt;"


def test_a_unit_in_a_sentence_reads_as_in_a_table():
    assert unit("kg/m3") == "kg/m³"


def test_only_the_plans_own_page_has_its_formulas(cast):
    pages = {tab: cast.a.client.get(f"/c/test/{tab}/") for tab in ("protocol", "evaluation", "evaluation/plan")}
    assert all("weighted mean" in words(page) for page in pages.values())
    assert [tab for tab, page in pages.items() if "document-formula" in page.text] == ["evaluation/plan"]


def test_the_results_tab_leads_only_to_laboratories_that_one_may_open(cast):
    cast.everyone_reports()
    pages = {each: f"/c/test/evaluation/laboratories/{each.laboratory.pk}/" for each in (cast.a, cast.b)}
    for reader in (cast.pilot, cast.a, cast.reviewer):
        tab = reader.client.get("/c/test/results/").text
        assert [page in tab for page in pages.values()] == [
            reader.client.get(page).status_code == 200 for page in pages.values()
        ]


def test_the_overview_says_when_nobody_has_reported(cast):
    assert "No laboratory has reported" in words(cast.a.client.get("/c/test/"))


def test_a_preview_shows_a_reading_only_where_it_differs_from_the_cell(cast):
    page = cast.a.client.post("/c/test/results/submit/", {"pasted": "point,value,U,k\n1 V,1.001,0.004,2"})
    assert words(page).count("→") == 2
    assert "0.004 → u = 0.002 V" in words(page)


@pytest.mark.parametrize(("holder", "reaches_today"), [("a", True), ("pilot", False)])
def test_the_last_visit_lasts_until_today_unless_the_standard_is_home(cast, holder, reaches_today):
    days = {"planned_arrival": date(2020, 3, 1), "planned_departure": date(2020, 3, 31), "arrived_on": date(2020, 3, 1)}
    loop = add_loop(actor=cast.pilot.seat, name="")
    add_visits(actor=cast.pilot.seat, loop=loop, visits=[Visit(laboratory=getattr(cast, holder).laboratory, **days)])
    drawn = timeline(journeys([cast.comparison])[cast.comparison.pk][0], today=date(2020, 3, 31), is_running=True)
    planned, actual = drawn.rows[0].marks
    assert (actual.width == planned.width) is reaches_today


def test_the_matrix_of_pairs_groups_its_columns_by_laboratory():
    shown = record_of().result.points[0]
    assert render_table(tables.pairs(shown)).count('<colgroup span="3">') == len(shown.entries)


def test_own_u_is_explained_where_it_is_shown():
    for record, is_shown in ((example("sim-m-m-s9"), True), (record_of(), False)):
        table = tables.results(record.result.points[0])
        assert any("Own u" in plain(column.heading) for column in table.columns) is is_shown
        assert any("Own u" in plain(note) for note in table.notes) is is_shown


def test_a_correlation_has_none_of_the_colours_of_a_result_that_is_not_equivalent():
    points = example("sim-m-m-s9").result.points
    warning = b'fill="#b4471c"'
    assert warning in render(overview.en_map(points).drawing, "svg")
    assert warning not in render(point.correlations(points[0]).drawing, "svg")


def test_a_chart_chooses_how_long_a_bar_may_be_before_it_leaves_the_scale():
    marks = tuple(Mark(x, 0, U, shown="0") for x, U in enumerate([1, 1, 1, 1, 5]))
    parts = {"x": Axis(), "y": Axis(), "series": (Series(label="", marks=marks),)}
    assert scales.vertical_range(Chart(**parts, far=3))[1] < 5 < scales.vertical_range(Chart(**parts))[1]
