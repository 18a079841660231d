"""Which method suits the results, by the three questions of the NIST Decision Tree. It never changes the plan."""

import math

import numpy as np

from evaluation.compare.records import Advice, AdviceTest
from evaluation.compare.shapiro_wilk import normality_p
from evaluation.estimators.base import Floats
from evaluation.result import PointResult
from evaluation.rounding import format_p

HOMOGENEITY_LEVEL = 0.10
SHAPE_LEVEL = 0.05
FEWEST_RESULTS = 3
FEW_RESULTS = 8
# Up to this many results every pattern of signs is tried; beyond, as many are drawn at random.
ALL_FLIPS_UP_TO = 14

_SUGGESTIONS = {
    "dersimonian-laird": "The results agree within their uncertainties and look Gaussian. The DerSimonian–Laird mean "
    "suits them; for such results it is close to the weighted mean.",
    "weighted-median": "The results agree within their uncertainties but do not look Gaussian. The weighted median "
    "suits them, since single values pull it less.",
    "bayes-gauss": "The results scatter more than their uncertainties explain, evenly to both sides and in a Gaussian "
    "way. The hierarchical Bayesian model with Gaussian laboratory effects suits them.",
    "bayes-laplace": "The results scatter more than their uncertainties explain, evenly to both sides but not in a "
    "Gaussian way. The hierarchical Bayesian model with Laplace laboratory effects suits them.",
    "": "The results scatter more than their uncertainties explain, and more to one side than to the other. None of "
    "the methods here models that. Look for a cause that the outlying results share before choosing one.",
}


def advise(point: PointResult, *, rng: np.random.Generator) -> Advice:
    """`point` is evaluated by the weighted mean. Of loops that are not joined, the first is judged."""
    used = [
        (float(entry.value - reference.exact), entry.u or 0.0)
        for entry in point.entries
        if entry.in_reference
        and (reference := point.reference_for(entry))
        and (reference == point.reference or not point.other_consistency)
    ]
    if len(used) < FEWEST_RESULTS or point.consistency is None:
        return Advice(
            text="With fewer than three separate results in the reference value, no test can guide the choice."
        )
    x, u = np.array(used).T
    tests = [_homogeneity(point.consistency.p)]
    if tests[0].passes:
        tests.append(_normality(x, u))
        method = "dersimonian-laird" if tests[-1].passes else "weighted-median"
    else:
        tests.append(_symmetry(x, rng))
        method = ""
        if tests[-1].passes:
            tests.append(_normality(x, u))
            method = "bayes-gauss" if tests[-1].passes else "bayes-laplace"
    text = _SUGGESTIONS[method]
    if len(x) < FEW_RESULTS:
        text += f" With only {len(x)} results, the tests of shape can detect little."
    if method and point.correlations:
        text += " That method ignores the correlations between these results; Procedures A and B allow for them."
    return Advice(text=text, method=method, tests=tuple(tests))


def symmetry_p(x: Floats, rng: np.random.Generator) -> float:
    """The share of sign flips about the median that are at least as skewed, by the Miao–Gel–Gastwirth statistic."""
    offsets = np.sort(x) - np.median(x)
    if len(x) <= ALL_FLIPS_UP_TO:
        flips = (np.arange(2 ** len(x))[:, None] >> np.arange(len(x))) & 1
    else:
        flips = rng.integers(2, size=(2**ALL_FLIPS_UP_TO, len(x)))
    return float(np.mean(_skewness(offsets * (1 - 2 * flips)) >= _skewness(offsets[None]) - 1e-9))


def _skewness(rows: Floats) -> Floats:
    """|mean − median| over the mean distance from the median. The statistic's constant factor changes no rank."""
    offsets = rows - np.median(rows, axis=1, keepdims=True)
    distance = np.abs(offsets).mean(axis=1)
    skewness: Floats = np.abs(offsets.mean(axis=1)) / np.where(distance > 0, distance, math.inf)
    return skewness


def _homogeneity(p: float) -> AdviceTest:
    text = _answer("Do the results agree within their uncertainties?", "χ² test", p, HOMOGENEITY_LEVEL)
    return AdviceTest(name="homogeneity", p=p, passes=p >= HOMOGENEITY_LEVEL, text=text)


def _symmetry(x: Floats, rng: np.random.Generator) -> AdviceTest:
    p = symmetry_p(x, rng)
    text = _answer("Do they lie evenly to both sides?", "Miao–Gel–Gastwirth test", p, SHAPE_LEVEL)
    return AdviceTest(name="symmetry", p=p, passes=p >= SHAPE_LEVEL, text=text)


def _normality(x: Floats, u: Floats) -> AdviceTest:
    standardised = np.divide(x - np.median(x), u, out=np.zeros(len(x)), where=u > 0)
    p = normality_p(standardised)
    text = _answer("Do they look Gaussian?", "Shapiro–Wilk test", p, SHAPE_LEVEL)
    return AdviceTest(name="normality", p=p, passes=p >= SHAPE_LEVEL, text=text)


def _answer(question: str, test: str, p: float, level: float) -> str:
    shown = format_p(p)
    figure = f"p {shown}" if shown.startswith("<") else f"p = {shown}"
    return f"{question} {'Yes' if p >= level else 'No'} ({test}: {figure}; below {level:.2f} counts as no)."
