"""Properties and edge cases that hold for every method. The oracle is the same method on equivalent input."""

import json
import subprocess
import sys
from decimal import Decimal

import msgspec
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from evaluation import evaluate
from evaluation.estimators import METHODS
from evaluation.plan import CONSENSUS_METHODS
from evaluation.result import read_point_result
from tests.evaluation.estimators.evaluating import ROWS, measurements_of, plan_of, point_of
from tests.evaluation.estimators.samples import codes

every_method = pytest.mark.parametrize("method", CONSENSUS_METHODS)
seeded = settings(max_examples=6, derandomize=True, deadline=None, database=None)
results = st.lists(
    st.tuples(st.decimals(-6, 6, places=2), st.decimals("0.3", "3", places=2)),
    min_size=3,
    max_size=7,
    unique_by=lambda pair: pair[0],
).map(lambda pairs: [(f"L{index}", *pair) for index, pair in enumerate(pairs)])


def figures(point, *, scale=1, offset=0):
    if point.reference is None:
        return []
    of_reference = [float(point.reference.exact - offset), point.reference.u, point.reference.tau or 0]
    of_results = [number for each in (*point.doe, *point.pairs) for number in (each.d, each.U)]
    return [number / float(scale) for number in (*of_reference, *of_results)]


@every_method
@seeded
@given(rows=results, scale=st.sampled_from(["1e-18", "0.3048", "1e12"]).map(Decimal))
def test_changing_the_unit_changes_nothing_else(method, rows, scale):
    scaled = [(lab, value * scale, u * scale) for lab, value, u in rows]
    expected = figures(point_of(method, rows, dof=Decimal(6)))
    assert figures(point_of(method, scaled, dof=Decimal(6)), scale=scale) == approx(expected, rel=0, abs=3e-7)


@every_method
@seeded
@given(rows=results, offset=st.sampled_from(["1e12", "-4292280042298730.13"]).map(Decimal))
def test_adding_a_constant_of_eighteen_digits_changes_nothing_else(method, rows, offset):
    shifted = point_of(method, [(lab, value + offset, u) for lab, value, u in rows])
    assert figures(shifted, offset=offset) == approx(figures(point_of(method, rows)), rel=0, abs=3e-7)


@every_method
@settings(seeded, max_examples=4)
@given(rows=results)
def test_reordering_changes_nothing_and_renaming_only_the_draws_and_the_sign_of_pairs(method, rows):
    point = point_of(method, rows, trials=20_000)
    assert point_of(method, rows[::-1], trials=20_000) == point
    names = {lab: f"M{9 - index}" for index, (lab, _, _) in enumerate(rows)}
    renamed = point_of(method, [(names[lab], value, u) for lab, value, u in rows], trials=20_000)
    tolerance = 0.06 if point.reference and point.reference.trials else 1e-9
    assert figures(renamed)[:3] == approx(figures(point)[:3], abs=tolerance * max(figures(point)[1:3], default=0))
    for before, after in zip(point.doe, renamed.doe[::-1], strict=True):
        assert after.lab == names[before.lab]
        error = 6 * (before.monte_carlo_error or 0) + 1e-9
        assert (after.d, after.U) == approx((before.d, before.U), abs=error)
    swapped = {(pair.other, pair.lab): (-pair.d, pair.U) for pair in renamed.pairs}
    for pair in point.pairs:
        assert swapped[names[pair.lab], names[pair.other]] == approx((pair.d, pair.U))


@every_method
def test_a_points_draws_do_not_depend_on_the_other_points(method):
    alone, among_others = (
        evaluate(measurements_of(ROWS, points=points), plan_of(method)) for points in (["Q"], ["P", "Q", "R"])
    )
    assert alone.point("Q") == among_others.point("Q")


@every_method
def test_one_laboratory_is_its_own_reference_value(method):
    point = point_of(method, ROWS[:1])
    assert (point.reference.value, point.reference.u, point.doe[0].En) == (1.9, approx(1.1), None)


