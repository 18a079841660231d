"""Checks an uncertainty budget against the result that it belongs to."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from msgspec import Struct

from evaluation.inputs import BudgetLine, ReportedResult

# From here on Student's t is within 3 % of the normal distribution's factor, and laboratories write ∞.
_AS_GOOD_AS_INFINITE = 50
_MOST_DIGITS = 2


class BudgetCheck(Struct, frozen=True, kw_only=True):
    lab: str
    point: str
    run: str
    reported_u: Decimal
    combined_u: Decimal | None
    """The root sum of squares of the contributions; None where the result has no budget."""
    reported_dof: Decimal | None
    effective_dof: Decimal | None
    """By the Welch–Satterthwaite formula; None is infinite."""
    problems: tuple[str, ...]


def check_budgets(results: Iterable[ReportedResult], budgets: Iterable[BudgetLine]) -> tuple[BudgetCheck, ...]:
    """One check for each laboratory, point and run. Lines that name no run count for every run."""
    lines = defaultdict[tuple[str, str, str], list[BudgetLine]](list)
    for line in budgets:
        lines[line.lab, line.point, line.run].append(line)
    checks: dict[tuple[str, str, str], BudgetCheck] = {}
    for result in results:
        key = result.lab, result.point, result.run
        general = lines[result.lab, result.point, ""] if result.run else []
        if key not in checks or not checks[key].problems:
            checks[key] = _check(result, general + lines[key])
    return tuple(checks.values())


def _check(result: ReportedResult, lines: Sequence[BudgetLine]) -> BudgetCheck:
    sizes = [abs(line.contribution) for line in lines]
    combined = _root_sum_square(sizes) if lines else None
    effective = _effective_dof(lines, sizes, sizes)
    problems = ["There is no uncertainty budget for this result."]
    if combined is not None:
        slack = [_last_place(size) / 2 if size else size for size in sizes]
        least = [size - each for size, each in zip(sizes, slack, strict=True)]
        most = [size + each for size, each in zip(sizes, slack, strict=True)]
        problems = [
            _sum_problem(result, combined, _root_sum_square(least), _root_sum_square(most)),
            _dof_problem(result, effective, _effective_dof(lines, least, most), _effective_dof(lines, most, least)),
        ]
    return BudgetCheck(
        lab=result.lab,
        point=result.point,
        run=result.run,
        reported_u=result.u,
        combined_u=combined,
        reported_dof=result.dof,
        effective_dof=effective,
        problems=tuple(filter(None, problems)),
    )


def _root_sum_square(sizes: Iterable[Decimal]) -> Decimal:
    return sum((size**2 for size in sizes), Decimal(0)).sqrt()


def _effective_dof(lines: Sequence[BudgetLine], above: list[Decimal], below: list[Decimal]) -> Decimal | None:
    """With separate sizes above and below the fraction bar, which bounds what rounding can do."""
    weight = sum(size**4 / line.dof for line, size in zip(lines, below, strict=True) if line.dof)
    return _root_sum_square(above) ** 4 / weight if weight else None


def _last_place(number: Decimal) -> Decimal:
    """Uncertainties are stated to two digits at most; further ones come from a division or a change of unit."""
    return Decimal(1).scaleb(max(int(number.as_tuple().exponent), number.adjusted() + 1 - _MOST_DIGITS))


def _sum_problem(result: ReportedResult, combined: Decimal, least: Decimal, most: Decimal) -> str:
    k = result.k or 1
    step = _last_place(result.u * k) / k
    # An uncertainty is rounded to the nearest digit, or up.
    if result.u + step / 2 >= least and result.u - step < most:
        return ""
    unit = "" if result.unit in ("", "1") else f" {result.unit}"
    message = f"The budget sums to u = {combined:.3g}{unit}, but the result has u = {result.u:.3g}{unit}."
    if combined and abs(max(result.u, combined) / min(result.u, combined) - 2) < Decimal("0.1"):
        return f"{message} One is twice the other: is an expanded uncertainty given as a standard one?"
    return message


def _dof_problem(result: ReportedResult, effective: Decimal | None, least: Decimal | None, most: Decimal | None) -> str:
    if effective is None or least is None or most is None:
        return ""  # The budget states none, so the result's own cannot be checked.
    if result.dof is None or result.dof >= _AS_GOOD_AS_INFINITE:
        if most >= _AS_GOOD_AS_INFINITE:
            return ""
    elif least - 1 <= result.dof <= most + 1:
        return ""
    stated = "infinitely many" if result.dof is None else f"{result.dof:f}"
    return f"The budget gives {effective:.3g} effective degrees of freedom, but the result has {stated}."
