"""Correlations between entries: shared sources, stated covariances, and one laboratory in several loops."""

from collections import Counter
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from evaluation.errors import InputError, Problem
from evaluation.least_squares import ROUNDING, Floats
from evaluation.quantity import covariance, impose_correlation
from evaluation.result import Correlations
from evaluation.rounding import format_significant
from evaluation.spelling import listed
from evaluation.steps.working import Working, WorkingEntry


def correlate(working: Working) -> None:
    entries = working.entries
    correlation = _from_budgets(working)
    _add_stated(working, correlation)
    _add_own_loops(working, correlation)
    np.fill_diagonal(correlation, 1.0)
    involved = np.flatnonzero(np.count_nonzero(correlation, axis=0) > 1)
    if not len(involved):
        return
    correlation = correlation[np.ix_(involved, involved)]
    related = [entries[index] for index in involved]
    errors = [entry.own for entry in related]
    if not _is_valid(correlation):
        # It is the whole matrix that must be valid, and stability adds to its diagonal.
        errors = [entry.own + entry.stability for entry in related]
        shares = np.array([entry.own.u / error.u for entry, error in zip(related, errors, strict=True)])
        correlation *= np.outer(shares, shares)
        np.fill_diagonal(correlation, 1.0)
    if not _is_valid(correlation):
        raise _impossible(working, related, correlation)
    restate = impose_correlation(errors, correlation)
    for entry in entries:
        entry.own, entry.added = restate(entry.own), restate(entry.added)


def shared_sources(working: Working) -> tuple[str, ...]:
    counts = Counter(source for entry in working.entries for source in entry.shared)
    return tuple(sorted(each for each in counts if counts[each] > 1)) if working.plan.correlations.from_budgets else ()


def _from_budgets(working: Working) -> Floats:
    entries, choice, sources = working.entries, working.plan.correlations, shared_sources(working)
    shares = np.array([[entry.shared.get(source, 0.0) / entry.own.u for source in sources] for entry in entries])
    shares = shares.reshape(len(entries), len(sources))
    correlation: Floats = choice.source_correlation * shares @ shares.T
    return correlation


def _add_stated(working: Working, correlation: Floats) -> None:
    entries = working.entries
    rows = [row for row in working.plan.correlations.stated if row.point in ("", working.point.name)]
    stated: dict[tuple[bool, int, int], float] = {}
    for row in sorted(rows, key=lambda row: bool(row.point)):
        first, second = (
            [index for index, entry in enumerate(entries) if name in (entry.lab, entry.label)]
            for name in (row.lab, row.other)
        )
        for i, j in ((i, j) for i in first for j in second if i != j):
            given = row.correlation or float(row.covariance or 0) / (entries[i].own.u * entries[j].own.u)
            if stated.setdefault((bool(row.point), min(i, j), max(i, j)), given) != given:
                raise working.refusal(f"the plan states two covariances for {row.lab} and {row.other}")
            correlation[i, j] = correlation[j, i] = given


def _add_own_loops(working: Working, correlation: Floats) -> None:
    choice = working.plan.loops
    linking_lab = (choice.lab or working.pilot) if choice.join == "laboratory" else ""
    for lab in dict.fromkeys(entry.lab for entry in working.entries):
        own = [index for index, entry in enumerate(working.entries) if entry.lab == lab]
        between = 1.0 if lab == linking_lab else choice.correlation
        if len(own) < 2 or not between:
            continue
        if between == 1:
            # One error cannot be correlated with another laboratory's in two ways.
            correlation[own, :] = correlation[own, :].mean(axis=0)
            correlation[:, own] = correlation[:, own].mean(axis=1, keepdims=True)
        for i, j in combinations(own, 2):
            correlation[i, j] = correlation[j, i] = 1.0 if between == 1 else max(between, correlation[i, j])


def _is_valid(correlation: Floats) -> bool:
    return bool(np.linalg.eigvalsh(correlation)[0] > -ROUNDING)


def _impossible(working: Working, entries: Sequence[WorkingEntry], correlation: Floats) -> InputError:
    problems: list[Problem] = []
    for i, j in combinations(range(len(entries)), 2):
        if abs(implied := float(correlation[i, j])) > 1 + ROUNDING:
            digits = next(count for count in range(2, 16) if format_significant(abs(implied), count).strip("0.") != "1")
            pair = f"{entries[i].label} and {entries[j].label}"
            message = f"covariance of {pair} implies a correlation of {format_significant(implied, digits)}"
            problems += working.refusal(message).problems
    if problems:
        return InputError(*problems)
    culprits = list(range(len(entries)))
    for index in range(len(entries)):
        others = [each for each in culprits if each != index]
        if not _is_valid(correlation[np.ix_(others, others)]):
            culprits = others
    names = listed(entries[index].label for index in culprits)
    return working.refusal(f"the covariances of {names} cannot all hold: their matrix is not positive semi-definite")


def report_correlations(entries: Sequence[WorkingEntry]) -> Correlations | None:
    matrix = covariance([entry.total for entry in entries])
    u = np.sqrt(np.diag(matrix))
    scale = np.outer(u, u)
    correlation = np.divide(matrix, scale, out=np.zeros_like(matrix), where=scale > 0).clip(-1, 1)
    noise = np.abs(correlation) < ROUNDING
    matrix[noise] = correlation[noise] = 0.0
    np.fill_diagonal(correlation, 1.0)
    if np.count_nonzero(correlation) == len(entries):
        return None
    return Correlations(
        labs=tuple(entry.label for entry in entries),
        correlation=tuple(map(tuple, correlation.tolist())),
        covariance=tuple(map(tuple, matrix.tolist())),
    )
