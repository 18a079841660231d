import pytest

from tests.cast import run_jobs
from tests.comparisons.evaluations.helpers import TAB, words

LEAVE_OUT = {"lab": "LAB-A", "reason": "Its standard was out of calibration."}


def test_a_point_shows_its_reference_value_test_and_neighbour(cast, evaluation):
    shown = words(cast.pilot.client.get(f"{TAB}1/points/1/"))
    # The mean of three, U = 2 × 0.002/√3, and χ² = Σ(x − mean)²/u²
    assert "(0.9997 ± 0.0023) V with U (k = 2)" in shown
    assert "χ² = 1.17 with 2 degrees of freedom" in shown
    assert "10 V →" in shown
    assert cast.pilot.client.get(f"{TAB}1/points/3/").status_code == 404


def test_leaving_out_needs_a_reason(cast, evaluation):
    page = cast.pilot.client.post(f"{TAB}1/points/2/leave-out/", LEAVE_OUT | {"reason": " "})
    assert list(page.context["form"].errors) == ["reason"]
    assert cast.comparison.plans.count() == cast.comparison.evaluations.count() == 1


def test_leaving_out_changes_the_plan_and_evaluates_once_however_often_it_is_clicked(cast, evaluation):
    for _ in range(2):
        assert cast.pilot.client.post(f"{TAB}1/points/2/leave-out/", LEAVE_OUT).url == f"{TAB}2/points/2/"
    assert "waiting for a worker" in words(cast.pilot.client.get(f"{TAB}2/points/2/"))
    run_jobs()
    first, second = cast.comparison.evaluations.get(number=2).result.points
    assert first.reference == evaluation.result.points[0].reference
    assert second.reference.value == pytest.approx((10.000 + 9.999) / 2, rel=1e-12)
    assert cast.comparison.plans.latest().reason == LEAVE_OUT["reason"]
    assert "(4.18)*" in words(cast.pilot.client.get(TAB))
    difference = words(cast.pilot.client.get(f"{TAB}2/difference/1/"))
    assert LEAVE_OUT["reason"] in difference
    assert "LAB-B" in difference.partition("Who gained or lost")[2].partition("The plan")[0]


def test_putting_back_restores_the_reference_value(cast, evaluation):
    cast.pilot.client.post(f"{TAB}1/points/2/leave-out/", LEAVE_OUT | {"everywhere": "on"})
    run_jobs()
    assert "put-back/?lab=LAB-A&amp;everywhere" in cast.pilot.client.get(f"{TAB}2/points/1/").text
    cast.pilot.client.post(f"{TAB}2/points/1/put-back/?lab=LAB-A&everywhere", {"reason": "It was in calibration."})
    run_jobs()
    assert cast.comparison.evaluations.get(number=3).result.points == evaluation.result.points
