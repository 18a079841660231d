"""Degrees of equivalence with another comparison's reference value, by adding lines along a chain."""

import math
from collections.abc import Sequence
from decimal import Decimal
from itertools import combinations

import numpy as np
from msgspec.structs import replace

from evaluation.errors import InputError, Problem
from evaluation.estimators.base import Options
from evaluation.least_squares import Floats
from evaluation.plan import Plan
from evaluation.polynomial import coefficient_fields, steps
from evaluation.quantity import ZERO, Quantity, covariance, tidy
from evaluation.result import CurveSample, Entry, Equivalence, Finding, Fit, Pair, PointResult, Reference
from evaluation.spelling import did_you_mean, listed
from evaluation.steps.chain_lines import Line, chain_lines
from evaluation.steps.consensus import Progress
from evaluation.steps.equivalence import normalised_error, verdict_findings
from evaluation.steps.summary import by_weight

_USUAL_TRIALS = 100_000
_BATCH = 20_000
_REPLACED_FINDINGS = ("no-results", "not-equivalent", "borderline")


class _Chain:
    """All lines side by side. Their coefficients form one vector, with two estimates of its covariance."""

    def __init__(self, plan: Plan, lines: dict[str, Line], progress: Progress) -> None:
        self.lines = lines
        self.findings = [_not_linked(row.lab, row.reason.rstrip(".")) for row in plan.chain.not_linked]
        barred = {row.lab for row in plan.chain.not_linked}
        self.paths = {}
        for lab in (lab for lab in lines if lab not in barred):
            path = _path(lab, lines, plan.chain.target, barred)
            if fault := self._fault(lab, path, barred):
                self.findings.append(_not_linked(lab, fault))
            else:
                self.paths[lab] = path
        self.curves = {lab: line.curve for lab in self.paths if (line := lines[lab]).curve}
        self.trials = plan.monte_carlo.trials or _USUAL_TRIALS
        self.by_monte_carlo = plan.chain.uncertainty == "monte-carlo"
        self.propagated = covariance([each for curve in self.curves.values() for each in curve.coefficients])
        self.simulated = _simulate(self.propagated, self.trials, Options(plan=plan).rng(), progress)

    def _fault(self, lab: str, path: Sequence[str], barred: set[str]) -> str:
        if self.lines[lab].fault:
            return self.lines[lab].fault
        if broken := [each for each in path if each in barred or self.lines[each].fault]:
            return f"its chain goes through {broken[0]}, which is not linked"
        curves = [curve for each in path if (curve := self.lines[each].curve)]
        apart = max(curve.start for curve in curves) > min(curve.end for curve in curves)
        return "the ranges of its lines do not overlap" if apart else ""

    def span(self, lab: str) -> tuple[Decimal, Decimal]:
        curves = [self.curves[each] for each in self.paths[lab]]
        return max(curve.start for curve in curves), min(curve.end for curve in curves)

    def difference(self, lab: str, other: str, x: Decimal) -> tuple[Decimal, float | None, float | None]:
        """lab − other, or − the reference value; U by propagation and by Monte Carlo. Shared lines cancel."""
        first, second = set(self.paths[lab]), set(self.paths.get(other, ()))
        value, factors, known = ZERO, [], True
        for name, curve in self.curves.items():
            sign = (name in first) - (name in second)
            factors += [sign * term for term in curve.terms(x)] if sign else [ZERO] * len(curve.powers)
            if sign:
                value += sign * curve.value_at(x)
                known = known and self.lines[name].uncertain
        if not known:
            return value, None, None
        row = np.array(factors, dtype=float)
        propagated, simulated = (2 * math.sqrt(max(row @ each @ row, 0)) for each in (self.propagated, self.simulated))
        return value, propagated, simulated

    def result(self, lab: str, other: str, x: Decimal) -> tuple[Decimal, float | None]:
        value, propagated, simulated = self.difference(lab, other, x)
        return value, simulated if self.by_monte_carlo else propagated


def link_by_chain(
    points: Sequence[PointResult], plan: Plan, *, progress: Progress
) -> tuple[list[PointResult], list[Fit], list[Finding]]:
    """Replaces the reference value and degrees of equivalence at every point that has a nominal value."""
    on_chain = [point for point in points if point.nominal is not None]
    if len({(point.measurand, point.unit, point.nominal_unit) for point in on_chain}) != 1:
        raise InputError(Problem("a chain needs points with nominal values, all of one measurand and unit", "chain"))
    chain = _Chain(plan, chain_lines(plan, points), progress)
    unit = "1" if plan.equivalence.relative else on_chain[0].unit
    units = {"unit": unit, "nominal_unit": on_chain[0].nominal_unit}
    linked = [point if point.nominal is None else _at_point(chain, plan, point, point.nominal) for point in points]
    fits = [fit for line in chain.lines.values() if (fit := _line_fit(line, units))]
    fits += [_chain_fit(chain, lab, plan.chain.target, linked, units) for lab in chain.paths]
    findings = chain.findings
    if unknown := [lab for lab in chain.paths if not chain.lines[lab].uncertain]:
        message = f"U is not available where a chain uses the lines of {listed(unknown)}, which have no uncertainty."
        findings.append(Finding(code="no-uncertainty", message=message, weight="warning", labs=tuple(unknown)))
    return linked, fits, findings


