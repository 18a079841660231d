"""What each entry is called, and whether it enters the reference value."""

from collections import Counter
from collections.abc import Collection, Sequence

from evaluation.spelling import listed, natural_order
from evaluation.steps.working import Working


def label_entries(working: Working, in_several_loops: Collection[str]) -> None:
    """A laboratory that measured in several loops carries the loop's name at every point."""
    counts = Counter(entry.lab for entry in working.entries)
    for entry in working.entries:
        several = entry.lab in in_several_loops or counts[entry.lab] > 1
        entry.label = f"{entry.lab} {entry.loop}".strip() if several else entry.lab
    for label, count in Counter(entry.label for entry in working.entries).items():
        if count > 1:
            raise working.refusal(f"two results would both be called {label}; rename a laboratory or a loop")


def note_missing(workings: Sequence[Working]) -> None:
    """Laboratories that reported in a loop, but not at a point where others in that loop did."""
    reporting = {(run.named_loop, run.lab) for working in workings for run in working.runs}
    for working in workings:
        present = {(run.named_loop, run.lab) for run in working.runs}
        loops = {loop for loop, _ in present}
        absent = {lab for loop, lab in reporting - present if loop in loops}
        if labs := sorted(absent - set(working.plan.interpolation.labs), key=natural_order):
            working.find("note", "missing-result", f"There is no result from {listed(labs)} here.", labs=labs)


def leave_out(working: Working) -> None:
    rows = [row for row in working.plan.reference.left_out if row.point in ("", working.point.name)]
    for entry in working.entries:
        names = {entry.lab, entry.label}
        entry.for_information = bool(names & set(working.plan.equivalence.for_information))
        if reasons := [row.reason for row in rows if row.lab in names]:
            entry.reason = "; ".join(dict.fromkeys(reasons))
        elif entry.for_information:
            entry.reason = "Shown for information"
