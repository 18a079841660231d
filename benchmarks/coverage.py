"""How often |d| ≤ U in simulated comparisons for which the model holds. It should be 95.45 % of the time.

    python benchmarks/coverage.py [--comparisons N] [--seed N]

Each scenario draws the true errors itself, with plain NumPy, and hands kcpilot only what laboratories would report.
Every simulated comparison is one point of an evaluation.
"""

import argparse
import math
import sys
from collections import defaultdict
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from evaluation import evaluate, read_plan
from evaluation.inputs import BudgetLine, Measurements, Point, ReportedResult

EXPECTED = math.erf(math.sqrt(2))
TOLERANCE = 0.007
BATCH = 50
PILOT = "P"


class Batch:
    """What is reported in a batch of comparisons. A value is an array with one element a comparison."""

    def __init__(self, rng):
        self.rng = rng
        self.points = [str(number) for number in range(BATCH)]
        self.results, self.budgets = [], []

    def error(self, u):
        return u * self.rng.standard_normal(BATCH)

    def report(self, lab, values, u, **columns):
        self.results += [
            ReportedResult(lab=lab, point=point, value=Decimal(value), u=Decimal(u), **columns)
            for point, value in zip(self.points, values, strict=True)
        ]

    def declare(self, lab, source, contribution):
        self.budgets += [
            BudgetLine(lab=lab, point=point, component=source, contribution=Decimal(contribution), shared_source=source)
            for point in self.points
        ]

    def rows(self, values, **columns):
        return [{"point": point, "value": value, **columns} for point, value in zip(self.points, values, strict=True)]


def correlated(batch):
    """A shared source with both signs, a stated covariance, repeat runs, instability, and one result left out."""
    truth, unstable = 10 + batch.error(5), 0.4
    source, between, in_runs = batch.error(1), batch.error(0.7), batch.error(0.6)
    for lab, contribution, own in (("A", 0.9, 0.3), ("B", 1.5, 0.5), ("C", -0.8, 0.6)):
        values = truth + contribution * source + batch.error(own) + batch.error(unstable)
        batch.report(lab, values, math.hypot(contribution, own))
        batch.declare(lab, "transfer standard", contribution)
    for lab, own in (("D", 0.2), ("E", 0.9)):
        batch.report(lab, truth + between + batch.error(own) + batch.error(unstable), math.hypot(0.7, own))
    at_pilot = truth + in_runs + batch.error(unstable)
    for run in "12":
        batch.report(PILOT, at_pilot + batch.error(0.8), 1.0, run=run)
    return {
        "reference": {"method": "weighted-mean", "left_out": [{"lab": "B", "reason": "simulated"}]},
        "runs": {"correlation": 0.36},
        "stability": {"source": "stated", "stated": [{"u": unstable}]},
        "correlations": {"stated": [{"lab": "D", "other": "E", "covariance": 0.49}]},
    }


def drift(batch):
    """A standard that drifts by many u, seen through three noisy runs of a pilot that has a common error too."""
    start, slope, common = batch.error(5), 0.01 + batch.error(0.01), batch.error(0.8)

    def on(day):
        return {"date": (date(2030, 1, 1) + timedelta(days=day)).isoformat()}

    for day, own in ((0, 0.9), (150, 0.5), (700, 1.2)):
        values = start + slope * day + common + batch.error(own)
        batch.report(PILOT, values, math.hypot(0.8, own), run=str(day), **on(day))
    for lab, day, u in (("A", 40, 0.3), ("B", 300, 1.0), ("C", 500, 0.4), ("D", 680, 0.2)):
        batch.report(lab, start + slope * day + batch.error(u), u, **on(day))
    return {"reference": {"method": "weighted-mean"}, "drift": {"correct": "always", "common_u": 0.8}}


def two_loops(batch):
    truth = {"1": batch.error(50), "2": batch.error(50)}
    for lab, loop, u in (("A", "1", 0.3), ("B", "1", 1.0), ("C", "2", 0.4), ("D", "2", 0.8)):
        batch.report(lab, truth[loop] + batch.error(u), u, loop=loop)
    return truth


def loops_by_least_squares(batch):
    """Two laboratories measured both loops, with a correlation of 0.64 between their results."""
    truth = two_loops(batch)
    for lab, uncertainties in ((PILOT, (0.7, 1.0)), ("Q", (1.2, 0.9))):
        common = batch.error(0.8)
        for loop, u in zip(truth, uncertainties, strict=True):
            batch.report(lab, truth[loop] + u * (common + batch.error(0.6)), u, loop=loop)
    return {"reference": {"method": "weighted-mean"}, "loops": {"correlation": 0.64}}


