"""Corrections to each run: for measuring beside the nominal value, and for the reading at a zero point."""

import math
from collections.abc import Mapping

from evaluation.quantity import Quantity, combine
from evaluation.spelling import listed
from evaluation.steps.working import Working, WorkingRun


def correct_to_nominal(working: Working) -> None:
    choice = working.plan.corrections
    beside = [run for run in working.runs if run.beside]
    if choice.slope is not None:
        slope = Quantity.independent(choice.slope, float(choice.u_slope))
        for run in beside:
            run.added += combine([(-run.beside, slope)])
    elif beside:
        labs = list(dict.fromkeys(run.lab for run in beside))
        message = f"{listed(labs)} measured beside the nominal value, and the plan gives no sensitivity to correct by."
        working.find("note", "beside-nominal", message, labs=labs)


def subtract_zero(working: Working, points: Mapping[str, Working]) -> None:
    """The zero point itself stays as it was read: it would be zero for everyone."""
    choice = working.plan.corrections
    if choice.zero_point in ("", working.point.name):
        return
    at_zero = points[choice.zero_point]
    if at_zero.point.unit != working.point.unit:
        raise working.refusal(f"its unit differs from that of the zero point, {choice.zero_point}")
    for run in working.runs:
        zero = _zero_of(run, at_zero)
        if zero is None:
            which = f"run {run.name} of {run.lab}" if run.name else run.lab
            raise working.refusal(f"{which} has no reading at the zero point, {choice.zero_point}")
        u, u_zero = run.own.u, zero.reported_u
        variance = (u - u_zero) ** 2 + 2 * (1 - choice.zero_correlation) * u * u_zero
        if not variance:
            raise working.refusal(f"subtracting a fully correlated zero leaves {run.lab} with no uncertainty")
        run.own = Quantity.independent(run.own.value - zero.reported, math.sqrt(variance))


def _zero_of(run: WorkingRun, at_zero: Working) -> WorkingRun | None:
    same = [
        each for each in at_zero.runs if (each.lab, each.named_loop, each.name) == (run.lab, run.named_loop, run.name)
    ]
    return next((each for each in same if each.standard == run.standard), same[0] if len(same) == 1 else None)
