"""Oracle: the slip that the test itself injects, into published or simulated results."""

from decimal import Decimal

import numpy as np
import pytest
from msgspec.structs import replace

from benchmarks import screening as benchmark
from evaluation.inputs import Measurements, Point, ReportedResult
from evaluation.screening import screen

TRUE = [Decimal(text) for text in ("1.30", "2.10", "2.75", "4.40", "5.05", "7.60")]


def simulated(labs="ABCD", *, loop="", true=TRUE, u=Decimal("0.01"), seed=1):
    rng = np.random.default_rng(seed)
    return [
        ReportedResult(lab=lab, loop=loop, point=f"P{n}", value=value + u * Decimal(f"{error:.2f}"), u=u)
        for lab in labs
        for n, (value, error) in enumerate(zip(true, rng.normal(0, 0.5) + rng.normal(0, 0.3, len(true)), strict=True))
    ]


def screened(results, **more):
    points = tuple(Point(name=name) for name in sorted({each.point for each in results}))
    return screen(Measurements(points=points, results=tuple(results), **more))


def slipped(results, changes, *, with_u=False):
    """In the first laboratory's series."""
    return benchmark.injected(results[: len(TRUE)], changes, with_u=with_u) + results[len(TRUE) :]


def test_few_of_the_published_results_are_flagged():
    screening = screen(benchmark.published("euramet-m-p-s9"))
    assert screening.screened == 168
    assert 0 < len(screening.flags) <= benchmark.MOST_UNTOUCHED


def test_the_benchmarks_targets_hold_for_one_of_its_laboratories():
    counts = benchmark.tally(benchmark.published("euramet-m-p-s9"), with_u=False, labs=["BEV"])
    assert len(counts) == 8
    assert [title for title, count in counts.items() if not benchmark.meets_targets(title, count)] == []


@pytest.mark.parametrize("with_u", [False, True])
@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({2: (2, -1)}, "The sign of P2 may be wrong"),
        ({n: (n, -1) for n in range(6)}, "The sign of the whole series"),
        ({4: (4, Decimal("0.1"))}, "P4 may be 10 times too small"),
        ({n: (n, 10**6) for n in range(6)}, "The whole series may be 10⁶ times too large: a unit prefix?"),
        ({1: (3, 1), 3: (1, 1)}, "P1 and P3 may have been swapped"),
        ({n: (5 - n, 1) for n in range(6)}, "reverse order"),
    ],
)
def test_four_laboratories_are_enough_to_name_a_slip_and_undo_it(changes, words, with_u):
    results = simulated()
    flags = screened(slipped(results, changes, with_u=with_u)).flags
    assert [(flag.result.lab, flag.without_slip) for flag in flags] == [
        ("A", results[n].value) for n in sorted(changes)
    ]
    assert all(words in str(flag.slip) for flag in flags)


def test_two_slips_in_one_series_are_told_apart():
    flags = screened(slipped(simulated(), {0: (0, -1), 5: (5, 1000)})).flags
    assert [(flag.slip.kind, flag.slip.power) for flag in flags] == [("sign", 0), ("power", 3)]


def test_a_plain_outlier_is_flagged_without_a_slip():
    (flag,) = screened(slipped(simulated(), {3: (3, Decimal("1.05"))})).flags
    assert flag.slip is None
    assert flag.En > 5


def test_an_uncertainty_half_the_others_that_would_fit_if_doubled_suggests_u_for_expanded_u():
    results = [replace(each, value=TRUE[int(each.point[1])]) for each in simulated("ABCDEFGHIJKLMNOPQRST")]
    results[:6] = [replace(each, value=each.value + Decimal("0.017"), u=each.u / 2) for each in results[:6]]
    assert {(flag.result.lab, flag.slip.kind) for flag in screened(results).flags} == {("A", "coverage")}


def test_each_loop_is_screened_against_its_own_standard():
    other_loop = simulated("AEFG", loop="2", true=[-10 * value for value in TRUE], seed=2)
    (flag,) = screened(simulated(loop="1") + slipped(other_loop, {1: (1, -1)})).flags
    assert (flag.result.lab, flag.result.loop, flag.slip.kind) == ("A", "2", "sign")


def test_three_laboratories_are_not_screened_however_many_runs_they_made():
    results = slipped(simulated("ABC"), {1: (1, -1)})
    screening = screened(results + [replace(each, run="2") for each in results])
    assert (screening.flags, screening.screened, screening.unscreened) == ((), 0, 36)


def test_results_on_a_discarded_standard_are_left_alone():
    broken = [replace(each, standard="broken") for each in slipped(simulated(), {1: (1, -1)})]
    assert screened(simulated() + broken, discarded_standards=("broken",)).flags == ()


@pytest.mark.parametrize("power", [-18, 0, 12])
def test_a_swap_is_found_in_the_last_of_eighteen_digits_at_any_magnitude(power):
    true = [(Decimal("429228004229873") + value / 10).scaleb(power) for value in TRUE]
    results = simulated(true=true, u=Decimal("0.001").scaleb(power))
    assert [flag.slip.kind for flag in screened(slipped(results, {0: (1, 1), 1: (0, 1)})).flags] == ["swap", "swap"]


def test_identical_zeros_at_one_point_raise_no_flag():
    assert screened([ReportedResult(lab=lab, point="P", value=Decimal(0), u=Decimal(1)) for lab in "ABCD"]).flags == ()


def test_noise_about_zero_is_not_taken_for_a_series_of_the_wrong_sign():
    rng = np.random.default_rng(0)
    noise = [
        ReportedResult(lab=f"L{lab}", point=f"P{point}", value=Decimal(f"{rng.normal():.3f}"), u=Decimal(1))
        for lab, point in np.ndindex(40, 30)
    ]
    flags = screened(noise).flags
    assert [
        flag.result.lab for flag in flags if flag.slip and flag.slip.kind == "sign" and flag.slip.is_whole_series
    ] == []
    assert len(flags) < 0.05 * len(noise)
