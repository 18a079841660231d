"""Reported results and budgets as rows of text, with every digit that was sent."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from comparisons.results.slots import slot
from evaluation.budget import BudgetCheck
from evaluation.dates import format_date
from evaluation.inputs import BudgetLine, ReportedResult
from evaluation.rounding import format_exact, format_significant, round_significant

MOST_ROWS = 500
_MOST_DIGITS = 4
# Blanks as wide as a digit and as a point. The joiner keeps a browser from dropping them at the end of a cell.
_BLANKS = str.maketrans(dict.fromkeys("0123456789", "\u2007") | {".": "\u2008\u2060"})


@dataclass(frozen=True)
class Column:
    heading: str
    cells: list[str]
    is_number: bool = False


@dataclass(frozen=True)
class Table:
    label: str
    columns: list[Column]
    rows_not_shown: int = 0

    @property
    def rows(self) -> list[list[tuple[str, bool]]]:
        cells = ([(cell, column.is_number) for cell in column.cells] for column in self.columns)
        return [list(row) for row in zip(*cells, strict=True)]


def results_table(
    results: Sequence[ReportedResult], *, earlier: Iterable[ReportedResult] = (), most_rows: int = MOST_ROWS
) -> Table:
    """Beside each result, the one in `earlier` that it replaces."""
    shown = results[:most_rows]
    before = {(each.lab, slot(each), each.cycle): each for each in earlier}
    replaced = [before.get((each.lab, slot(each), each.cycle)) for each in shown]
    several = len({each.lab for each in results}) > 1
    columns = [
        Column("Laboratory", [each.lab if several else "" for each in shown]),
        Column("Point", [each.point for each in shown]),
        Column("Loop", [each.loop for each in shown]),
        Column("Standard", [each.standard for each in shown]),
        Column("Run", [each.run for each in shown]),
        Column("Cycle", [each.cycle for each in shown]),
        numbers("Value", [each.value for each in shown]),
        numbers("Standard uncertainty u", [short(each.u) for each in shown]),
        numbers("Expanded U", [short(each.u * each.k) if each.k else None for each in shown]),
        numbers("k", [each.k for each in shown]),
        Column("Unit", [each.unit for each in shown]),
        numbers("Degrees of freedom", [each.dof for each in shown]),
        numbers("Measured at", [each.actual for each in shown]),
        Column("Date", [format_date(each.date) for each in shown]),
        Column("In the reference value", ["" if each.in_reference else "no" for each in shown]),
        numbers("Earlier value", [each.value if each else None for each in replaced]),
        numbers("Earlier u", [short(each.u) if each else None for each in replaced]),
        Column("As written", [each.reported for each in shown]),
    ]
    return _table("Results", columns, len(results) - len(shown))


def budget_table(
    lines: Sequence[BudgetLine], results: Iterable[ReportedResult], *, most_rows: int = MOST_ROWS
) -> Table:
    shown = lines[:most_rows]
    units = {each.point: each.unit for each in results}
    several = len({each.lab for each in lines}) > 1
    columns = [
        Column("Laboratory", [each.lab if several else "" for each in shown]),
        Column("Point", [each.point for each in shown]),
        Column("Run", [each.run for each in shown]),
        Column("Component", [each.component for each in shown]),
        Column("Type", [each.type for each in shown]),
        Column("Distribution", [each.distribution for each in shown]),
        _sizes("u", [each.u for each in shown]),
        _sizes("Sensitivity", [each.sensitivity for each in shown]),
        _sizes("Contribution to u", [each.contribution for each in shown]),
        Column("Unit", [units.get(each.point, "") for each in shown]),
        numbers("Degrees of freedom", [each.dof for each in shown]),
        Column("Shared source", [each.shared_source for each in shown]),
    ]
    return _table("Uncertainty budget", columns, len(lines) - len(shown))


def checks_table(checks: Sequence[BudgetCheck], *, most_rows: int = MOST_ROWS) -> Table:
    shown = sorted(checks, key=lambda check: not check.problems)[:most_rows]
    several_labs, several_runs = (len({getattr(check, name) for check in checks}) > 1 for name in ("lab", "run"))
    columns = [
        Column("Laboratory", [each.lab if several_labs else "" for each in shown]),
        Column("Point", [each.point for each in shown]),
        Column("Run", [each.run if several_runs else "" for each in shown]),
        numbers("Reported u", [short(each.reported_u) for each in shown]),
        numbers("Budget's u", [each.combined_u and round_significant(each.combined_u, 3) for each in shown]),
        numbers("Reported degrees of freedom", [each.reported_dof for each in shown]),
        numbers(
            "Budget's degrees of freedom",
            [each.effective_dof and round_significant(each.effective_dof, 3) for each in shown],
        ),
        Column("Check", [" ".join(each.problems) or "Agrees" for each in shown]),
    ]
    return _table("Budget checks", columns, len(checks) - len(shown))


def numbers(heading: str, values: Iterable[Decimal | None]) -> Column:
    return Column(heading, aligned(["" if each is None else format_exact(each) for each in values]), is_number=True)


def aligned(texts: Sequence[str]) -> list[str]:
    """Padded on the right, so that the decimal points of a right-aligned column stand in line."""
    fractions = ["".join(text.partition(".")[1:]) for text in texts]
    longest = max(fractions, key=len, default="")
    return [text and text + longest[len(own) :].translate(_BLANKS) for text, own in zip(texts, fractions, strict=True)]


def short(uncertainty: Decimal) -> Decimal:
    """Further digits come from dividing by k, not from the laboratory."""
    is_long = len(uncertainty.as_tuple().digits) > _MOST_DIGITS
    return round_significant(uncertainty, _MOST_DIGITS).normalize() if is_long else uncertainty


def _sizes(heading: str, values: Iterable[Decimal | None]) -> Column:
    """For a column that spans many powers of ten."""
    texts = ["" if each is None else format_significant(each, len(short(each).as_tuple().digits)) for each in values]
    return Column(heading, texts, is_number=True)


def _table(label: str, columns: list[Column], rows_not_shown: int) -> Table:
    return Table(label, [column for column in columns if any(column.cells)], rows_not_shown)
