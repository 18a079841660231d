"""What each entry is called, and whether it enters the reference value."""

from collections import Counter
from collections.abc import Collection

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


def leave_out(working: Working) -> None:
    rows = [row for row in working.plan.reference.left_out if row.point in ("", working.point.name)]
    for entry in working.entries:
        names = {entry.lab, entry.label}
        entry.for_information = bool(names & set(working.plan.equivalence.for_information))
        if reasons := [row.reason for row in rows if row.lab in names]:
            entry.reason = "; ".join(dict.fromkeys(reasons))
        elif entry.for_information:
            entry.reason = "Shown for information"
