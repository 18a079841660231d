"""From reported rows to runs, and from runs to one entry for each laboratory and loop."""

import math
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise
from statistics import fmean

from evaluation.dates import day_number
from evaluation.inputs import BudgetLine, ReportedResult
from evaluation.quantity import ZERO, Quantity, mean, tidy
from evaluation.result import Run, RunAgreement
from evaluation.rounding import format_en
from evaluation.spelling import listed, natural_order
from evaluation.steps.working import Working, WorkingEntry, WorkingRun, row_for

MARKED_OUT = "Marked in the results as outside the reference value"


def collect_runs(working: Working, rows: Sequence[ReportedResult]) -> None:
    """Averages the cycles of each run. The runs come out in an order that does not depend on that of the rows."""
    standards: dict[str, set[str]] = defaultdict(set)
    for row in rows:
        standards[row.loop] |= {row.standard} - {""}
    cycles = defaultdict(list)
    for row in rows:
        own_loop = f"{row.loop} ({row.standard})" if row.loop and row.standard else row.loop or row.standard
        cycles[own_loop if len(standards[row.loop]) > 1 else row.loop, row.lab, row.run].append(row)
    runs = [_average(working, loop, group) for (loop, _, _), group in cycles.items()]
    dated = all(run.day is not None for run in runs)
    working.runs = sorted(
        runs,
        key=lambda run: (
            natural_order(run.loop),
            natural_order(run.lab),
            run.day if dated else 0,
            natural_order(run.name),
        ),
    )
    for loop in sorted(loop for loop, names in standards.items() if len(names) > 1):
        names = listed(sorted(standards[loop], key=natural_order))
        message = f"Standards {names} were measured. Each has its own value, so each is treated as a loop."
        working.find("note", "several-standards", message)


def _average(working: Working, loop: str, rows: Sequence[ReportedResult]) -> WorkingRun:
    first, count = rows[0], len(rows)
    if len({row.cycle for row in rows}) < count:
        raise working.refusal(f"{first.lab} has more than one result; tell them apart by run, cycle or loop")
    value = sum((row.value for row in rows), ZERO) / count
    u = float(sum((row.u for row in rows), ZERO) / count)
    dates = sorted(row.date for row in rows if row.date)
    return WorkingRun(
        lab=first.lab,
        loop=loop,
        named_loop=first.loop,
        standard=max(row.standard for row in rows),
        name=first.run,
        date=dates[0] if dates else "",
        day=fmean(map(day_number, dates)) if dates else None,
        dof=min((float(row.dof) for row in rows if row.dof is not None and row.dof.is_finite()), default=None),
        own=Quantity.independent(value, u),
        reported=value,
        reported_u=u,
        beside=sum((_beside(working, row) for row in rows), ZERO) / count,
        cycles=count,
        reason="" if all(row.in_reference for row in rows) else MARKED_OUT,
    )


def _beside(working: Working, row: ReportedResult) -> Decimal:
    if row.actual is None:
        return ZERO
    nominal = row.nominal if working.point.nominal is None else working.point.nominal
    if nominal is None and working.plan.corrections.slope is not None:
        raise working.refusal(f"{row.lab} gives an actual value, but there is no nominal value to correct it to")
    return ZERO if nominal is None else row.actual - nominal


def series(working: Working) -> list[list[WorkingRun]]:
    """The runs of each laboratory in each loop."""
    grouped = defaultdict(list)
    for run in working.runs:
        grouped[run.loop, run.lab].append(run)
    return list(grouped.values())


def share_error(runs: Sequence[WorkingRun], common: Sequence[float]) -> None:
    """Makes this much of each run's uncertainty one and the same error."""
    source = object()
    for run, shared in zip(runs, common, strict=True):
        rest = math.sqrt(max(run.own.u**2 - shared**2, 0.0))
        run.own = Quantity(run.own.value, {source: shared, object(): rest})


def correlate_runs(working: Working) -> None:
    share = math.sqrt(working.plan.runs.correlation)
    for runs in series(working):
        if len(runs) > 1:
            share_error(runs, [share * run.own.u for run in runs])


def combine_runs(working: Working, budgets: Sequence[BudgetLine]) -> None:
    for runs in series(working):
        used = _runs_that_count(working, runs)
        for run in runs:
            run.used = any(run is each for each in used)
        last = used[-1]
        working.entries.append(
            WorkingEntry(
                lab=last.lab,
                loop=last.loop,
                named_loop=last.named_loop,
                standard=last.standard,
                date=last.date,
                dof=min((run.dof for run in used if run.dof), default=None),
                own=mean([run.own for run in used]),
                added=mean([run.added for run in used]),
                reason=last.reason,
                shared=_shared_sources(used, budgets),
            )
        )


def _runs_that_count(working: Working, runs: list[WorkingRun]) -> list[WorkingRun]:
    lab, choice = runs[0].lab, working.plan.runs
    if chosen := row_for([row for row in choice.chosen if row.lab == lab], working, runs[0], table="runs.chosen"):
        if named := [run for run in runs if run.name == chosen.run]:
            return named
        message = f"{lab} has no run {chosen.run}, which the plan chooses; its other runs are used."
        working.find("warning", "chosen-run-missing", message, labs=[lab])
    counted = [run for run in runs if not run.reason] or runs
    return {"mean": counted, "first": counted[:1], "last": counted[-1:]}[choice.combine]


def _shared_sources(runs: Sequence[WorkingRun], budgets: Sequence[BudgetLine]) -> dict[str, float]:
    """Averaged over the runs. A run's own budget replaces the one for every run."""
    lines = [line for line in budgets if line.lab == runs[0].lab]
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for run in runs:
        own = [line for line in lines if line.run == run.name] or [line for line in lines if not line.run]
        for line in own:
            totals[" ".join(line.shared_source.casefold().split())] += line.contribution
    return {source: float(totals[source] / len(runs)) for source in sorted(totals) if source}


def report_runs(working: Working) -> tuple[tuple[Run, ...], tuple[RunAgreement, ...]]:
    labels = {(entry.loop, entry.lab): entry.label for entry in working.entries}
    shown: list[Run] = []
    agreements = []
    for runs in series(working):
        label = labels.get((runs[0].loop, runs[0].lab), runs[0].lab)
        if len(runs) > 1 or runs[0].cycles > 1 or runs[0].total.value != runs[0].reported:
            shown += [_shown(label, run) for run in runs]
        agreements += [_agreement(label, earlier, later) for earlier, later in pairwise(runs)]
    for each in agreements:
        if abs(each.En) > 1:
            message = f"Runs {each.earlier} and {each.later} of {each.lab} disagree: E_n = {format_en(each.En)}."
            working.find("warning", "runs-disagree", message, labs=[each.lab])
    return tuple(shown), tuple(agreements)


def _shown(label: str, run: WorkingRun) -> Run:
    return Run(
        lab=label,
        value=tidy(run.reported, run.reported_u),
        u=run.reported_u,
        run=run.name,
        loop=run.loop,
        date=run.date,
        cycles=run.cycles,
        correction=float(run.total.value - run.reported),
        used=run.used,
    )


def _agreement(label: str, earlier: WorkingRun, later: WorkingRun) -> RunAgreement:
    d = float(later.total.value - earlier.total.value)
    expanded = 2 * math.hypot(earlier.own.u, later.own.u)
    return RunAgreement(lab=label, earlier=earlier.name, later=later.name, d=d, U=expanded, En=d / expanded)
