"""Caps on the size of a job, checked before it is queued, so that no one evaluation can occupy a worker for days."""

from collections import Counter
from collections.abc import Mapping

from comparisons.errors import Refused
from evaluation.estimators import METHODS, median_mc, simulation
from evaluation.inputs import Measurements
from evaluation.plan import Plan
from evaluation.rounding import format_exact, format_significant

MOST_POINTS = 5_000
MOST_ENTRIES_A_POINT = 500
MOST_PAIRS = 2_000_000
# A draw is one entry in one Monte Carlo trial. Memory grows with the draws at a point, and time with their sum.
MOST_DRAWS_A_POINT = 500_000_000
MOST_DRAWS = 50_000_000_000
CLOSED_FORM = ("weighted-mean", "mean", "lcs", "dersimonian-laird", "mandel-paule", "reml", "pmm")


def check_evaluation(measurements: Measurements, plan: Plan) -> None:
    entries = _entries_by_point(measurements, plan)
    _check("points", len(measurements.points), MOST_POINTS)
    _check("results at one point", max(entries.values(), default=0), MOST_ENTRIES_A_POINT)
    _check("pairs of results", sum(count * (count - 1) // 2 for count in entries.values()), MOST_PAIRS)
    _check_draws({point: [count * _trials(plan.at(point))] for point, count in entries.items()})


def check_method_comparison(measurements: Measurements, plan: Plan, *, point: str) -> None:
    """An empty point means every point."""
    draws = {}
    for name, count in _entries_by_point(measurements, plan).items():
        if point in ("", name):
            local = plan.at(name)
            draws[name] = [count * _trials_of(method, local) for method in METHODS]
            # The plan's own method runs again without each laboratory in turn.
            draws[name] += [count * _trials(local)] * count
    _check_draws(draws, way_out="Compare the methods at one point, or ask for fewer trials in the plan.")


def _entries_by_point(measurements: Measurements, plan: Plan) -> Counter[str]:
    own = {(result.point, result.lab, result.loop) for result in measurements.results}
    linked = (*plan.link.results, *plan.linked.results)
    return Counter([*(point for point, _, _ in own), *(result.point for result in linked)])


def _trials(plan: Plan) -> int:
    """At the worst: whether the χ² test will fail is not known yet."""
    reference = plan.reference
    methods: list[str] = [reference.method]
    if reference.method == "cox":
        methods.append("median-mc")
    if reference.on_failure == "fall-back":
        methods.append(reference.fallback)
    return max(_trials_of(method, plan) for method in methods)


def _trials_of(method: str, plan: Plan) -> int:
    if method not in METHODS or method in CLOSED_FORM:
        return 0
    return plan.monte_carlo.trials or (median_mc if method == "median-mc" else simulation).USUAL_TRIALS


def _check_draws(runs_by_point: Mapping[str, list[int]], *, way_out: str = "Ask for fewer trials.") -> None:
    runs = [draws for at_point in runs_by_point.values() for draws in at_point]
    for what, draws, most in (
        ("at one point", max(runs, default=0), MOST_DRAWS_A_POINT),
        ("in all", sum(runs), MOST_DRAWS),
    ):
        if draws > most:
            raise Refused(
                f"This would take {format_significant(draws)} Monte Carlo draws (trials × results) {what}, "
                f"and the site allows {format_significant(most, 1)}. {way_out}"
            )


def _check(what: str, count: int, most: int) -> None:
    if count > most:
        raise Refused(
            f"This evaluation has {format_exact(count)} {what}, and the site allows {format_exact(most)}. "
            "Split the comparison, or evaluate it with the command “kcpilot evaluate”."
        )
