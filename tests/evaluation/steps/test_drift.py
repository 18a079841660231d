"""Oracle: the closed form of a weighted straight line, and SciPy's normal distribution."""

from math import sqrt

import pytest
from scipy.stats import norm

from tests.evaluation.cases import close, codes, entry, finding, one_point, pair, refusal, row

# Days 0, 10 and 20: the slope is 0.4 a day, and Σ(t − t̄)² = 200.
PILOT = [
    row("P", 1, 5, run="1", date="2030-01-01"),
    row("P", 5, 5, run="2", date="2030-01-11"),
    row("P", 9, 5, run="3", date="2030-01-21"),
]
OTHERS = [row("A", 3, 1, date="2030-01-03"), row("B", 8, 2, date="2030-01-16")]


@pytest.mark.parametrize("common", [{"common_u": 4}, {"correlation": 0.64}])
def test_only_the_part_that_is_not_common_makes_the_slope_uncertain(common):
    (drift,) = one_point(PILOT + OTHERS, drift={"correct": "always", **common}).drift
    u_slope = 3 / sqrt(200)
    assert (drift.slope, drift.u_slope) == close(0.4 * 365.25, u_slope * 365.25)
    assert drift.p == close(2 * norm.sf(0.4 / u_slope))
    assert drift.date == "2030-01-11"


def test_results_are_moved_to_the_common_date_with_the_covariance_that_makes():
    point = one_point(PILOT + OTHERS, drift={"correct": "always", "common_u": 4})
    variance = 9 / 200
    assert entry(point, "A") == close(3 + 0.4 * 8, sqrt(1 + 64 * variance))
    assert entry(point, "P") == close(5, sqrt(16 + 9 / 3))
    assert pair(point, "A", "B") == close(3 - 8 + 0.4 * 13, sqrt(1 + 4 + 169 * variance))


def test_the_choice_of_the_common_date_changes_no_pair_and_no_test():
    middle, late = (one_point(PILOT + OTHERS, drift={"correct": "always", "date": date}) for date in ("", "2030-03-02"))
    assert entry(late, "A")[0] - entry(middle, "A")[0] == close(0.4 * 50)
    assert late.consistency.chi2 == close(middle.consistency.chi2)
    for one, other in zip(middle.pairs, late.pairs, strict=True):
        assert (one.d, one.U) == close(other.d, other.U)


def test_runs_are_weighted():
    rows = [*PILOT[:2], row("P", 100, 1e6, run="3", date="2030-01-21")]
    assert one_point(rows, drift={"correct": "always"}).drift[0].slope == pytest.approx(0.4 * 365.25, rel=1e-6)


@pytest.mark.parametrize(("common_u", "applied"), [(4, False), (4.2, True)])
def test_the_slope_test_decides_whether_to_correct(common_u, applied):
    point = one_point(PILOT + OTHERS, drift={"correct": "if-significant", "common_u": common_u})
    assert (point.drift[0].significant, point.drift[0].applied) == (applied, applied)
    assert (point.entries == one_point(PILOT + OTHERS).entries) != applied


def test_stability_is_the_scatter_about_the_line():
    point = one_point(PILOT + OTHERS, drift={"correct": "always"}, stability={"source": "range"})
    assert point.stability[0].u == close(0)


def test_a_curved_drift_and_a_late_result_are_findings():
    rows = [PILOT[0], row("P", 50, 5, run="2", date="2030-01-11"), PILOT[2], row("A", 3, 1, date="2031-01")]
    point = one_point(rows, drift={"correct": "always"})
    assert "drift-not-linear" in codes(point)
    assert finding(point, "drift-extrapolated").labs == ("A",)


def test_drift_waits_for_the_pilots_second_date():
    assert "drift-unknown" in codes(one_point(PILOT[:1] + OTHERS, drift={"correct": "always"}))


def test_a_missing_date_or_too_large_a_common_part_is_refused():
    assert "point p: A gives no date" in refusal([*PILOT, row("A", 1, 1)], drift={"correct": "always"})
    assert "runs of P must be less" in refusal(PILOT, drift={"correct": "always", "common_u": 5})
