"""Oracle: the published reports, as cited in published/README.md."""

import json
import random
from functools import cache

import msgspec
import pytest
from msgspec.structs import replace

from evaluation import InputError, evaluate, read_folder
from evaluation.describe import describe_plan, describe_point
from evaluation.folder import read_files
from evaluation.hashing import hash_json
from evaluation.plan import plan_with
from evaluation.result import read_point_result, read_result, result_data
from kcpilot.paths import EXAMPLES
from tests.evaluation.cases import finding
from tests.evaluation.figures import disagreements, published

NAMES = ["euramet-m-p-s9", "sim-m-m-s9", "sim-m-d-s6", "ccem-m-k1", "ccem-m-k1-ac", "sim-m-d-k4-link"]


@cache
def result_of(name):
    folder = read_folder(EXAMPLES / name)
    return evaluate(folder.measurements, folder.plan)


def test_there_are_3019_figures():
    assert sum(len(published(name)) for name in NAMES) == 3019


@pytest.mark.parametrize("name", NAMES)
def test_every_published_figure_comes_out_of_the_plan(name):
    assert disagreements(name, result_data(result_of(name))) == []


def test_the_comparison_notices_a_wrong_plan():
    folder = read_folder(EXAMPLES / "sim-m-m-s9")
    result = evaluate(folder.measurements, plan_with(folder.plan, {"stability.source": "none"}))
    assert len(disagreements("sim-m-m-s9", result_data(result))) > 100


@pytest.mark.parametrize("name", NAMES)
def test_a_result_survives_being_stored_whole_or_point_by_point(name):
    result = result_of(name)
    data = json.loads(json.dumps(result_data(result), allow_nan=False))
    assert read_result(data) == result
    assert read_point_result(data["points"][0]) == result.points[0]
    assert hash_json(read_result(data)) == hash_json(result)


@pytest.mark.parametrize("name", NAMES)
def test_the_order_of_the_rows_changes_no_byte(name):
    folder = read_folder(EXAMPLES / name)
    plan = plan_with(folder.plan, {"monte_carlo.trials": 1000})
    rows = list(folder.measurements.results)
    random.Random(1).shuffle(rows)
    shuffled = replace(folder.measurements, results=tuple(rows))
    assert msgspec.json.encode(evaluate(shuffled, plan)) == msgspec.json.encode(evaluate(folder.measurements, plan))


@pytest.mark.parametrize("name", NAMES[:-1])
def test_a_comparison_evaluates_at_every_stage_of_its_circulation(name):
    folder = read_folder(EXAMPLES / name)
    plan = plan_with(folder.plan, {"monte_carlo.trials": 200})
    visits = list(dict.fromkeys((row.date, row.lab) for row in folder.measurements.results))
    for count in (0, 1, 2, len(visits) - 2):
        rows = tuple(row for row in folder.measurements.results if (row.date, row.lab) in sorted(visits)[:count])
        result = evaluate(replace(folder.measurements, results=rows), plan)
        assert read_result(result_data(result)) == result
        assert describe_plan(plan, result)
        assert all(point.findings for point in result.points if len(point.entries) < 2)


@pytest.mark.parametrize("name", NAMES)
def test_every_example_is_cited_and_described(name):
    setting, result = read_folder(EXAMPLES / name).setting, result_of(name)
    assert setting.citation
    assert setting.notes.startswith("Differences from")
    assert {"reference", "link"} & {each.topic for each in describe_point(result, result.points[0])}


def test_the_printed_impossible_covariances_are_refused():
    files = {path.name: path.read_bytes() for path in (EXAMPLES / "sim-m-m-s9").iterdir()}
    folder = read_files(files | {"covariances.csv": files["covariances-impossible.csv"]})
    with pytest.raises(InputError) as caught:
        evaluate(folder.measurements, folder.plan)
    assert str(caught.value).splitlines() == [
        "point susceptibility 1 kg knob: covariance of INDECOPI and LATU implies a correlation of 1.6",
        "point susceptibility 1 kg knob: covariance of LACOMET and LATU implies a correlation of 1.1",
    ]


def test_a_reference_value_that_is_kept_against_the_test_has_a_finding():
    kept = finding(result_of("sim-m-m-s9").point("polarization 2 g"), "inconsistent")
    assert kept.weight == "serious"
    assert "p = 0.049" in kept.message


def test_a_result_for_information_has_no_pairs():
    (point,) = result_of("ccem-m-k1").points
    assert "CENAM at PTB" in {each.lab for each in point.doe}
    assert "CENAM at PTB" not in {lab for each in point.pairs for lab in (each.lab, each.other)}


def test_only_the_twelve_points_of_loop_a_are_reported():
    result = result_of("sim-m-d-s6")
    assert len(result.points) == 12
    assert [each.loop for each in result.points[0].references] == ["A", "B"]
