"""Results at other nominal values, read off a line through one laboratory's results on one standard."""

import math
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

import msgspec

from evaluation.plan import Plan
from evaluation.polynomial import Polynomial, coefficient_fields, fit_polynomial, steps
from evaluation.quantity import ZERO, Quantity
from evaluation.result import CurveSample, Fit
from evaluation.spelling import natural_order
from evaluation.steps.working import Working, WorkingEntry


class _Line:
    """One laboratory's results on one standard, which share their whole error."""

    def __init__(self, measured: Sequence[tuple[Working, WorkingEntry]]) -> None:
        self.point = measured[0][0].point
        self.entries = [entry for _, entry in measured]
        self.nominals = [working.point.nominal or ZERO for working, _ in measured]
        self.powers = (0, 1) if len(set(self.nominals)) > 1 else (0,)
        error = object()
        self.observed = [Quantity(entry.own.value, {error: entry.own.u}) for entry in self.entries]
        self.own = self._through(self.observed)
        self.added = self._through([entry.added for entry in self.entries])
        self.total, solution = fit_polynomial(
            self.nominals,
            [own + entry.added for own, entry in zip(self.observed, self.entries, strict=True)],
            self.powers,
            ordinary=True,
        )
        self.deviation = math.sqrt(solution.chi2 / solution.dof) if solution.dof else None
        self.used_at: list[str] = []

    def _through(self, values: Sequence[Quantity]) -> Polynomial:
        return fit_polynomial(self.nominals, values, self.powers, ordinary=True)[0]

    def distance(self, x: Decimal) -> Decimal:
        return max(self.own.start - x, x - self.own.end, ZERO)

    def entry_at(self, x: Decimal) -> WorkingEntry:
        own = self.own.at(x)
        sources = sorted({source for entry in self.entries for source in entry.shared})
        contributions = {
            source: self._through([Quantity(Decimal(entry.shared.get(source, 0))) for entry in self.entries])
            for source in sources
        }
        return msgspec.structs.replace(
            self.entries[-1],
            own=Quantity.independent(own.value, own.u),
            added=self.added.at(x) + Quantity.independent(ZERO, self.deviation or 0.0),
            dof=min((entry.dof for entry in self.entries if entry.dof), default=None),
            reason=max(entry.reason for entry in self.entries),
            scatter=max((entry.scatter for entry in self.entries if entry.scatter is not None), default=None),
            shared={source: float(line.value_at(x)) for source, line in contributions.items()},
        )

    def report(self) -> Fit:
        entry = self.entries[0]
        band = ((x, self.total.at(x)) for x in steps(self.own.start, self.own.end)[::4])
        return Fit(
            kind="interpolation",
            title=f"{entry.lab}, standard {entry.standard}" if entry.standard else entry.lab,
            lab=entry.lab,
            unit=self.point.unit,
            nominal_unit=self.point.nominal_unit,
            **coefficient_fields(self.total.about_zero()),
            band=tuple(
                CurveSample(nominal=x, value=value.tidy(), U=2 * math.hypot(value.u, self.deviation or 0))
                for x, value in band
            ),
            observations=tuple(
                self.total.observation(each.lab, x, each.total)
                for x, each in zip(self.nominals, self.entries, strict=True)
            ),
            residual_deviation=self.deviation,
            points=tuple(self.used_at),
        )


def interpolate(points: list[Working], plan: Plan) -> tuple[list[Working], list[Fit]]:
    """Gives the points that are reported, and the lines that were used."""
    choice = plan.interpolation
    measured = defaultdict(list)
    reported = []
    for working in points:
        staying = []
        for entry in working.entries:
            if working.point.nominal is not None and (entry.named_loop in choice.loops or entry.lab in choice.labs):
                measured[_kind(working), entry.named_loop, entry.lab, entry.standard].append((working, entry))
            else:
                staying.append(entry)
        if working.point.name in choice.points if choice.points else staying or not working.entries:
            reported.append(working)
        working.entries = staying
    lines = defaultdict(list)
    for key in sorted(measured):
        lines[key[:3]].append(_Line(measured[key]))
    for working in reported:
        for (kind, _, _), candidates in lines.items():
            if kind == _kind(working) and working.point.nominal is not None:
                _add_entry(working, working.point.nominal, candidates)
        working.entries.sort(key=lambda entry: (natural_order(entry.loop), natural_order(entry.lab)))
    return reported, [line.report() for candidates in lines.values() for line in candidates if line.used_at]


def _kind(working: Working) -> tuple[str, str, str]:
    return working.point.measurand, working.point.unit, working.point.nominal_unit


def _add_entry(working: Working, x: Decimal, candidates: Sequence[_Line]) -> None:
    line = min(candidates, key=lambda each: each.distance(x))
    lab = line.entries[0].lab
    if line.distance(x):
        if not working.plan.interpolation.extrapolate or len(line.powers) == 1:
            message = f"{lab} has no result here: the point is outside the range it measured."
            working.find("warning", "outside-range", message, labs=[lab])
            return
        message = f"The result of {lab} is extrapolated beyond the range it measured."
        working.find("warning", "extrapolated", message, labs=[lab])
    if line.deviation is None and x not in line.nominals:
        message = f"The line of {lab} goes through only two points, so nothing is added for its fit."
        working.find("warning", "two-point-line", message, labs=[lab])
    entry = line.entry_at(x)
    if not entry.own.u:
        raise working.refusal(f"extrapolation leaves {lab} with no uncertainty")
    working.entries.append(entry)
    line.used_at.append(working.point.name)
