import numpy as np
import pytest
from pytest import approx
from scipy import stats

from evaluation.errors import InputError
from evaluation.estimators.simulation import scaled_student
from evaluation.estimators.tails import Tails, beyond, find_limits
from tests.evaluation.estimators.plain_median import shortest_interval
from tests.evaluation.estimators.samples import U, X, fit, sample_of

RANDOM_METHODS = ["median-mc", "dl-bootstrap", "weighted-median", "algorithm-a", "linear-pool", "bayes-laplace"]
SHAPES = {
    "Gaussian": lambda rng, size: rng.normal(size=size),
    "skewed": lambda rng, size: rng.exponential(size=size),
    "mostly exactly zero": lambda rng, size: rng.normal(size=size) * (rng.random(size) < 0.08),
    "zero at one end": lambda rng, size: np.maximum(rng.normal(size=size), 0),
    "constant": lambda rng, size: np.zeros(size),
}


def figures(outcome):
    return outcome.value, outcome.u, outcome.trials, outcome.interval, outcome.deviations.U.tolist()


@pytest.mark.parametrize("trials", [100, 30_000])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_tails_give_exactly_the_intervals_of_a_full_sort(shape, trials):
    rng = np.random.default_rng(5)
    limits, draws = find_limits(SHAPES[shape](rng, 1000), trials=trials), SHAPES[shape](rng, trials)
    tails = Tails([beyond(batch, limits) for batch in np.array_split(draws, 3)], limits, trials=trials)
    assert tails.shortest()[:2] == shortest_interval(draws)
    assert tails.about_zero().high == np.sort(abs(draws))[round(0.95 * trials)]


@pytest.mark.parametrize("method", RANDOM_METHODS)
def test_the_number_of_threads_changes_no_digit(method):
    trials = 400_000 if method == "median-mc" else 110_000
    one, three = (fit(method, sample_of(X, U, dof=9), trials=trials, threads=threads) for threads in (1, 3))
    assert figures(one) == figures(three)


def test_adaptive_stopping_does_not_depend_on_threads_either():
    one, three = (fit("median-mc", sample_of(X, U), adaptive=True, threads=threads) for threads in (1, 3))
    assert figures(one) == figures(three)


def test_another_seed_or_another_point_has_other_draws():
    choices = [{}, {"seed": 2}, {"point": "10 V"}]
    assert len({fit("median-mc", sample_of(X, U), trials=1000, **each).value for each in choices}) == 3


@pytest.mark.parametrize("method", RANDOM_METHODS)
def test_progress_rises_to_one_and_an_exception_from_it_cancels(method):
    seen = []
    fit(method, sample_of(X, U), trials=130_000, progress=seen.append)
    assert seen == sorted(seen)
    assert 0 <= seen[0] < seen[-1] == 1

    def cancel(fraction):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        fit(method, sample_of(X, U), trials=100_000_000, threads=2, progress=cancel)


def test_more_trials_than_memory_allows_are_refused_with_the_number_that_fits():
    with pytest.raises(InputError, match=r"point 10 V: .* use at most 50000000"):
        fit("median-mc", sample_of(np.arange(40)), trials=100_000_000, point="10 V")


def test_students_t_is_scaled_to_unit_variance_and_stays_finite_without_one():
    draws = scaled_student(np.random.default_rng(1), [np.inf, 8, 2, 0.3], 200_000)
    assert draws[:2].std(axis=1) == approx([1, 1], rel=0.01)
    # At ν = 2 the divisor is 1.5 × 0.81194^(−4/3).
    assert np.quantile(abs(draws[2]), 0.95) == approx(stats.t.ppf(0.975, 2) / 1.9803, rel=0.02)
    assert np.isfinite(draws).all()
