"""The differences between the standards of the loops, from laboratories that measured more than one."""

import math
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from evaluation.least_squares import chi2_test
from evaluation.quantity import ZERO, Quantity, solve
from evaluation.result import Join
from evaluation.spelling import listed
from evaluation.steps.working import Group, Working, WorkingEntry


def join_loops(working: Working) -> None:
    bridges = _bridges(working) if len(working.loops) > 1 else []
    for loops in _connected(working.loops, bridges):
        entries = [entry for bridge in bridges for entry in bridge if entry.loop in loops]
        working.groups.append(_join(working, loops, entries) if entries else Group({loops[0]: Quantity()}))
    if len(working.groups) > 1 and working.plan.loops.join != "separate":
        names = listed(group.base or "(no name)" for group in working.groups)
        message = f"No laboratory joins loops {names}, so each is evaluated by itself, with no pairs between them."
        working.find("warning", "loops-not-joined", message)


def _bridges(working: Working) -> list[list[WorkingEntry]]:
    """The entries of each laboratory that joins loops."""
    choice = working.plan.loops
    by_lab = defaultdict(list)
    if choice.join == "laboratory":
        lab = working.pilot_or(choice.lab, needed_for="joining the loops")
        by_lab[lab] = [entry for entry in working.entries if entry.lab == lab]
    elif choice.join == "least-squares":
        for entry in working.entries:
            if not entry.reason:
                by_lab[entry.lab].append(entry)
    return [entries for entries in by_lab.values() if len(entries) > 1]


def _connected(loops: Sequence[str], bridges: Sequence[Sequence[WorkingEntry]]) -> list[list[str]]:
    reach = {loop: {loop} for loop in loops}
    for bridge in bridges:
        merged = set().union(*(reach[entry.loop] for entry in bridge))
        reach.update(dict.fromkeys(merged, merged))
    groups = (tuple(each for each in loops if each in reach[loop]) for loop in loops)
    return [list(group) for group in dict.fromkeys(groups)]


def _join(working: Working, loops: Sequence[str], entries: Sequence[WorkingEntry]) -> Group:
    choice = working.plan.loops
    for entry in entries if choice.reproducibility_enters == "join" else ():
        # Half the variance in each loop puts it once into the difference between any two.
        entry.added += Quantity.independent(ZERO, float(choice.reproducibility) / math.sqrt(2))
    consistency = None
    if choice.join == "laboratory":
        # Its own uncertainty cancels; what the plan added to its results does not.
        levels = {each.loop: Quantity(each.own.value) + each.added for each in entries}
        group = Group(levels, linking_lab=entries[0].lab)
    else:
        design = [[Decimal(entry.loop == loop) for loop in loops] for entry in entries]
        solution = solve(design, [entry.total for entry in entries])
        group = Group(dict(zip(loops, solution.coefficients, strict=True)))
        consistency = chi2_test(solution.chi2, solution.dof, significance=working.plan.reference.significance)
    labs = tuple(dict.fromkeys(entry.lab for entry in entries))
    for loop in loops[1:]:
        difference = group.levels[loop] - group.levels[group.base]
        working.joins.append(
            Join(
                loop=loop,
                base=group.base,
                difference=difference.tidy(),
                u=difference.u,
                labs=labs,
                consistency=consistency,
            )
        )
    if consistency and not consistency.passes:
        message = f"The results of {listed(labs)}, which join the loops, fail the χ² test."
        working.find("warning", "join-inconsistent", message, labs=labs)
    return group
