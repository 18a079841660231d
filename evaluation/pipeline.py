"""The steps of an evaluation, in order. Those for links are imported only when used, to keep a small run quick."""

import decimal
import os
import platform
from collections import defaultdict
from collections.abc import Callable, Collection
from functools import cache
from importlib.metadata import version

from evaluation.checks import check_measurements, check_plan
from evaluation.errors import InputError, Problem
from evaluation.estimators.base import ignore_progress
from evaluation.inputs import Measurements
from evaluation.plan import Plan
from evaluation.result import FORMAT, Finding, Fit, Result
from evaluation.spelling import listed
from evaluation.steps import corrections, runs, selection, stability
from evaluation.steps.consensus import Progress, check_consistency
from evaluation.steps.correlations import correlate
from evaluation.steps.curve import fit_reference_curves
from evaluation.steps.drift import correct_drift
from evaluation.steps.interpolation import interpolate
from evaluation.steps.loops import join_loops
from evaluation.steps.reference import find_references
from evaluation.steps.summary import by_weight, point_result
from evaluation.steps.working import Working

# Enough for the difference of any two values that are accepted to be exact, whatever context the caller has set.
_ARITHMETIC = decimal.Context(prec=160)
DEFAULT_PLAN = Plan()


def evaluate(
    measurements: Measurements,
    plan: Plan = DEFAULT_PLAN,
    *,
    progress: Callable[[float], None] | None = None,
    threads: int | None = None,
    only: Collection[str] = (),
) -> Result:
    """Evaluates a comparison. The result depends neither on the order of the rows nor on the number of threads.

    `progress` is called between batches with the fraction done; what it raises ends the run. Input that cannot be
    evaluated raises InputError. Inconsistent or missing results are findings, not errors. `only` names the
    points that are wanted; they come out as they would among all the others.
    """
    report = progress or ignore_progress
    with decimal.localcontext(_ARITHMETIC):
        check_measurements(measurements)
        findings = check_plan(plan, measurements) + _discarded(measurements)
        workings, fits = _prepare(measurements, plan)
        if plan.link.target or plan.linked.results:
            from evaluation.steps.links import link_others, link_to_target

            fits += link_others(workings, plan)
            fits += link_to_target(workings, plan) if plan.link.target else []
        if only and not plan.chain.own_reference:
            workings = [working for working in workings if working.point.name in only]
        parts = len(workings) + bool(plan.chain.target)
        points = []
        for done, working in enumerate(workings):
            report(done / parts)
            found = find_references(working, threads=threads or _cores(), progress=_part(report, done, parts))
            points.append(point_result(working, found))
        if plan.chain.target:
            from evaluation.steps.chain import link_by_chain

            points, lines, unlinked = link_by_chain(points, plan, progress=_part(report, parts - 1, parts))
            fits, findings = fits + lines, findings + unlinked
    report(1.0)
    return Result(
        format=FORMAT,
        points=tuple(point for point in points if not only or point.point in only),
        plan=plan,
        seed=plan.monte_carlo.seed,
        software=dict(software_versions()),
        pilot=measurements.pilot,
        findings=by_weight(findings),
        fits=tuple(fits),
    )


def _prepare(measurements: Measurements, plan: Plan) -> tuple[list[Working], list[Fit]]:
    """Everything up to the χ² test and the reference curve: all that depends on our own results alone."""
    rows, budgets, loops = defaultdict(list), defaultdict(list), defaultdict(set)
    for row in measurements.results:
        if row.standard not in measurements.discarded_standards:
            rows[row.point].append(row)
            loops[row.lab].add(row.loop)
    for line in measurements.budgets:
        budgets[line.point].append(line)
    in_several_loops = {lab for lab in loops if len(loops[lab]) > 1}
    by_name = {
        point.name: Working(point=point, plan=plan.at(point.name), pilot=measurements.pilot)
        for point in measurements.points
    }

    def make_entries(working: Working) -> None:
        corrections.subtract_zero(working, by_name)
        corrections.correct_to_nominal(working)
        runs.correlate_runs(working)
        correct_drift(working)
        runs.combine_runs(working, budgets[working.point.name])
        stability.observe_scatter(working)

    def relate_entries(working: Working) -> None:
        selection.label_entries(working, in_several_loops)
        selection.leave_out(working)
        stability.add_stability(working)
        correlate(working)
        join_loops(working)
        check_consistency(working)

    workings = list(by_name.values())
    _at_each(workings, lambda working: runs.collect_runs(working, rows[working.point.name]))
    selection.note_missing(workings)
    _at_each(workings, make_entries)
    workings, fits = interpolate(workings, plan)
    _at_each(workings, relate_entries)
    return workings, fits + fit_reference_curves(workings)


def _at_each(workings: list[Working], step: Callable[[Working], None]) -> None:
    """Reports the problems of all points at once."""
    problems: list[Problem] = []
    for working in workings:
        try:
            step(working)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)


def _discarded(measurements: Measurements) -> list[Finding]:
    standards = sorted({row.standard for row in measurements.results} & set(measurements.discarded_standards))
    message = f"Results on standard {listed(standards)} are on record but do not count."
    return [Finding(code="discarded-standard", message=message, weight="note")] if standards else []


def _part(report: Progress, done: int, parts: int) -> Progress:
    return lambda fraction: report((done + fraction) / parts)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def software_versions() -> tuple[tuple[str, str], ...]:
    return (*((name, version(name)) for name in ("kcpilot", "numpy", "scipy")), ("python", platform.python_version()))
