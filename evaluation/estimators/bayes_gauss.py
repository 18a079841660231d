"""The hierarchical Bayesian model with Gaussian laboratory effects (Koepke et al. 2017)."""

import numpy as np

from evaluation.estimators.base import Consensus, Floats, NoConsensus, Options, Sample
from evaluation.estimators.bayes import estimate_hierarchical


def estimate(sample: Sample, options: Options) -> Consensus | NoConsensus:
    return estimate_hierarchical(sample, options, density=density, draw_effects=np.random.Generator.standard_normal)


def density(difference: Floats, tau: Floats, sigma: Floats) -> Floats:
    variance = tau**2 + sigma**2
    values: Floats = np.exp(difference**2 * (-0.5 / variance)) / np.sqrt(2 * np.pi * variance)
    return values
