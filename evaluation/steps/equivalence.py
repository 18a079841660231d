"""Unilateral and pairwise degrees of equivalence."""

import math
from collections.abc import Sequence

import numpy as np

from evaluation.least_squares import ROUNDING, Floats
from evaluation.quantity import covariance
from evaluation.result import Equivalence, Finding, Pair
from evaluation.spelling import listed
from evaluation.steps.consensus import Frame, Outcome
from evaluation.steps.working import Group, Working

Found = Sequence[tuple[Frame, Outcome]]


def normalised_error(d: float, expanded: float | None) -> float | None:
    return d / expanded if expanded else None


def is_relative(working: Working, found: Found) -> bool:
    """Falls back to absolute figures where there is nothing to divide by."""
    if not working.plan.equivalence.relative or not working.entries:
        return False
    references = [outcome.reference for _, outcome in found]
    labs = [entry.label for entry in working.entries]
    if len(references) < len(working.loops):
        why = "there is no reference value to divide by"
    elif any(abs(each.value) <= 2 * (each.u or 0) for each in references):
        why = "the reference value is zero within its uncertainty"
    else:
        return True
    working.find("warning", "not-relative", f"The figures of {listed(labs)} are not relative: {why}.", labs=labs)
    return False


def unilateral(working: Working, found: Found, *, relative: bool) -> tuple[Equivalence, ...]:
    by_label = {
        entry.label: _unilateral(working, frame, outcome, index, outcome.reference.value if relative else 1.0)
        for frame, outcome in found
        for index, entry in enumerate(frame.entries)
        if entry.loop == frame.loop
    }
    return tuple(by_label[entry.label] for entry in working.entries if entry.label in by_label)


def _unilateral(working: Working, frame: Frame, outcome: Outcome, index: int, divisor: float) -> Equivalence:
    entry, exact = frame.entries[index], working.plan.equivalence.exact_reference
    d = float(outcome.d[index]) / divisor
    variance = float((outcome.own_variance if exact else outcome.variance)[index])
    if variance < ROUNDING**2 * outcome.own_variance[index]:
        variance = 0.0
    expanded = 2 * math.sqrt(variance + entry.u_equivalence**2) / abs(divisor)
    if outcome.contributes[index] and outcome.contributes.sum() == 1 and not outcome.variance[index]:
        # It is the reference value, and has nothing to be compared with.
        d = expanded = 0.0
    weight = 0.0 if exact or outcome.leave_one_out or outcome.weights is None else float(outcome.weights[index])
    interval = error = None
    if outcome.intervals is not None and not exact:
        low, high = sorted((outcome.intervals[index] / divisor).tolist())
        interval = (low, high)
    if outcome.monte_carlo_error is not None:
        own_error = outcome.reference.monte_carlo_error if exact else outcome.monte_carlo_error[index]
        error = float(own_error or 0) / abs(divisor)
    return Equivalence(
        lab=entry.label,
        d=d,
        U=expanded,
        En=normalised_error(d, expanded),
        in_reference=bool(outcome.contributes[index]),
        interval=interval,
        monte_carlo_error=error,
        borderline=bool(error and abs(abs(d) - expanded) <= 2 * error),
        sensitivity=abs((1 - weight) / divisor),
    )


def pairwise(working: Working, found: Found, *, relative: bool) -> tuple[Pair, ...]:
    outcomes = {frame.loop: outcome for frame, outcome in found}
    pairs = []
    for group in working.groups:
        outcome = outcomes.get(group.base)
        divisor = outcome.reference.value if outcome and relative else 1.0
        pairs += _pairs_of(working, group, divisor=divisor, dark_variance=outcome.dark_variance if outcome else 0.0)
    return tuple(pairs)


def _pairs_of(working: Working, group: Group, *, divisor: float, dark_variance: float) -> list[Pair]:
    entries = [entry for entry in group.members(working.entries) if not entry.for_information]
    quantities = [group.carry(entry, group.base) for entry in entries]
    loops = working.plan.loops
    reproducibility = float(loops.reproducibility) if loops.reproducibility_enters == "pairs" else 0.0
    stability = np.array([entry.u_equivalence for entry in entries])
    variances = pair_variances(covariance(quantities)) + np.maximum.outer(stability, stability) ** 2
    expanded = 2 * np.sqrt(variances + 2 * dark_variance + reproducibility**2) / abs(divisor)
    # A linking laboratory's results agree by construction, which is no verdict.
    linking = [index for index, entry in enumerate(entries) if entry.lab == group.linking_lab and not entry.linked_from]
    expanded[np.ix_(linking, linking)] = 0.0
    pairs = []
    for i, row in enumerate(expanded.tolist()):
        for j in range(i + 1, len(entries)):
            d = float(quantities[i].value - quantities[j].value) / divisor
            if not row[j] and abs(d * divisor) < ROUNDING * quantities[i].u:
                d = 0.0
            pairs.append(
                Pair(lab=entries[i].label, other=entries[j].label, d=d, U=row[j], En=normalised_error(d, row[j]))
            )
    return pairs


def pair_variances(matrix: Floats) -> Floats:
    """V_ii + V_jj − 2 V_ij; exactly zero where only rounding is left."""
    gross = np.add.outer(np.diag(matrix), np.diag(matrix))
    variances = gross - 2 * matrix
    return np.where(variances > 1e-13 * gross, variances, 0.0)


def verdict_findings(doe: Sequence[Equivalence]) -> list[Finding]:
    findings = []
    if labs := tuple(each.lab for each in doe if each.equivalent is False):
        message = f"Not equivalent, with |E_n| > 1: {listed(labs)}."
        findings.append(Finding(code="not-equivalent", message=message, weight="warning", labs=labs))
    if labs := tuple(each.lab for each in doe if each.borderline):
        message = f"The verdict on {listed(labs)} lies within the Monte Carlo error; more trials may change it."
        findings.append(Finding(code="borderline", message=message, weight="warning", labs=labs))
    return findings
