"""Gives each column of a table its meaning, from its header rows and the sender's choices."""

import re
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import asdict, replace

from evaluation.readers import vocabulary as words
from evaluation.readers.blocks import Block
from evaluation.readers.headers import Header, parse_header
from evaluation.readers.limits import check_cells
from evaluation.readers.log import Log
from evaluation.readers.numbers import starts_like_number
from evaluation.readers.sheet import letter
from evaluation.readers.vocabulary import MEASURES, Certainty
from evaluation.typography import clean, fold, tidy
from evaluation.units import is_unit


class Column(Struct, kw_only=True, eq=False):
    index: int
    key: str
    """As Choices.columns names it."""
    text: str
    empty: bool
    numeric: bool
    role: str
    certainty: Certainty
    label: str
    bracketed: bool
    unit: str
    k: Decimal | None
    spread: str
    group: str = ""
    """The label of a header above that spans several columns."""
    unit_column: "Column | None" = None

    @property
    def name(self) -> str:
        return self.text if 0 < len(self.text) <= 60 else letter(self.index)


def read_columns(block: Block, log: Log) -> list[Column]:
    width = max((len(row.cells) for row in (*block.headers, *block.rows)), default=0)
    check_cells(width * len(block.rows))
    used, numeric = set[int](), set[int]()
    for row in block.rows:
        for index, cell in enumerate(row.cells):
            if cell and index not in numeric:
                used.add(index)
                if starts_like_number(cell):
                    numeric.add(index)
    columns = []
    for index, stack in enumerate(_stacks(block, width)):
        header, group, text = _merge(stack, block.budget)
        if group and header.role in MEASURES and not header.unit and len(header.label) > 1 and is_unit(header.label):
            header = replace(header, unit=header.label, label="")
        if block.units and (note := block.units.cell(index)):
            header = _with_note(header, note)
        key = f"{block.sheet.name}!{letter(index)}".removeprefix("!")
        empty, has_numbers = index not in used, index in numeric
        columns.append(
            Column(index=index, key=key, text=text, group=group, empty=empty, numeric=has_numbers, **asdict(header))
        )
    for column in columns:
        _apply_choice(column, log, budget=block.budget)
    _read_contents(columns, block)
    return columns


def chosen_header(column: Column, log: Log) -> str:
    """The entry of Choices.headers that names this column, with or without its unit."""
    if column.text in log.choices.headers:
        return column.text
    # One letter keeps its case: u is not U.
    stem = re.split(r" ?[/(\[]", tidy(column.text))[0]
    fitting = (
        each
        for each in log.choices.headers
        if each == stem or (len(each) > 1 and fold(each) in (fold(stem), fold(column.text)))
    )
    return next(
        fitting, letter(column.index) if not column.text and letter(column.index) in log.choices.headers else ""
    )


def _apply_choice(column: Column, log: Log, *, budget: bool) -> None:
    role = log.choices.columns.get(column.key) or log.choices.headers.get(chosen_header(column, log))
    if role in (words.BUDGET_MEANINGS if budget else words.MEANINGS):
        if role in ("u", "u_rel"):
            column.k = None
        if not column.role and not column.bracketed:
            column.group, column.label = column.group or column.label, ""
        column.role, column.certainty = role, Certainty.CHOSEN


def _stacks(block: Block, width: int) -> list[list[str]]:
    """The header cells of each column; one that spans several is repeated over each."""
    stacks: list[list[str]] = [[] for _ in range(width)]
    for row in reversed(block.headers):
        spanning = ""
        for index, stack in enumerate(stacks):
            cell = clean(row.cell(index))
            if cell:
                # One that is merged down, as “Point” often is, spans nothing.
                spanning = cell if stack and cell not in stack else ""
            if (text := cell or (spanning if stack else "")) and text not in stack:
                stack.insert(0, text)
    return stacks


def _merge(stack: list[str], budget: bool) -> tuple[Header, str, str]:
    """A column's header, the label of its group, and its text."""
    if not stack:
        return Header(), "", ""
    text, group = stack[-1], ""
    header = parse_header(text, budget=budget)
    for above in reversed(stack[:-1]):
        upper, both = parse_header(above, budget=budget), parse_header(f"{above} {text}", budget=budget)
        if both.certainty >= Certainty.WEAK and not both.label and (upper.role or header.role):
            header, text = replace(both, unit=header.unit or both.unit or upper.unit), f"{above} {text}"
            continue
        if upper.role in MEASURES and not header.role:
            text = f"{above} {text}"
            if not words.OTHER_QUANTITY.search(fold(text)):
                header = replace(header, role=upper.role, certainty=Certainty.PARTIAL, spread=upper.spread)
        elif upper.role not in MEASURES or upper.label:
            group = group or (upper.label if upper.role in MEASURES or not upper.role else above)
        if header.role in MEASURES and (not upper.role or upper.role in MEASURES):
            header = replace(header, unit=header.unit or upper.unit, k=header.k or upper.k)
    return header, group, text


def _with_note(header: Header, cell: str) -> Header:
    if is_unit(cell):
        return replace(header, unit=tidy(cell))
    note = parse_header(cell)
    unit = note.unit or (note.label if note.bracketed else "")
    return replace(header, unit=unit or header.unit, k=note.k or header.k)


def _read_contents(columns: list[Column], block: Block) -> None:
    """Meanings that only the cells show."""
    for column, following in zip(columns, [*columns[1:], None], strict=False):
        if column.certainty == Certainty.CHOSEN or column.empty:
            continue
        if following and not column.numeric and all(row.cell(column.index) in ("", "±", "+/-") for row in block.rows):
            if not following.role and not following.label:
                following.role, following.certainty = column.role or "uncertainty", Certainty.SYNONYM
                following.k, following.unit = following.k or column.k, following.unit or column.unit
            column.role = "ignore"
        elif not column.text and not column.role and _follows_measure(column, columns) and _holds_units(column, block):
            column.role, column.certainty = "unit", Certainty.SYNONYM
        elif column.text in words.ACRONYMS and column.numeric and following and following.role in words.UNCERTAINTIES:
            column.role, column.label = "", column.text
        elif column.role == "in_reference" and column.certainty == Certainty.WEAK:
            # “KCRV” heads a flag in some tables and the reference value in others.
            flags = words.YES | words.NO | {""}
            if 2 * sum(fold(row.cell(column.index)) in flags for row in block.rows) <= len(block.rows):
                column.role = ""


def _follows_measure(column: Column, columns: list[Column]) -> bool:
    return column.index > 0 and columns[column.index - 1].role in (*MEASURES, "nominal", "actual")


def _holds_units(column: Column, block: Block) -> bool:
    cells = {row.cell(column.index) for row in block.rows if starts_like_number(row.cell(column.index - 1))} - {""}
    return bool(cells) and not column.numeric and all(map(is_unit, cells))
