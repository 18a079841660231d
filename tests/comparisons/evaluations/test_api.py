import math

import pytest

from comparisons import audit
from comparisons.jobs import running
from comparisons.models import Evaluation, Job
from evaluation import evaluate
from evaluation.result import read_result
from tests.cast import run_jobs
from tests.comparisons.evaluations.helpers import API, disclose


def start(person, **options):
    return person.api.post(API, options, content_type="application/json")


def test_an_empty_post_runs_the_plan_and_gives_the_closed_form_weighted_mean(cast):
    cast.everyone_reports()
    started = start(cast.pilot)
    assert (started.status_code, started.json()["state"]) == (202, "queued")
    assert cast.pilot.api.get(started["Location"]).json()["result"] is None
    run_jobs()
    done = cast.pilot.api.get(started["Location"]).json()
    point = done["result"]["points"][0]
    assert (done["state"], done["result"]["format"]) == ("done", "kcpilot.evaluation/1")
    assert point["reference"]["value"] == pytest.approx((1.000 + 1.001 + 0.998) / 3, rel=1e-12)
    assert point["reference"]["u"] == pytest.approx(0.002 / math.sqrt(3))
    assert [pair["U"] for pair in point["pairs"]] == pytest.approx([0.004 * math.sqrt(2)] * 3)


def test_the_stored_input_and_plan_give_the_stored_result_again(cast, evaluation):
    served = read_result(cast.pilot.api.get(f"{API}{evaluation.pk}/").json()["result"])
    assert served == evaluation.result == evaluate(evaluation.measurements, evaluation.plan)
    assert "numpy" in served.software


def test_a_result_that_arrives_while_the_job_waits_is_not_in_it(cast):
    cast.pilot.report("1.000", "10.000")
    cast.a.report("1.001", "10.002")
    location = start(cast.pilot)["Location"]
    cast.b.report("0.998", "9.999")
    run_jobs()
    point = cast.pilot.api.get(location).json()["result"]["points"][0]
    assert {each["lab"] for each in point["doe"]} == {"PILOT", "LAB-A"}


def test_options_that_differ_from_the_plan_make_a_trial_and_leave_the_plan_alone(cast):
    cast.everyone_reports()
    assert start(cast.pilot, method="weighted-mean").json()["is_trial"] is False
    trial = start(cast.pilot, method="median-mc", trials=2000, seed=0)
    run_jobs()
    result = cast.pilot.api.get(trial["Location"]).json()["result"]
    assert trial.json()["is_trial"] is True
    assert (result["seed"], result["points"][0]["reference"]["trials"]) == (0, 2000)
    assert cast.comparison.plans.count() == 1
    assert [each["number"] for each in cast.pilot.api.get(API).json()["results"]] == [2, 1]


@pytest.mark.parametrize("options", [{"trials": 10**12}, {"seed": -1}, {"method": "mode"}, {"trails": 1000}])
def test_bad_options_are_refused_before_anything_is_queued(cast, options):
    cast.everyone_reports()
    assert start(cast.pilot, **options).status_code == 400
    assert not Job.objects.exists()


def test_a_cancelled_evaluation_is_never_computed(cast):
    cast.everyone_reports()
    location = start(cast.pilot)["Location"]
    assert cast.pilot.api.post(f"{location}cancel/").json()["state"] == "cancelled"
    running.run(Job.objects.get().pk)
    assert cast.pilot.api.get(location).json()["result"] is None
    assert "cancelled evaluation 1" in audit.sentence(cast.comparison.audit_entries.last().content)


def test_a_finished_evaluation_cannot_be_cancelled(cast, evaluation):
    assert cast.pilot.api.post(f"{API}{evaluation.pk}/cancel/").status_code == 409


def test_before_a_draft_only_a_pilot_who_sees_values_finds_evaluations(cast, evaluation):
    blind = cast.join("co-pilot", "CO", "co-pilot")
    for person in (cast.a, cast.reviewer, cast.outsider, cast.administrator, blind):
        for path in (API, f"{API}{evaluation.pk}/", f"{API}{evaluation.pk}/points/1/results.csv"):
            assert person.api.get(path).status_code == 404
        assert start(person).status_code == 404


def test_after_a_draft_a_participant_finds_only_the_disclosed_evaluation(cast, evaluation):
    disclose(evaluation)
    later = cast.evaluate()
    assert [each["id"] for each in cast.a.api.get(API).json()["results"]] == [evaluation.pk]
    assert cast.a.api.get(f"{API}{later.pk}/").status_code == 404
    assert cast.a.api.post(f"{API}{evaluation.pk}/cancel/").status_code == 404
    assert start(cast.a).status_code == 404
    assert cast.reviewer.api.get(API).status_code == 404
    disclose(evaluation, Evaluation.Readers.REVIEWERS)
    assert cast.reviewer.api.get(f"{API}{evaluation.pk}/").status_code == 200


def test_graphs_and_tables_are_where_the_list_of_files_says(cast, evaluation):
    folders = {
        each["title"]: each["path"] for each in cast.pilot.api.get(f"{API}{evaluation.pk}/files/").json()["results"]
    }
    get = cast.pilot.api.get
    assert b"<svg" in get(f"{folders['10 V']}equivalence.svg").content
    assert get(f"{folders['10 V']}equivalence.png").content.startswith(b"\x89PNG")
    assert get(f"{folders['All points']}en-map.pdf").content.startswith(b"%PDF")
    # d = 10.020 − 10.00633, U = 2 × 0.002 × √(2/3)
    assert "10 V,0.0137,0.0033,4.18" in get(f"{folders['LAB-A']}deviations.csv").text
    for missing in ("drift.csv", "pairs.svg", "results.exe"):
        assert get(folders["10 V"] + missing).status_code == 404
