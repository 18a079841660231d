"""The slips of transcription that would explain a series, found by undoing each in turn and seeing what fits."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from math import log
from typing import Literal, NamedTuple

import numpy as np
from msgspec import Struct

from evaluation.rounding import format_power
from evaluation.screening.fit import Exact, Fit, Indices
from evaluation.screening.series import Floats, Series
from evaluation.spelling import listed

Kind = Literal["sign", "power", "swap", "reversal", "coverage"]

EVIDENCE = 3.0
"""The log-likelihood that a slip must gain, beyond the logarithm of how many of its kind were tried."""
NOTICEABLE = 1.5
"""A slip must have moved some value by this many times its standard uncertainty."""
MOST_SLIPS = 6
MOST_SUSPECTS = 8
"""How many of a series' worst points are tried for slips of single values."""
_PREFIX_STEP = 3


class Slip(Struct, frozen=True, kw_only=True):
    kind: Kind
    points: tuple[str, ...]
    is_whole_series: bool = False
    power: int = 0
    """The reported values are 10 to this power times what would fit."""

    def __str__(self) -> str:
        where = "the whole series" if self.is_whole_series else listed(self.points)
        match self.kind:
            case "sign":
                return f"The sign of {where} may be wrong, as when a correction is given for an error."
            case "power":
                size = f"{format_power(abs(self.power)) if abs(self.power) > 1 else 10} times too "
                size += "large" if self.power > 0 else "small"
                cause = "a unit prefix" if self.power % _PREFIX_STEP == 0 else "a decimal point"
                return f"{'The whole series' if self.is_whole_series else where} may be {size}: {cause}?"
            case "swap":
                return f"{where} may have been swapped."
            case "reversal":
                return "The series may be in reverse order."
            case "coverage":
                return "A standard uncertainty u may have been given as the expanded U: twice it would fit."


class Undoing(NamedTuple):
    """Slips of one kind, a row each: the results at `at` would have the values of those at `source`, times `factor`."""

    kind: Kind
    at: Indices
    source: Indices
    with_u: bool = False
    """Whether the uncertainties slipped along with the values."""
    factor: Decimal = Decimal(1)
    is_whole_series: bool = False
    tried: int = 1

    @property
    def cost(self) -> float:
        return EVIDENCE + log(self.tried)


@dataclass
class Trial:
    """A series with the slips found so far undone."""

    fit: Fit
    values: list[Decimal]
    u: Floats

    def __post_init__(self) -> None:
        self.exact = Exact(self.values)
        every = np.arange(len(self.values))
        self.deviations = self.exact.minus(every, self.fit.medians, every)
        self.z = self.deviations / self.fit.sigma(every, self.u)
        self.terms = self.fit.terms(every, self.deviations, self.u)

    def gains(self, undoing: Undoing) -> Floats:
        """For each row, the log-likelihood gained beyond its cost; −∞ where it explains nothing."""
        at, fit = undoing.at, self.fit
        deviations, u = self._deviations(undoing), self._u(undoing)
        sums = self.terms.sum(axis=1)
        undone = sums[:, None] + (fit.terms(at, deviations, u) - self.terms[:, at]).sum(axis=2)
        gains = fit.gain(sums, undone) - undoing.cost
        moved = np.abs(deviations - self.deviations[at]) > NOTICEABLE * np.minimum(u, self.u[at])
        # A laboratory can have slipped and be off as well, so it is enough that most of the deviation goes.
        fits = np.abs(deviations) <= np.maximum(4 * fit.sigma(at, u), np.abs(self.deviations[at]) / 4)
        return np.where(moved.any(axis=1) & (fits.mean(axis=1) >= 0.75), gains, -np.inf)

    def undone(self, undoing: Undoing, row: int) -> "Trial":
        values, u = list(self.values), self.u.copy()
        for target, source in zip(undoing.at[row], undoing.source[row], strict=True):
            values[target] = self.values[source] * undoing.factor
        u[undoing.at[row]] = self._u(undoing)[row]
        return Trial(self.fit, values, u)

    def improves_on(self, other: "Trial", *, by: float) -> bool:
        roughness = self.fit.roughness(self.terms)
        return bool(self.fit.gain(other.terms.sum(axis=1), self.terms.sum(axis=1), roughness=roughness) > by)

    def _deviations(self, undoing: Undoing) -> Floats:
        if undoing.factor == 1:
            return self.exact.minus(undoing.source, self.fit.medians, undoing.at)
        scaled = Exact([self.values[index] * undoing.factor for index in undoing.at.flat])
        return scaled.minus(np.arange(undoing.at.size).reshape(undoing.at.shape), self.fit.medians, undoing.at)

    def _u(self, undoing: Undoing) -> Floats:
        return self.u[undoing.source] * abs(float(undoing.factor)) if undoing.with_u else self.u[undoing.at]


