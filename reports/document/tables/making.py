"""What the tables have in common."""

from collections.abc import Iterable, Sequence

from msgspec import Struct

from evaluation.result import Consistency
from evaluation.rounding import format_p
from reports.document.model import Cell, Column, Number, Table
from reports.document.numbers import Scale, count, fixed
from reports.document.text import Text, formula, join, sentence

EXPANDED = sentence("U_i is an expanded uncertainty (about 95 % coverage), and E_n = D_i/U_i.")
IN_BOLD = sentence("Bold marks |E_n| > 1.")
STANDARD = join(formula("u"), " is a standard uncertainty.")
EN = Column(formula("E_n"))
TEST_COLUMNS = (Column(formula("χ²")), Column(formula("ν")), Column(formula("p")))


class Quantity(Struct, frozen=True):
    """The heading of a column whose unit may differ from row to row."""

    symbol: Text


Heading = str | Column
PointHeading = Heading | Quantity


class PointRow(Struct, frozen=True):
    point: str
    scale: Scale
    cells: Sequence[Cell]


def table(
    name: str,
    caption: Text,
    headings: Iterable[Heading],
    rows: Iterable[Sequence[Cell]],
    *,
    notes: Iterable[Text] = (),
    key_columns: int = 1,
    matrix: bool = False,
) -> Table | None:
    """Columns that are empty in every row are left out, and so are empty notes."""
    made = Table(
        name=name,
        caption=caption,
        columns=tuple(Column(each) if isinstance(each, str) else each for each in headings),
        rows=tuple(map(tuple, rows)),
        notes=tuple(filter(None, notes)),
        key_columns=key_columns,
        matrix=matrix,
    )
    return made.without_empty_columns() if made.rows else None


def across_points(
    name: str,
    caption: Text,
    headings: Sequence[PointHeading],
    rows: Sequence[PointRow],
    *,
    notes: Iterable[Text] = (),
) -> Table | None:
    """The unit goes into the headings where all rows share it, and into a column of its own where they do not."""
    scales = {row.scale for row in rows}
    shared = scales.pop() if len(scales) == 1 else None
    columns = [(shared or Scale("")).column(each.symbol) if isinstance(each, Quantity) else each for each in headings]
    cells = [(row.point, "" if shared else row.scale.name, *row.cells) for row in rows]
    return table(name, caption, ["Point", "Unit", *columns], cells, notes=notes, key_columns=1 if shared else 2)


def chi_squared(test: Consistency | None) -> tuple[Cell, Cell, Cell]:
    if test is None:
        return "", "", ""
    return fixed(test.chi2, 2), count(test.dof), Number(format_p(test.p), flagged=not test.passes)


def yes_or_no(condition: bool) -> str:
    return "yes" if condition else "no"