@every_method
def test_two_laboratories_get_their_pair_and_a_value_between_them_or_a_reason(method):
    point = point_of(method, [ROWS[0], ROWS[2]], equivalence__leave_one_out=True)
    assert point.pairs[0].d == approx(1.5)
    assert "too-few-for-bayes" in codes(point) if "bayes" in method else 0.4 <= point.reference.value <= 1.9


@every_method
def test_identical_values_give_that_value_or_a_reason(method):
    point = point_of(method, [(lab, "7.25", u) for lab, _, u in ROWS], dof=Decimal(4))
    if method == "algorithm-a":
        assert (point.reference, codes(point)) == (None, ["no-robust-scale"])
    else:
        assert point.reference.value == approx(7.25, abs=0.05 if method == "median-mc" else 1e-6)
        assert all(each.equivalent for each in point.doe)


@every_method
def test_all_left_out_gives_pairs_and_a_finding(method):
    point = point_of(method, left_out="ABCDE")
    assert (point.reference, len(point.pairs)) == (None, 10)
    assert "all-left-out" in codes(point)


@every_method
def test_a_result_that_is_left_out_gets_a_deviation_and_does_not_move_the_value(method):
    near, far = (point_of(method, [*ROWS, ("Z", value, "1")], left_out="Z") for value in ("0", "1000"))
    assert figures(far)[:3] == approx(figures(near)[:3])
    assert (far.doe[-1].d, far.doe[-1].equivalent) == (approx(1000 - far.reference.value), False)


@every_method
def test_wild_results_give_finite_figures(method):
    rows = [("A", "0", "1e-4"), ("B", "1e-4", "1e-4"), ("C", "0.5", "1"), ("D", "1e6", "1"), ("E", "-3e3", "1e4")]
    point = point_of(method, rows, dof=Decimal("1.5"))
    assert np.isfinite(figures(point)).all()
    assert -3e3 < point.reference.value < 1e6
    assert read_point_result(json.loads(msgspec.json.encode(point))) == point


@pytest.mark.parametrize("method", METHODS)
def test_correlations_are_used_or_a_finding_says_that_they_are_not(method):
    stated = [{"lab": "A", "other": "C", "correlation": "0.8"}]
    point, independent = point_of(method, correlations__stated=stated), point_of(method)
    assert ("correlations-ignored" in codes(point)) == METHODS[method].independent
    assert (point.reference.u == approx(independent.reference.u)) == METHODS[method].independent


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"lcs"}))
def test_leave_one_out_compares_with_the_reference_value_of_the_others(method):
    point = point_of(method, equivalence__leave_one_out=True)
    for each, (lab, value, _) in zip(point.doe, ROWS, strict=True):
        assert each.d == approx(float(value) - point_of(method, left_out=lab).reference.value, abs=1e-5)


@pytest.mark.parametrize("method", ["dersimonian-laird", "mandel-paule", "reml", "pmm"])
@pytest.mark.parametrize("dark", ["usual", "recognised", "ignored"])
def test_weights_give_the_closed_form_with_tau_recognised_or_ignored(method, dark):
    point = point_of(method, left_out="E", equivalence__dark_uncertainty=dark)
    recognised = dark == "recognised" or (dark == "usual" and method != "pmm")
    variances = [entry.u**2 + recognised * point.reference.tau**2 for entry in point.entries]
    for entry, each, variance in zip(point.entries, point.doe, variances, strict=True):
        assert approx((1 - 2 * entry.weight) * variance + point.reference.u**2) == (each.U / 2) ** 2
    assert approx(variances[0] + variances[1]) == (point.pairs[0].U / 2) ** 2


def test_a_verdict_within_the_monte_carlo_error_is_flagged():
    # With two results d = ±(x_A − x_B)/2 and U = 1.96 × 5/2, so a difference of 9.8 is just at the limit.
    at_limit, clear = (point_of("median-mc", [("A", "0", "3"), ("B", value, "4")]) for value in ("9.8", "20"))
    assert ("borderline" in codes(at_limit), "borderline" in codes(clear)) == (True, False)


def test_only_the_laplace_model_imports_scipy():
    script = (
        "import sys; from evaluation.estimators import METHODS; import evaluation.compare\n"
        "for name in set(METHODS) - {'bayes-laplace'}: METHODS[name].load()\n"
        "sys.exit('scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