def _path(lab: str, lines: dict[str, Line], target: str, barred: set[str]) -> list[str]:
    path = [lab]
    while path[-1] not in barred and (following := lines[path[-1]].against) != target:
        if following in path:
            raise InputError(Problem(f"the lines of {listed(path)} go round in a circle", "chain"))
        if following not in lines and following not in barred:
            hint = did_you_mean(following, [target, *lines])
            raise InputError(Problem(f"the chain of {lab} ends at “{following}”, not at “{target}”.{hint}", "chain"))
        path.append(following)
    return path


def _not_linked(lab: str, why: str) -> Finding:
    return Finding(code="not-linked", message=f"{lab} is not linked: {why}.", weight="warning", labs=(lab,))


def _simulate(matrix: Floats, trials: int, rng: np.random.Generator, progress: Progress) -> Floats:
    """The covariance of drawn coefficients, which gives the deviation of any sum of the drawn lines."""
    if not matrix.any():
        return matrix
    u = np.sqrt(np.diag(matrix))
    u[u == 0] = 1.0
    # The symmetric root does not depend on the signs that LAPACK happens to give its eigenvectors.
    variances, axes = np.linalg.eigh(matrix / np.outer(u, u))
    root = (axes * np.sqrt(variances.clip(min=0))) @ axes.T * u
    total, products = np.zeros(len(u)), np.zeros_like(matrix)
    for start in range(0, trials, _BATCH):
        draws = rng.standard_normal((min(_BATCH, trials - start), len(u))) @ root
        total += draws.sum(axis=0)
        products += draws.T @ draws
        progress((start + len(draws)) / trials)
    return (products - np.outer(total, total) / trials) / (trials - 1)


def _at_point(chain: _Chain, plan: Plan, point: PointResult, x: Decimal) -> PointResult:
    inside = [lab for lab in chain.paths if chain.span(lab)[0] <= x <= chain.span(lab)[1]]
    measured = {entry.lab: entry for entry in point.entries}
    entries, doe, pairs = [], [], []
    for lab in inside:
        value, expanded = chain.result(lab, "", x)
        blank = Entry(lab=lab, acronym=lab, value=ZERO, u=None, in_reference=False)
        own = replace(blank, acronym=measured[lab].acronym, date=measured[lab].date) if lab in measured else blank
        u = expanded and expanded / 2
        entries.append(replace(own, value=tidy(value, u), u=u, linked_from=chain.lines[lab].comparison))
        d = float(value)
        error = expanded / math.sqrt(2 * chain.trials) if expanded and chain.by_monte_carlo else None
        doe.append(
            Equivalence(
                lab=lab,
                d=d,
                U=expanded,
                En=normalised_error(d, expanded),
                in_reference=False,
                monte_carlo_error=error,
                borderline=bool(error and expanded and abs(abs(d) - expanded) <= 2 * error),
            )
        )
    for lab, other in combinations(inside, 2):
        value, expanded = chain.result(lab, other, x)
        pairs.append(
            Pair(lab=lab, other=other, d=float(value), U=expanded, En=normalised_error(float(value), expanded))
        )
    findings = [finding for finding in point.findings if finding.code not in _REPLACED_FINDINGS]
    findings += verdict_findings(doe)
    if outside := tuple(lab for lab in chain.paths if lab not in inside):
        message = f"The point is outside the range in which the chain holds for {listed(outside)}."
        findings.append(Finding(code="outside-range", message=message, weight="warning", labs=outside))
    reference = Reference(method="chain", value=0.0, exact=ZERO, u=None, tau=None, source=plan.chain.target)
    return replace(
        point,
        reference=reference,
        references=(reference,),
        relative=plan.equivalence.relative,
        entries=tuple(entries),
        doe=tuple(doe),
        pairs=tuple(pairs),
        findings=by_weight(findings),
        correlations=None,
    )


def _line_fit(line: Line, units: dict[str, str]) -> Fit | None:
    if line.curve is None:
        return None
    band = line.curve.band()
    return Fit(
        kind="line",
        title=f"{line.lab} − {line.against}",
        lab=line.lab,
        comparison=line.comparison,
        unit=units["unit"],
        nominal_unit=units["nominal_unit"],
        **coefficient_fields(line.curve.about_zero(), uncertain=line.uncertain),
        band=band if line.uncertain else tuple(replace(sample, U=None) for sample in band),
        observations=line.observations,
        consistency=line.consistency,
    )


def _chain_fit(chain: _Chain, lab: str, target: str, points: Sequence[PointResult], units: dict[str, str]) -> Fit:
    coefficients: dict[int, Quantity] = {}
    for name in chain.paths[lab]:
        for power, coefficient in chain.curves[name].about_zero().items():
            coefficients[power] = coefficients.get(power, Quantity()) + coefficient
    band = []
    for x in steps(*chain.span(lab)):
        value, propagated, simulated = chain.difference(lab, "", x)
        en = normalised_error(float(value), simulated if chain.by_monte_carlo else propagated)
        band.append(CurveSample(nominal=x, value=tidy(value, propagated), U=propagated, En=en, U_monte_carlo=simulated))
    return Fit(
        kind="chain",
        title=f"{lab} − {target}",
        lab=lab,
        comparison=chain.lines[lab].comparison,
        unit=units["unit"],
        nominal_unit=units["nominal_unit"],
        **coefficient_fields(coefficients, uncertain=all(chain.lines[name].uncertain for name in chain.paths[lab])),
        band=tuple(band),
        points=tuple(point.point for point in points if any(each.lab == lab for each in point.doe)),
    )
