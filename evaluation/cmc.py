"""Whether a result supports a declared calibration and measurement capability (CMC).

An aid to the reviewers of a CMC, not their decision. It reads a stored result and draws no random numbers.
"""

import math
from collections.abc import Iterable, Mapping
from decimal import ROUND_CEILING, Context, Decimal

from msgspec.structs import replace

from evaluation.errors import InputError, Problem
from evaluation.estimators.tails import NORMAL_95
from evaluation.result import PointResult, Record
from evaluation.rounding import as_decimal, format_significant, round_significant

# A CMC equal to the reported u must pass, though that u has been through arithmetic.
ROUNDING = 1e-12


class CmcCheck(Record, frozen=True, kw_only=True):
    """Every u is a standard uncertainty in the point's unit. `d` and the two U are fractions where it is relative."""

    point: str
    lab: str
    unit: str
    u_cmc: float | None
    """As declared, if it was."""
    supported: bool | None
    """None where nothing was declared, or the result has no degree of equivalence."""
    smallest_u: float | None
    """The least u_CMC that the result supports."""
    text: str
    """The verdict and its reason, in plain words."""
    u_reported: float | None = None
    d: float | None = None
    U: float | None = None
    U_with_cmc: float | None = None
    approximate: bool = False
    """U(d) came from Monte Carlo draws, which are not repeated with u_CMC."""

    @property
    def smallest_u_shown(self) -> Decimal | None:
        """To two digits and rounded up, so that declaring the figure shown is enough."""
        return None if self.smallest_u is None else _rounded_up(self.smallest_u)


def check_cmcs(
    points: Iterable[PointResult], acronym: str, declared: Mapping[str, Decimal | float]
) -> tuple[CmcCheck, ...]:
    """One check for each result of a laboratory. `declared` has u_CMC by the name of the point."""
    return tuple(
        check_cmc(point, entry.lab, declared.get(point.point))
        for point in points
        for entry in point.entries
        if entry.acronym == acronym
    )


def check_cmc(point: PointResult, lab: str, u_cmc: Decimal | float | None = None) -> CmcCheck:
    """Supported where u_CMC is at least the reported u, and |d| ≤ U(d) with u_CMC in the place of that u."""
    declared = None if u_cmc is None else float(u_cmc)
    place = f"point {point.point}, {lab}"
    if declared is not None and not 0 < declared < math.inf:
        raise InputError(Problem(f"the uncertainty of a CMC must be a positive number, not {u_cmc}", place))
    entry = next((each for each in point.entries if each.lab == lab), None)
    if entry is None:
        raise InputError(Problem("there is no result to check a CMC against", place))
    text = "The result has no degree of equivalence with an uncertainty, so it says nothing about a CMC."
    check = CmcCheck(
        point=point.point, lab=lab, unit=point.unit, u_cmc=declared, supported=None, smallest_u=None, text=text
    )
    doe = next((each for each in point.doe if each.lab == lab), None)
    reported = entry.u if entry.u_reported is None else entry.u_reported
    if doe is None or doe.U is None or reported is None:
        return check

    # The weights stay as they are, so the laboratory's own variance reaches U² through a fixed factor.
    approximate = doe.monte_carlo_error is not None
    gain = (NORMAL_95 if approximate else 2.0) * doe.sensitivity
    shortfall = doe.d**2 - doe.U**2 if gain and doe.equivalent is False else 0.0
    smallest = math.hypot(reported, math.sqrt(shortfall) / gain) if shortfall else reported
    check = replace(check, smallest_u=smallest, u_reported=reported, d=doe.d, U=doe.U, approximate=approximate)
    if declared is not None:
        with_cmc = math.sqrt(max(doe.U**2 + gain**2 * (declared - reported) * (declared + reported), 0.0))
        check = replace(check, supported=declared >= smallest * (1 - ROUNDING), U_with_cmc=with_cmc)
    return replace(check, text=_explanation(check, reported))


def _explanation(check: CmcCheck, reported: float) -> str:
    smallest = (
        f"The smallest u that the result supports is {format_significant(check.smallest_u_shown, unit=check.unit)}"
    )
    if check.smallest_u == reported:
        smallest += ", the one reported with it."
    else:
        smallest += ", more than was reported, because the result is not equivalent."
    if check.u_cmc is None:
        return smallest
    if check.supported:
        return f"Supported. {smallest}"
    if check.u_cmc < reported:
        return f"Not supported: the CMC claims a smaller uncertainty than was reported in the comparison. {smallest}"
    return f"Not supported: |d| exceeds U(d) even with the uncertainty of the CMC. {smallest}"


def _rounded_up(u: float) -> Decimal:
    return round_significant(Context(prec=2, rounding=ROUND_CEILING).plus(as_decimal(u * (1 - ROUNDING / 2))))
