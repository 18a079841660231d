"""Oracle: closed forms."""

from math import hypot, sqrt

import pytest

from tests.evaluation.cases import close, codes, doe, entry, evaluated, finding, one_point, pair, refusal, row

REPEATS = [row("P", 10, 3, run="2"), row("P", 16, 5, run="10"), row("A", 11, 2)]


@pytest.mark.parametrize(("correlation", "u"), [(1, 4), (0, sqrt(34) / 2), (0.5, sqrt(34 + 15) / 2)])
def test_the_mean_of_runs_has_the_uncertainty_of_their_correlation(correlation, u):
    assert entry(one_point(REPEATS, runs={"correlation": correlation}), "P") == close(13, u)


@pytest.mark.parametrize(
    ("choice", "expected"),
    [({"combine": "first"}, (10, 3)), ({"combine": "last"}, (16, 5)), ({"chosen": [{"lab": "P", "run": 10}]}, (16, 5))],
)
def test_one_run_can_be_chosen(choice, expected):
    point = one_point(REPEATS, runs=choice)
    assert entry(point, "P") == expected
    assert [run.used for run in point.runs].count(True) == 1


def test_a_chosen_run_that_is_not_there_is_a_finding():
    assert (
        "P has no run 3"
        in finding(one_point(REPEATS, runs={"chosen": [{"lab": "P", "run": 3}]}), "chosen-run-missing").message
    )


def test_a_run_marked_out_does_not_take_its_laboratory_with_it():
    point = one_point([row("P", 10, 3, run="1"), row("P", 16, 5, run="2", in_reference=False), row("A", 11, 2)])
    assert entry(point, "P") == (10, 3)
    assert all(each.in_reference for each in point.doe)


def test_runs_are_compared_with_each_other():
    (agreement,) = one_point(REPEATS).run_agreement
    assert (agreement.d, agreement.En) == close(6, 3 / hypot(3, 5))
    assert "runs-disagree" in codes(one_point([row("P", 0, 1, run="1"), row("P", 3, 1, run="2")]))


def test_cycles_are_averaged_without_shrinking_the_uncertainty():
    assert entry(one_point([row("A", 1, 2, cycle="1"), row("A", 2, 2, cycle="2"), row("A", 6, 2, cycle="3")]), "A") == (
        3,
        2,
    )


def test_two_results_that_nothing_tells_apart_are_refused():
    assert refusal([row("A", 1, 1), row("A", 2, 1)]).startswith("point p: A has more than one result")


@pytest.mark.parametrize(("source", "u"), [("range", 6 / sqrt(12)), ("deviation", sqrt(18))])
def test_stability_on_the_diagonal_enters_each_entry_and_twice_each_pair(source, u):
    point = one_point(REPEATS, stability={"source": source})
    assert entry(point, "A") == close(11, hypot(2, u))
    assert pair(point, "P", "A") == close(2, sqrt(16 + 4 + 2 * u**2))


def test_stability_in_the_degrees_of_equivalence_enters_each_once_and_not_the_reference_value():
    point = one_point(REPEATS, stability={"source": "stated", "stated": [{"u": 7}], "enters": "equivalence"})
    assert point.reference == one_point(REPEATS).reference
    assert doe(point, "A")[1] == close(sqrt(4 - 3.2 + 49))
    assert pair(point, "P", "A")[1] == close(sqrt(20 + 49))


def test_a_stability_for_one_point_beats_the_one_for_all():
    stated = [{"u": 1}, {"point": "q", "u_rel": 0.5}]
    result = evaluated([row("A", 8, 1), row("A", 8, 1, "q")], stability={"source": "stated", "stated": stated})
    assert [point.stability[0].u for point in result.points] == [1, 4]


def test_a_stated_stability_that_is_not_chosen_is_pointed_out():
    assert "stated-not-used" in codes(one_point(REPEATS, stability={"stated": [{"u": 7}]}))


def test_stability_waits_for_the_pilots_second_run():
    assert "stability-unknown" in codes(one_point(REPEATS[1:], stability={"source": "range"}))


def test_a_result_beside_the_nominal_value_is_corrected_and_the_slope_is_common():
    rows = [row("A", 5, 1, "100", actual=102), row("B", 5, 1, "100", actual=105), row("C", 5, 1, "100")]
    point = one_point(rows, corrections={"slope": 0.5, "u_slope": 0.4})
    assert entry(point, "A") == close(4, hypot(1, 0.8))
    assert entry(point, "C") == (5, 1)
    assert pair(point, "A", "B") == close(1.5, sqrt(2 + (3 * 0.4) ** 2))
    assert finding(one_point(rows), "beside-nominal").labs == ("A", "B")


def test_each_runs_own_zero_reading_is_subtracted():
    rows = [
        row("A", 1, 3, "0", run="1"),
        row("A", 11, 4, "9", run="1"),
        row("A", 5, 3, "0", run="2"),
        row("A", 17, 4, "9", run="2"),
    ]
    result = evaluated(rows, corrections={"zero_point": "0", "zero_correlation": 0.5})
    assert entry(result.point("9"), "A") == close(11, sqrt(9 + 16 - 12))
    assert entry(result.point("0"), "A") == close(3, 3)
    assert "point 9: run 1 of A has no reading at the zero point" in refusal(rows[1:], corrections={"zero_point": "0"})
