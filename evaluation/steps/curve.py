"""Reference values on a polynomial over the nominal value."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

import msgspec

from evaluation.least_squares import chi2_test
from evaluation.polynomial import Polynomial, coefficient_fields, fit_through_points
from evaluation.quantity import ZERO, Quantity
from evaluation.result import Fit
from evaluation.steps.working import Given, Working


def fit_reference_curves(points: Sequence[Working]) -> list[Fit]:
    """One curve for each measurand and loop, over the points whose method it is."""
    families = defaultdict(list)
    for working in points:
        if working.plan.reference.method == "curve" and not working.plan.link.target:
            point = working.point
            if point.nominal is None:
                raise working.refusal("a reference curve needs a nominal value")
            if not point.nominal and min(working.plan.curve.powers) < 0:
                raise working.refusal("a negative power has no value at a nominal value of zero")
            families[point.measurand, point.unit, point.nominal_unit].append(working)
    fits = (
        _fit(family, loop)
        for family in families.values()
        for loop in dict.fromkeys(loop for working in family for loop in working.loops)
    )
    return [fit for fit in fits if fit]


def _fitted_at(working: Working, loop: str) -> dict[str, Quantity]:
    labs = working.plan.curve.labs
    return {
        entry.label: group.carry(entry, loop)
        for group in working.groups
        if loop in group.levels
        for entry in group.members(working.entries)
        if group.contributes(entry, loop) and (not labs or entry.lab in labs or entry.label in labs)
    }


def _fit(family: Sequence[Working], loop: str) -> Fit | None:
    plan, point = family[0].plan, family[0].point
    choice = plan.curve
    served = [working for working in family if loop in working.loops or not working.entries]
    observed = [(working.point.nominal or ZERO, _fitted_at(working, loop)) for working in served]
    telling = {x for x, values in observed if values and (x or 0 in choice.powers)}
    if len(telling) < len(choice.powers):
        for working in served:
            message = f"There is no reference curve{working.in_loop(loop)}: it needs results at more nominal values."
            working.find("warning", "too-few-points", message)
        return None
    constant = Quantity(choice.constant or ZERO)
    above = [(x, [each - constant for each in values.values()]) for x, values in observed if values]
    curve, chi2, dof = fit_through_points(above, choice.powers)
    if choice.constant is not None:
        curve = msgspec.structs.replace(curve, powers=(0, *curve.powers), coefficients=[constant, *curve.coefficients])
    consistency = chi2_test(chi2, dof, significance=plan.reference.significance)
    for working, (x, values) in zip(served, observed, strict=True):
        _give(working, loop, curve, x, contributors=tuple(values))
        if consistency and not consistency.passes:
            working.find("warning", "curve-inconsistent", "The results fail the χ² test about the reference curve.")
    return Fit(
        kind="reference",
        title=", ".join(filter(None, ["Reference curve", point.measurand, loop and f"loop {loop}"])),
        unit=point.unit,
        nominal_unit=point.nominal_unit,
        **coefficient_fields(curve.about_zero()),
        band=curve.band(),
        observations=tuple(curve.observation(lab, x, each) for x, values in observed for lab, each in values.items()),
        consistency=consistency,
        points=tuple(working.point.name for working in served),
    )


def _give(working: Working, loop: str, curve: Polynomial, x: Decimal, *, contributors: tuple[str, ...]) -> None:
    working.given[loop] = Given(quantity=curve.at(x), method="curve", contributors=contributors)
    if not curve.covers(x):
        labs = [entry.label for entry in working.entries if entry.loop == loop]
        message = "The reference curve is extrapolated: the point is outside the range that was fitted."
        working.find("warning", "extrapolated", message, labs=labs)
