"""The χ² test, and a reference value by one of the estimators, with each entry's deviation from it."""

from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from evaluation.estimators import METHODS
from evaluation.estimators.base import Consensus, Deviations, Flags, NoConsensus, Options, Sample
from evaluation.least_squares import ROUNDING, Floats, chi2_test, weighted_mean
from evaluation.plan import METHOD_LABELS
from evaluation.quantity import covariance, tidy
from evaluation.result import Consistency, Reference
from evaluation.rounding import format_fixed, format_p
from evaluation.spelling import listed
from evaluation.steps.working import Group, Working, WorkingEntry

Progress = Callable[[float], None]


class Outcome(Struct, kw_only=True):
    """A loop's reference value, with arrays over the entries of its group, in the point's unit."""

    reference: Reference
    d: Floats
    variance: Floats
    """(U/2)² of each d."""
    own_variance: Floats
    """The same where the reference value is taken as exact."""
    contributes: Flags
    weights: Floats | None = None
    dark_variance: float = 0.0
    """τ², where it is recognised."""
    intervals: Floats | None = None
    monte_carlo_error: Floats | None = None
    leave_one_out: bool = False


class Frame:
    """A group's entries as results for one loop's standard, centred on an exact value and free of their unit."""

    def __init__(self, working: Working, group: Group, loop: str) -> None:
        self.loop = loop
        self.entries = group.members(working.entries)
        self.quantities = [group.carry(entry, loop) for entry in self.entries]
        contributes = np.array([group.contributes(entry, loop) for entry in self.entries])
        typical = [each for each, used in zip(self.quantities, contributes, strict=True) if used] or self.quantities
        self.origin = sorted(each.value for each in typical)[len(typical) // 2]
        self.scale = sorted(each.u for each in typical)[len(typical) // 2] or 1.0
        self.sample = Sample(
            labs=tuple(entry.label for entry in self.entries),
            x=np.array([float(each.value - self.origin) for each in self.quantities]) / self.scale,
            covariance=_without_noise(covariance(self.quantities) / self.scale**2),
            dof=np.array([effective_dof(entry) or np.inf for entry in self.entries]),
            contributes=contributes,
        )


def effective_dof(entry: WorkingEntry) -> float | None:
    """Welch–Satterthwaite, with what the plan adds taken as well known."""
    return entry.dof and entry.dof * min(max(1.0, entry.total.u / entry.own.u), 1e3) ** 4


def _without_noise(matrix: Floats) -> Floats:
    u = np.sqrt(np.diag(matrix))
    return np.where(np.abs(matrix) < ROUNDING * 1e-3 * np.outer(u, u), 0.0, matrix)


def variances_of(combinations: Floats, matrix: Floats) -> Floats:
    """Of each row's linear combination; exactly zero where only rounding is left."""
    variances = ((combinations @ matrix) * combinations).sum(axis=1)
    gross = np.square(np.abs(combinations) @ np.sqrt(np.diag(matrix)))
    return np.where(variances > 1e-13 * gross, variances, 0.0)


def check_consistency(working: Working) -> None:
    """One test for each group of loops."""
    for group in working.groups:
        used = Frame(working, group, group.base).sample.contributors()
        if len(used.x) < 2:
            continue
        mean = weighted_mean(used.x, used.covariance)
        if test := chi2_test(mean.chi2, mean.dof, significance=working.plan.reference.significance):
            working.consistency.append(replace(test, loop=group.base if len(working.groups) > 1 else ""))
        if mean.contradictory:
            u = used.u
            tied = np.abs(used.covariance - np.diag(u**2)).max(axis=0) > 0
            labs = [lab for lab, is_tied in zip(used.labs, tied, strict=True) if is_tied]
            message = f"Among {listed(labs)}, fully correlated results differ by more than their common error allows."
            working.find("serious", "contradictory", message, labs=labs)


def describe_failure(working: Working, test: Consistency) -> str:
    p = format_p(test.p)
    figures = f"χ² = {format_fixed(test.chi2, 1)}, ν = {test.dof}, p {p if p[0] == '<' else '= ' + p}"
    return f"The χ² test fails{working.in_loop(test.loop)} ({figures})"


def find_consensus(working: Working, frame: Frame, method: str, *, threads: int, progress: Progress) -> Outcome | None:
    sample, count = frame.sample, int(frame.sample.contributes.sum())
    if count == 1:
        method = "weighted-mean"
    registered, choice = METHODS[method], working.plan.equivalence
    if registered.independent and np.count_nonzero(sample.covariance) > len(sample.x):
        sample = replace(sample, covariance=np.diag(np.diag(sample.covariance)))
        message = f"{METHOD_LABELS[method]} assumes independent results, so their correlations are ignored in it."
        working.find("warning", "correlations-ignored", message)
    leave_one_out = choice.leave_one_out and count >= 3
    if choice.leave_one_out and not leave_one_out:
        message = "Leaving one out needs three contributors, so the ordinary degrees of equivalence are given."
        working.find("warning", "no-leave-one-out", message)
    refits = [
        index
        for index, entry in enumerate(frame.entries)
        if leave_one_out and not registered.own_leave_one_out and sample.contributes[index] and entry.loop == frame.loop
    ]
    options = Options(
        plan=working.plan,
        point=working.point.name,
        dark=registered.dark if choice.dark_uncertainty == "usual" else choice.dark_uncertainty == "recognised",
        leave_one_out=leave_one_out and registered.own_leave_one_out,
        threads=threads,
    )

    def fit(contributes: Flags, step: int) -> Outcome | NoConsensus:
        watched = replace(options, progress=lambda done: progress((step + done) / (1 + len(refits))))
        chosen = replace(sample, contributes=contributes)
        consensus = registered.load()(chosen, watched)
        if isinstance(consensus, NoConsensus):
            return consensus
        if not step:
            working.keep(consensus.findings)
        return _outcome(frame, chosen, consensus, method, dark=options.dark)

    outcome = fit(sample.contributes, 0)
    if isinstance(outcome, NoConsensus):
        working.keep(outcome.findings)
        return None
    outcome.leave_one_out = leave_one_out
    for step, index in enumerate(refits, 1):
        others = fit(sample.contributes & (np.arange(len(sample.x)) != index), step)
        _take_deviation(working, outcome, others, index, sample.labs)
    return outcome


def _take_deviation(
    working: Working, outcome: Outcome, others: Outcome | NoConsensus, index: int, labs: Sequence[str]
) -> None:
    if isinstance(others, NoConsensus):
        message = f"The others give no reference value without {labs[index]}, which keeps its ordinary deviation."
        working.find("warning", "no-leave-one-out", message, labs=[labs[index]])
        return
    for name in ("d", "variance", "own_variance", "intervals", "monte_carlo_error"):
        kept, refitted = getattr(outcome, name), getattr(others, name)
        if kept is not None and refitted is not None:
            kept[index] = refitted[index]


def _outcome(frame: Frame, sample: Sample, consensus: Consensus, method: str, *, dark: bool) -> Outcome:
    scale = frame.scale
    dark_variance = (consensus.tau or 0.0) ** 2 if dark else 0.0
    widened = sample.covariance + dark_variance * np.eye(len(sample.x))
    deviations = consensus.deviations or _from_weights(sample, consensus, widened)
    u = float(consensus.u * scale)
    exact = tidy(frame.origin + Decimal(float(consensus.value) * scale), u or scale)
    low, high = deviations.low, deviations.high
    return Outcome(
        reference=Reference(
            method=consensus.method or method,
            value=float(exact),
            exact=exact,
            u=u,
            tau=_scaled(consensus.tau, scale),
            loop=frame.loop,
            interval=consensus.interval
            and (
                float(consensus.interval[0] - consensus.value) * scale,
                float(consensus.interval[1] - consensus.value) * scale,
            ),
            trials=consensus.trials,
            monte_carlo_error=_scaled(consensus.monte_carlo_error, scale),
        ),
        d=deviations.d.astype(float) * scale,
        variance=np.square(deviations.U.astype(float) * scale / 2),
        own_variance=np.diag(widened) * scale**2,
        contributes=sample.contributes if consensus.contributes is None else consensus.contributes,
        weights=consensus.weights,
        dark_variance=float(dark_variance) * scale**2,
        intervals=None if low is None or high is None else np.column_stack([low, high]).astype(float) * scale,
        monte_carlo_error=None if deviations.monte_carlo_error is None else deviations.monte_carlo_error * scale,
    )


def _scaled(number: float | None, scale: float) -> float | None:
    return None if number is None else float(number) * scale


def _from_weights(sample: Sample, consensus: Consensus, widened: Floats) -> Deviations:
    """u²(d_i) = v_i + u²(y) − 2 cov(x_i, y), arranged so that a weight near 1 loses no digits."""
    weights = consensus.weights
    if weights is None:
        raise TypeError("an estimator must give weights or deviations")
    beyond_propagated = consensus.u**2 - float(weights @ widened @ weights)
    if abs(beyond_propagated) < 1e-12 * consensus.u**2:
        beyond_propagated = 0.0
    variances = variances_of(np.eye(len(weights)) - weights, widened) + beyond_propagated
    return Deviations(d=sample.x - consensus.value, U=2 * np.sqrt(variances.clip(min=0)))
