"""Oracle: simulation from the true sources. benchmarks/coverage.py runs the same scenarios at full size."""

import runpy
from pathlib import Path

import numpy as np
import pytest

BENCHMARK = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "coverage.py"))


@pytest.mark.parametrize("scenario", BENCHMARK["SCENARIOS"], ids=lambda scenario: scenario.__name__)
def test_u_covers_the_deviations_as_often_as_it_claims(scenario):
    for errors in BENCHMARK["simulate"](scenario, 500, seed=2).values():
        assert (np.abs(errors) <= 1).mean() == pytest.approx(BENCHMARK["EXPECTED"], abs=0.02)
        # Sharper than counting: each laboratory's or pair's d/u has a deviation of 1, known here to 3 %.
        assert np.sqrt(np.square(2 * errors).mean(axis=1)) == pytest.approx(1, abs=0.12)
