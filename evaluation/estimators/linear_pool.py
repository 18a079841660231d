"""The equal mixture of the laboratories' distributions (Stone 1961)."""

import math

import numpy as np

from evaluation.estimators.base import Consensus, Floats, Options, Sample
from evaluation.estimators.simulation import generator, scaled_student, simulate


def estimate(sample: Sample, options: Options) -> Consensus:
    used = sample.contributors()
    value = float(used.x.mean())

    def draw(seeds: np.random.SeedSequence, trials: int) -> tuple[Floats, Floats]:
        rng = generator(seeds)
        shares = rng.multinomial(trials, np.full(len(used.x), 1 / len(used.x)))
        # These come grouped by laboratory, which does no harm: the draws that they meet are independent of them.
        pooled = np.concatenate(
            [
                x - value + u * scaled_student(rng, [dof], share)[0]
                for x, u, dof, share in zip(used.x, used.u, used.dof, shares, strict=True)
            ]
        )
        return pooled[None], sample.u[:, None] * scaled_student(rng, sample.dof, trials) - pooled

    run = simulate(draw, options, entries=len(sample.x))
    return Consensus(
        value=value,
        u=math.sqrt(np.mean(used.u**2) + used.x.var()),
        deviations=run.deviations(sample.x - value),
        interval=run.interval(value),
        trials=run.trials,
    )