class Explained(NamedTuple):
    slip: Slip
    value: Decimal
    """What the value would be without the slip."""


def explain(series: Series) -> tuple[dict[int, Explained], Floats]:
    """The slips by the index of each result that they moved, and E_n of every result as reported."""
    results = series.results
    reported = trial = Trial(
        Fit(series), [each.value for each in results], np.array([float(each.u) for each in results])
    )
    found: dict[int, Explained] = {}
    for _ in range(MOST_SLIPS):
        scored = [(trial.gains(undoing), undoing) for undoing in _undoings(trial, series)]
        gains, undoing = max(scored, key=lambda each: each[0].max())
        if gains.max() <= 0:
            break
        row = int(gains.argmax())
        before, trial = trial, trial.undone(undoing, row)
        if not trial.improves_on(before, by=undoing.cost):
            break
        slip = Slip(
            kind=undoing.kind,
            points=tuple(results[index].point for index in sorted(undoing.at[row])),
            is_whole_series=undoing.is_whole_series and undoing.at.size == len(results),
            power=-undoing.factor.adjusted(),
        )
        moved = np.abs(trial.deviations - before.deviations) > np.minimum(trial.u, before.u)
        found = {int(index): Explained(slip, trial.values[index]) for index in np.flatnonzero(moved)} | found
    return found, reported.z / 2


def _undoings(trial: Trial, series: Series) -> Iterator[Undoing]:
    count = len(trial.values)
    z, ratio = trial.terms[0], trial.terms[2]
    oddness = np.maximum(np.abs(z), np.abs(z - z.mean()) * 2) + np.abs(ratio - ratio.mean())
    suspects = np.argsort(-oddness, kind="stable")[:MOST_SUSPECTS]
    yield from _scalings(trial, suspects[:, None], tried=count)
    if count > 1:
        pairs = np.array([(one, other) for one in suspects.tolist() for other in range(count) if other != one])
        for with_u in (False, True):
            yield Undoing("swap", pairs, pairs[:, ::-1], with_u, tried=count * (count - 1) // 2)
    for part in series.parts:
        at = np.array([part])
        yield from _scalings(trial, at, is_whole_series=True)
        # Reversing fewer than four is a swap.
        for with_u in (False, True) if len(part) > 3 else ():
            yield Undoing("reversal", at, at[:, ::-1], with_u, is_whole_series=True)


def _scalings(trial: Trial, at: Indices, *, tried: int = 1, is_whole_series: bool = False) -> Iterator[Undoing]:
    """A change of sign, and the powers of ten that would bring each row to the others' size."""
    ours, theirs = np.abs(trial.exact.high[at]).sum(axis=1), np.abs(trial.fit.medians.high[at]).sum(axis=1)
    noise = trial.fit.others_u[at].sum(axis=1)
    # A series of zeros fits as well with either sign, so one of them would win by chance.
    if not is_whole_series or (theirs > 2 * noise).all():
        yield Undoing("sign", at, at, factor=Decimal(-1), is_whole_series=is_whole_series, tried=tried)
    # Where the others find zero, any outlier fits once it is divided by ten, so only a far larger factor says much.
    has_size = (ours > 0) & ((theirs > 2 * noise) | (ours > 100 * noise))
    gaps = np.log10(np.maximum(theirs, noise)[has_size]) - np.log10(ours[has_size])
    wide = gaps[np.abs(gaps) > log(1.5, 10)]
    for power in sorted({*np.floor(wide).tolist(), *np.ceil(wide).tolist()} - {0}):
        rows = at[has_size][np.abs(gaps - power) < 1]
        for with_u in (False, True):
            yield Undoing("power", rows, rows, with_u, Decimal(1).scaleb(int(power)), is_whole_series, 2 * tried)
