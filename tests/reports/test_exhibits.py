import html
import re
from decimal import Decimal
from urllib.parse import urljoin

import pytest

from comparisons import access
from comparisons.actions.evaluations import start_evaluation
from comparisons.actions.importing import import_folder
from comparisons.actions.plans import change_plan
from comparisons.actions.submissions import submit
from evaluation import evaluate
from evaluation.folder import read_folder
from evaluation.inputs import ReportedResult
from evaluation.plan import read_plan
from kcpilot import paths
from tests.cast import PLAN, run_jobs


def with_working_downloads(client, path):
    page = client.get(path)
    assert page.status_code == 200
    for address in set(re.findall(r'"(/c/[^"]+\.(?:svg|csv))"', page.text)):
        assert client.get(urljoin(path, html.unescape(address))).status_code == 200, address
    return page.text


@pytest.mark.parametrize(
    ("name", "working"),
    [
        ("sim-m-m-s9", ["runs.csv", "run-agreement.csv", "stability.svg", "correlations.svg", "pairs.csv"]),
        ("sim-m-d-s6", ["joins.csv", "/curves/"]),
        ("ccem-m-k1", ["links.csv"]),
        ("sim-m-d-k4-link", ["/curves/"]),
    ],
)
def test_an_example_has_its_folders_numbers_on_the_site_and_shows_its_working(cast, name, working):
    folder = read_folder(paths.EXAMPLES / name)
    comparison = import_folder(actor=cast.pilot.user, folder=folder, slug=name)
    start_evaluation(actor=access.seat(cast.pilot.user, name))
    run_jobs()
    evaluation = comparison.evaluations.get()
    expected = evaluate(folder.measurements, folder.plan)
    assert [(each.doe, each.pairs) for each in evaluation.result.points] == [
        (each.doe, each.pairs) for each in expected.points
    ]
    root = evaluation.get_absolute_url()
    pages = ["", "points/1/", *(["curves/1/"] if expected.fits else [])]
    point = [with_working_downloads(cast.pilot.client, root + path) for path in pages][1]
    assert [part for part in working if part not in point] == []


def test_drift_is_plotted_and_tabled(cast):
    for person, run, date, value in [
        (cast.pilot, "1", "2026-01-01", "1.000"),
        (cast.pilot, "2", "2026-07-02", "1.010"),
        (cast.a, "", "2026-03-01", "1.003"),
    ]:
        own = person.laboratory
        row = ReportedResult(lab=own.acronym, point="1 V", value=Decimal(value), u=Decimal("0.002"), run=run, date=date)
        submit(actor=person.seat, laboratory=own, results=[row])
    change_plan(actor=cast.pilot.seat, plan=read_plan(PLAN | {"drift": {"correct": "always"}}), reason="It drifts.")
    point = f"{cast.evaluate().get_absolute_url()}points/1/"
    assert "stability.svg" in with_working_downloads(cast.pilot.client, point)
    # 0.010 V in 182 days, with u = 0.002 V × √2 in the same time
    assert "0.0201,0.0057" in cast.pilot.client.get(f"{point}drift.csv").text
