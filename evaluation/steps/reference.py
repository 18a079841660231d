"""The reference value of each loop, by whatever the plan chooses."""

import numpy as np
from msgspec.structs import replace

from evaluation.plan import METHOD_LABELS
from evaluation.plan.parts import absolute_u
from evaluation.quantity import Quantity, covariance
from evaluation.result import Reference, Weight
from evaluation.spelling import listed
from evaluation.steps.consensus import Frame, Outcome, Progress, describe_failure, find_consensus, variances_of
from evaluation.steps.working import Given, Group, Working, row_for

_NOT_ESTIMATED = ("laboratory", "stated", "curve", "none", "link")


def find_references(working: Working, *, threads: int, progress: Progress) -> list[tuple[Frame, Outcome]]:
    """Each loop's value comes from all the results of its group, carried to its standard."""
    found = []
    done, count = 0, len(working.loops)
    for group in working.groups:
        method = _method_for(working, group)
        for loop in group.levels:

            def watch(fraction: float, before: int = done) -> None:
                progress((before + fraction) / count)

            frame = Frame(working, group, loop)
            if method in _NOT_ESTIMATED:
                given = _given(working, frame, method)
                outcome = given and _from_given(working, frame, given)
            elif _has_contributors(working, frame):
                outcome = find_consensus(working, frame, method, threads=threads, progress=watch)
            else:
                outcome = None
            if outcome:
                _state_uncertainty(working, frame, outcome)
                found.append((frame, outcome))
            done += 1
    return found


def _method_for(working: Working, group: Group) -> str:
    """After the χ² test."""
    choice = working.plan.reference
    method: str = "link" if working.plan.link.target else choice.method
    failed = [test for test in working.consistency if not test.passes and test.loop in ("", *group.levels)]
    if not failed:
        return "weighted-mean" if method == "cox" else method
    outcome = ""
    if method == "cox" or (method, choice.on_failure) == ("weighted-mean", "fall-back"):
        method = "median-mc" if method == "cox" else choice.fallback
        outcome = f", so the reference value is found another way: {METHOD_LABELS[method]}"
    elif (method, choice.on_failure) == ("weighted-mean", "none"):
        method, outcome = "none", ", so there is no reference value"
    elif method == "weighted-mean":
        outcome = "; the weighted mean is kept as the reference value"
    for test in failed:
        weight: Weight = "serious" if method == "weighted-mean" else "warning"
        working.find(weight, "inconsistent", f"{describe_failure(working, test)}{outcome}.")
    return method


def _has_contributors(working: Working, frame: Frame) -> bool:
    labs, where = frame.sample.contributors().labs, working.in_loop(frame.loop)
    if not labs:
        names = frame.sample.labs
        message = f"There is no reference value{where}: every result is left out of it ({listed(names)})."
        working.find("serious", "all-left-out", message, labs=names)
    elif len(labs) == 1:
        message = f"Only {labs[0]} contributes{where}, so the reference value is its result."
        working.find("warning", "one-contributor", message, labs=labs)
    elif len(labs) == 2:
        message = f"Only {listed(labs)} contribute{where}; their pair says more than a reference value can."
        working.find("note", "bilateral", message, labs=labs)
    return bool(labs)


def _given(working: Working, frame: Frame, method: str) -> Given | None:
    where = working.in_loop(frame.loop)
    if method == "laboratory":
        lab = working.pilot_or(working.plan.reference.lab, needed_for="the reference value")
        own = [
            (entry.loop != frame.loop, index)
            for index, entry in enumerate(frame.entries)
            if lab in (entry.lab, entry.label) and not entry.linked_from
        ]
        if own:
            index = min(own)[1]
            label = frame.entries[index].label
            return Given(quantity=frame.quantities[index], method=method, source=lab, contributors=(label,))
        message = f"There is no reference value{where}: {lab}, the reference laboratory, has no result."
        working.find("serious", "no-reference-result", message, labs=[lab])
    if method == "stated":
        rows = [row for row in working.plan.reference.stated if row.value is not None]
        ours = next(entry for entry in frame.entries if entry.loop == frame.loop)
        row = row_for(rows, working, ours, table="reference.stated")
        if row and row.value is not None:
            stated = Quantity.independent(row.value, absolute_u(row.u, row.u_rel, row.value))
            return Given(quantity=stated, method=method, source=row.reason)
        working.find("serious", "no-stated-reference", f"The plan states no reference value{where}.")
    return working.given.get(frame.loop)


def given_reference(given: Given, loop: str) -> Reference:
    exact = given.quantity.tidy()
    return Reference(
        method=given.method,
        value=float(exact),
        exact=exact,
        u=given.quantity.u,
        tau=None,
        loop=loop,
        source=given.source,
    )


def _from_given(working: Working, frame: Frame, given: Given) -> Outcome:
    if working.plan.equivalence.leave_one_out:
        working.find("note", "no-leave-one-out", "Leaving one out does not apply to this kind of reference value.")
    count = len(frame.entries)
    matrix = covariance([*frame.quantities, given.quantity])
    contributes = np.array([entry.label in given.contributors for entry in frame.entries])
    return Outcome(
        reference=given_reference(given, frame.loop),
        d=np.array([float(each.value - given.quantity.value) for each in frame.quantities]),
        variance=variances_of(np.hstack([np.eye(count), -np.ones((count, 1))]), matrix),
        own_variance=np.diag(matrix)[:count],
        contributes=contributes,
        weights=contributes.astype(float) if given.method == "laboratory" else None,
    )


def _state_uncertainty(working: Working, frame: Frame, outcome: Outcome) -> None:
    """A stated u replaces u(y) in u²(d_i) = V_ii + u²(y) − 2 cov(x_i, y), and nothing else."""
    reference = outcome.reference
    if reference.method in ("stated", "link"):
        return
    ours = next(entry for entry in frame.entries if entry.loop == frame.loop)
    row = row_for(working.plan.reference.stated, working, ours, table="reference.stated")
    if row is None:
        return
    if row.value is not None:
        working.find("note", "stated-not-used", "The plan states a reference value, but its method computes one.")
        return
    u = absolute_u(row.u, row.u_rel, reference.exact)
    outcome.reference = replace(reference, u=u, u_computed=reference.u, source=row.reason, interval=None)
    outcome.intervals = None
    outcome.variance = np.where(outcome.variance > 0, outcome.variance + u**2 - (reference.u or 0) ** 2, 0.0)
    negative = [entry.label for entry, each in zip(frame.entries, outcome.variance, strict=True) if each < 0]
    if negative and not working.plan.equivalence.exact_reference:
        raise working.refusal(f"the stated u of the reference value is so small that u²(d) < 0 for {listed(negative)}")