def loops_through_the_pilot(batch):
    """The pilot's error is the same in both loops, but for a reproducibility of 0.8 in their difference."""
    truth, common = two_loops(batch), batch.error(1.5)
    for loop in truth:
        batch.report(PILOT, truth[loop] + common + batch.error(0.8 / math.sqrt(2)), 1.5, loop=loop)
    return {"reference": {"method": "weighted-mean"}, "loops": {"join": "laboratory", "reproducibility": 0.8}}


def link_to_a_target(batch):
    """By an offset to a weighted mean, to which the two common laboratories contributed."""
    ours, theirs = batch.error(50), batch.error(50)
    target = {"X": (theirs + batch.error(0.9), 0.9)}
    for lab, u_here, u_there in ((PILOT, 0.8, 0.5), ("Q", 1.0, 1.1)):
        common = batch.error(math.sqrt(0.5))
        batch.report(lab, ours + u_here * (common + batch.error(math.sqrt(0.5))), u_here)
        target[lab] = (theirs + u_there * (common + batch.error(math.sqrt(0.5))), u_there)
    for lab, u in (("A", 0.3), ("B", 1.0)):
        batch.report(lab, ours + batch.error(u), u)
    total = sum(u**-2 for _, u in target.values())
    references = batch.rows(sum(values / u**2 for values, u in target.values()) / total, u=total**-0.5)
    results = [
        row
        for lab, (values, u) in target.items()
        for row in batch.rows(values, lab=lab, same_as="" if lab == "X" else lab, u=u, weight=u**-2 / total)
    ]
    return {"link": {"target": "T", "correlation": 0.5, "references": references, "results": results}}


def link_from_a_region(batch):
    """Another comparison, on a standard half the size, is linked to ours by a ratio."""
    ours, theirs = 2000 + batch.error(5), 1000 + batch.error(5)
    results = []
    for lab, u_here, u_there in ((PILOT, 0.8, 0.5), ("Q", 1.0, 0.7)):
        common = batch.error(math.sqrt(0.3))
        batch.report(lab, ours + u_here * (common + batch.error(math.sqrt(0.7))), u_here)
        values = theirs + u_there * (common + batch.error(math.sqrt(0.7)))
        results += batch.rows(values, comparison="R", lab=lab, same_as=lab, u=u_there)
    batch.report("A", ours + batch.error(0.6), 0.6)
    for lab, u in (("X", 0.1), ("Y", 0.5)):
        results += batch.rows(theirs + batch.error(u), comparison="R", lab=lab, u=u)
    return {
        "reference": {"method": "weighted-mean"},
        "equivalence": {"relative": True},
        "linked": {"kind": "ratio", "correlation": 0.3, "results": results},
    }


SCENARIOS = (correlated, drift, loops_by_least_squares, loops_through_the_pilot, link_to_a_target, link_from_a_region)


def simulate(scenario, comparisons, seed):
    """For "unilateral" and "pairwise": each laboratory's or pair's E_n in every comparison."""
    rng = np.random.default_rng([seed, SCENARIOS.index(scenario)])
    errors = {"unilateral": defaultdict(list), "pairwise": defaultdict(list)}
    for _ in range(math.ceil(comparisons / BATCH)):
        batch = Batch(rng)
        plan = read_plan(scenario(batch))
        measurements = Measurements(
            points=tuple(Point(name=name) for name in batch.points),
            results=tuple(batch.results),
            budgets=tuple(batch.budgets),
            pilot=PILOT,
        )
        for point in evaluate(measurements, plan).points:
            for each in point.doe:
                errors["unilateral"][each.lab].append(each.En)
            for each in point.pairs:
                if each.En is not None:
                    errors["pairwise"][each.lab, each.other].append(each.En)
    return {kind: np.array(list(series.values())) for kind, series in errors.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--comparisons", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    print(f"{arguments.comparisons} comparisons a scenario; per cent with |d| ≤ U, overall (lowest to highest single)")
    honest = True
    for scenario in SCENARIOS:
        line = f"{scenario.__name__.replace('_', ' '):<25}"
        for kind, errors in simulate(scenario, arguments.comparisons, arguments.seed).items():
            shares = (np.abs(errors) <= 1).mean(axis=1)
            honest &= abs(shares.mean() - EXPECTED) <= TOLERANCE
            line += f"  {kind} {100 * shares.mean():.2f} ({100 * shares.min():.2f} to {100 * shares.max():.2f})"
        print(line, flush=True)
    return 0 if honest else 1


if __name__ == "__main__":
    sys.exit(main())
