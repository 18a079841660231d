"""For robust methods, whose uncertainties come from refitting draws x_ik ~ N(y, u_i²)."""

from collections.abc import Callable

import numpy as np

from evaluation.estimators.base import Floats, Options, Sample
from evaluation.estimators.simulation import Simulation, generator, simulate


def simulate_refits(locate: Callable[[Floats], Floats], sample: Sample, options: Options) -> Simulation:
    """`locate` takes a row of the contributors' values for each trial. All draws are differences from y."""

    def draw(seeds: np.random.SeedSequence, trials: int) -> tuple[Floats, Floats]:
        x = sample.u[:, None] * generator(seeds).standard_normal((len(sample.x), trials))
        values = locate(np.ascontiguousarray(x[sample.contributes].T))
        return values[None], x - values

    return simulate(draw, options, entries=len(sample.x))
