"""Uncertainty budgets beside their results. A line that names no run is for every run."""

from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from comparisons.results.slots import slot
from evaluation.budget import BudgetCheck, check_budgets
from evaluation.inputs import BudgetLine, ReportedResult


def without_budget(results: Iterable[ReportedResult], lines: Iterable[BudgetLine]) -> list[ReportedResult]:
    covered = {(line.lab, line.point, line.run) for line in lines}
    return [each for each in results if covered.isdisjoint((each.lab, each.point, run) for run in ("", slot(each).run))]


def budget_checks(results: Iterable[ReportedResult], lines: Iterable[BudgetLine]) -> list[BudgetCheck]:
    """Of the results that have a budget."""
    numbered = [replace(each, run=slot(each).run) for each in results]
    return [check for check in check_budgets(numbered, lines) if check.combined_u is not None]


def merged(older: Sequence[BudgetLine], newer: Sequence[BudgetLine]) -> list[BudgetLine]:
    """Two budgets of one result are never added up: the newer stands."""
    renewed = {(line.lab, line.point, line.run) for line in newer}
    points = {(lab, point) for lab, point, _ in renewed}

    def is_renewed(line: BudgetLine) -> bool:
        if not line.run:
            return (line.lab, line.point) in points
        return not renewed.isdisjoint((line.lab, line.point, run) for run in ("", line.run))

    return [*(line for line in older if not is_renewed(line)), *newer]
