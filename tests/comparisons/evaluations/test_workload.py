from decimal import Decimal

import pytest

from comparisons.errors import Refused
from comparisons.jobs import workload
from evaluation import evaluate
from evaluation.estimators import METHODS
from evaluation.inputs import Measurements, Point, ReportedResult
from evaluation.plan import read_plan


def measurements(labs, points):
    names = [str(number) for number in range(points)]
    values, u = [Decimal(lab) for lab in range(labs)], Decimal(9)
    return Measurements(
        points=tuple(Point(name=name) for name in names),
        results=tuple(
            ReportedResult(lab=f"L{value}", point=name, value=value, u=u) for name in names for value in values
        ),
    )


def plan(method, trials=None, **reference):
    return read_plan({"reference": {"method": method, **reference}, "monte_carlo": {"trials": trials}})


@pytest.mark.parametrize(
    ("labs", "points", "method", "trials"),
    [(14, 12, "median-mc", 10**7), (40, 100, "bayes-gauss", 10**6), (40, 1000, "weighted-mean", 10**8)],
)
def test_large_real_comparisons_are_allowed(labs, points, method, trials):
    assert workload.check_evaluation(measurements(labs, points), plan(method, trials)) is None


@pytest.mark.parametrize(
    ("labs", "points", "chosen", "cause"),
    [
        (14, 1, plan("cox", 10**8), "at one point.*fewer trials"),
        (14, 1, plan("weighted-mean", 10**8, on_failure="fall-back"), "at one point"),
        (40, 200, plan("median-mc", 10**7), "in all"),
        (501, 1, plan("mean"), "501 results at one point"),
        (400, 30, plan("mean"), "pairs"),
        (1, 5001, plan("mean"), "5001 points"),
    ],
)
def test_too_much_work_is_refused_with_its_cause(labs, points, chosen, cause):
    with pytest.raises(Refused, match=cause):
        workload.check_evaluation(measurements(labs, points), chosen)


def test_methods_can_be_compared_at_one_point_where_all_would_be_too_much():
    given, chosen = measurements(40, 100), plan("cox")
    workload.check_method_comparison(given, chosen, point="7")
    with pytest.raises(Refused, match="at one point, or"):
        workload.check_method_comparison(given, chosen, point="")


@pytest.mark.parametrize("method", METHODS)
def test_the_methods_taken_for_closed_form_are_those_that_draw_nothing(method):
    reference = evaluate(measurements(5, 1), plan(method, 200)).points[0].reference
    assert (reference.trials is None) == (method in workload.CLOSED_FORM)
