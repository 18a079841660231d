"""The uncertainty for random changes of the travelling standard."""

import math
from statistics import stdev

from evaluation.plan.parts import absolute_u
from evaluation.quantity import ZERO, Quantity
from evaluation.result import Stability
from evaluation.steps.working import Working, WorkingEntry, row_for


def observe_scatter(working: Working) -> None:
    """From all the pilot's runs, whether they count or not, after any correction for drift."""
    source = working.plan.stability.source
    if source not in ("range", "deviation"):
        return
    pilot = working.pilot_or("", needed_for="the stability of the standard")
    for entry in working.entries:
        values = [run.total.value for run in working.runs if (run.lab, run.loop) == (pilot, entry.loop)]
        if len(values) > 1:
            steps = [float(value - min(values)) for value in values]
            entry.scatter = max(steps) / math.sqrt(12) if source == "range" else stdev(steps)


def add_stability(working: Working) -> None:
    choice = working.plan.stability
    if choice.stated and choice.source == "none":
        message = "The plan states a stability, but its source is not chosen as stated, so nothing is added."
        working.find("warning", "stated-not-used", message)
    if choice.source == "none":
        return
    for loop in working.loops:
        entries = [entry for entry in working.entries if entry.loop == loop]
        if choice.source == "stated":
            u, lacking = _stated(working, entries), "The plan states no stability"
        else:
            u = max((entry.scatter for entry in entries if entry.scatter is not None), default=None)
            lacking = f"{working.pilot} has fewer than two runs"
        if u is None:
            message = f"{lacking}{working.in_loop(loop)}, so nothing is added for the standard's stability."
            working.find("warning", "stability-unknown", message)
            continue
        working.stability.append(Stability(u=u, source=choice.source, enters=choice.enters, loop=loop))
        for entry in entries:
            if choice.enters == "diagonal":
                entry.stability = Quantity.independent(ZERO, u)
                entry.added += entry.stability
            else:
                entry.u_equivalence = u


def _stated(working: Working, entries: list[WorkingEntry]) -> float | None:
    row = row_for(working.plan.stability.stated, working, entries[0], table="stability.stated")
    middle = sorted(entry.total.value for entry in entries)[len(entries) // 2]
    return absolute_u(row.u, row.u_rel, middle) if row else None
