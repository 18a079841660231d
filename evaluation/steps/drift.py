"""A straight line in time through the pilot's runs, and the correction of every run to a common date."""

import math
from collections.abc import Sequence
from decimal import Decimal
from statistics import fmean

from evaluation.dates import DAYS_A_YEAR, day_number, iso_date
from evaluation.least_squares import chi2_test
from evaluation.polynomial import fit_polynomial
from evaluation.quantity import combine
from evaluation.result import Drift, DriftSample
from evaluation.rounding import format_measured
from evaluation.steps.runs import share_error
from evaluation.steps.working import Working, WorkingRun

_BAND_STEPS = 12


def correct_drift(working: Working) -> None:
    if working.plan.drift.correct == "never":
        return
    pilot = working.pilot_or("", needed_for="drift")
    for loop in dict.fromkeys(run.loop for run in working.runs):
        runs = [run for run in working.runs if run.loop == loop]
        if undated := next((run for run in runs if run.day is None), None):
            raise working.refusal(f"{undated.lab} gives no date, which the correction for drift needs")
        if len({run.day for run in runs if run.lab == pilot}) < 2:
            message = f"{pilot} has not measured on two dates{working.in_loop(loop)}, so drift is not corrected."
            working.find("warning", "drift-unknown", message, labs=[pilot])
        else:
            _correct_loop(working, runs, [run for run in runs if run.lab == pilot])


def _correct_loop(working: Working, runs: Sequence[WorkingRun], checks: Sequence[WorkingRun]) -> None:
    choice, loop = working.plan.drift, runs[0].loop
    as_repeats = [run.own for run in checks]
    share_error(checks, _common_uncertainties(working, checks))
    line, solution = fit_polynomial([_day(run) for run in checks], [run.total for run in checks], (0, 1))
    slope = line.coefficients[1]
    p = math.erfc(abs(float(slope.value)) / slope.u / math.sqrt(2))
    significant = p < choice.significance
    applied = significant or choice.correct == "always"
    common = day_number(choice.date) if choice.date else round(fmean(map(_day, checks)))
    if applied:
        for run in runs:
            run.added += combine([(common - _day(run), slope)])
    else:
        for run, own in zip(checks, as_repeats, strict=True):
            run.own = own

    first, last = min(map(_day, runs)), max(map(_day, runs))
    days = sorted({round(first + (last - first) * step / _BAND_STEPS) for step in range(_BAND_STEPS + 1)})
    band = ((day, line.at(Decimal(day))) for day in days)
    drift = Drift(
        lab=checks[0].lab,
        loop=loop,
        slope=float(slope.value) * DAYS_A_YEAR,
        u_slope=slope.u * DAYS_A_YEAR,
        p=p,
        significant=significant,
        applied=applied,
        date=iso_date(common),
        fit=chi2_test(solution.chi2, solution.dof, significance=working.plan.reference.significance),
        band=tuple(DriftSample(date=iso_date(day), value=value.tidy(), U=2 * value.u) for day, value in band),
    )
    working.drift.append(drift)
    _report(working, drift, outside=[run.lab for run in runs if not line.covers(_day(run))])


def _day(run: WorkingRun) -> Decimal:
    return Decimal(run.day or 0)


def _common_uncertainties(working: Working, checks: Sequence[WorkingRun]) -> list[float]:
    choice = working.plan.drift
    if choice.common_u is None:
        return [math.sqrt(choice.correlation) * run.own.u for run in checks]
    common = float(choice.common_u)
    if common >= min(run.own.u for run in checks) * (1 - 1e-9):
        raise working.refusal(f"the uncertainty common to the runs of {checks[0].lab} must be less than each run's u")
    return [common] * len(checks)


def _report(working: Working, drift: Drift, *, outside: Sequence[str]) -> None:
    where = working.in_loop(drift.loop)
    slope = format_measured(drift.slope, 2 * drift.u_slope, working.point.unit)
    verdict = "significant" if drift.significant else "not significant"
    outcome = "corrected" if drift.applied else "not corrected"
    working.find("note", "drift", f"The drift{where}, {slope} a year (k = 2), is {verdict} and is {outcome}.")
    if drift.fit and not drift.fit.passes:
        message = f"The runs of {drift.lab}{where} do not lie on a straight line within their uncertainty."
        working.find("warning", "drift-not-linear", message, labs=[drift.lab])
    for lab in outside if drift.applied else ():
        message = f"{lab} measured outside the span of the pilot's runs, so its drift correction is extrapolated."
        working.find("warning", "drift-extrapolated", message, labs=[lab])
