"""The lines of a chain: typed in, or fitted to deviations by generalised least squares."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

import numpy as np
from msgspec import Struct

from evaluation.errors import InputError, Problem
from evaluation.least_squares import chi2_test
from evaluation.plan import Plan
from evaluation.plan.linking import ChainDeviation, ChainLine
from evaluation.polynomial import Polynomial, fit_polynomial
from evaluation.quantity import correlated
from evaluation.result import Consistency, Observation, PointResult
from evaluation.spelling import natural_order


class Line(Struct, frozen=True, kw_only=True):
    """lab − against, over the nominal value."""

    lab: str
    against: str
    comparison: str
    curve: Polynomial | None
    """None where there are too few deviations to fit."""
    uncertain: bool = True
    """Whether its uncertainty is known."""
    consistency: Consistency | None = None
    observations: tuple[Observation, ...] = ()

    @property
    def fault(self) -> str:
        if self.curve is None:
            return "it has deviations at too few nominal values"
        return "its fit fails the χ² test" if self.consistency and not self.consistency.passes else ""


def chain_lines(plan: Plan, points: Sequence[PointResult]) -> dict[str, Line]:
    """The one line that leads on from each laboratory."""
    sets = defaultdict(list)
    for row in (*plan.chain.deviations, *_own_deviations(plan, points)):
        sets[row.lab, row.against, row.comparison].append(row)
    lines: dict[str, Line] = {}
    for line in (*map(_typed, plan.chain.lines), *(_fitted(plan, rows) for rows in sets.values())):
        if lines.setdefault(line.lab, line) is not line:
            raise InputError(Problem(f"{line.lab} has more than one line; a chain can follow only one", "chain"))
    return {lab: lines[lab] for lab in sorted(lines, key=natural_order)}


def _own_deviations(plan: Plan, points: Sequence[PointResult]) -> list[ChainDeviation]:
    against = plan.chain.own_reference
    rows = []
    for point in points if against else ():
        entries = {entry.lab: entry for entry in point.entries}
        rows += [
            ChainDeviation(
                lab=each.lab,
                against=against,
                standard=entries[each.lab].standard,
                nominal=point.nominal,
                d=Decimal(each.d),
                u=Decimal(each.U / 2),
            )
            for each in point.doe
            if each.U and point.nominal is not None and each.lab != against
        ]
    return rows


def _typed(row: ChainLine) -> Line:
    u = [float(row.u_intercept or 0), float(row.u_slope or 0)]
    correlation = float(row.covariance) / (u[0] * u[1]) if row.covariance else 0.0
    coefficients = correlated([row.intercept, row.slope], u, np.array([[1, correlation], [correlation, 1]]))
    curve = Polynomial(powers=(0, 1), coefficients=coefficients, start=row.start, end=row.end)
    uncertain = row.covariance is not None
    return Line(lab=row.lab, against=row.against, comparison=row.comparison, curve=curve, uncertain=uncertain)


def _fitted(plan: Plan, unordered: Sequence[ChainDeviation]) -> Line:
    rows = sorted(unordered, key=lambda row: (row.nominal, row.standard, row.d, row.u))
    first, choice = rows[0], plan.chain
    if len({row.nominal for row in rows}) <= choice.degree:
        return Line(lab=first.lab, against=first.against, comparison=first.comparison, curve=None)
    standards = np.array([row.standard for row in rows])
    correlation = np.where(standards[:, None] == standards, choice.same_standard, choice.other_standard)
    np.fill_diagonal(correlation, 1.0)
    deviations = correlated([row.d for row in rows], [float(row.u) for row in rows], correlation)
    curve, solution = fit_polynomial([row.nominal for row in rows], deviations, range(choice.degree + 1))
    return Line(
        lab=first.lab,
        against=first.against,
        comparison=first.comparison,
        curve=curve,
        consistency=chi2_test(solution.chi2, solution.dof, significance=plan.reference.significance),
        observations=tuple(
            curve.observation(row.lab, row.nominal, each) for row, each in zip(rows, deviations, strict=True)
        ),
    )
