"""Reads each row of a results table as it was written: no point is matched and no unit converted yet."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec import Struct

from evaluation.readers import vocabulary as words
from evaluation.readers.asides import is_aside, is_number
from evaluation.readers.columns import Column
from evaluation.readers.layout import Group
from evaluation.readers.numbers import Amount, Measurement
from evaluation.readers.sheet import Row
from evaluation.readers.source import Source, is_missing
from evaluation.readers.titles import Stated
from evaluation.readers.uncertainty import Spread, read_spreads
from evaluation.readers.wide import REPEAT
from evaluation.typography import clean, fold, quoted
from evaluation.units import is_pure_number, same_unit


class Entry(Struct, kw_only=True, eq=False, gc=False):
    source: Source
    row: Row
    group: Group
    lab: str
    point: str
    qualifier: str
    """Tells apart points with one nominal value: “up”."""
    nominal: Amount | None
    actual: Amount | None
    value: Amount | None
    spreads: list[Spread]
    dof: Decimal | None
    run: str
    cycle: str
    loop: str
    standard: str
    date: str
    in_reference: bool
    sound: bool = True
    """False once a cell of it has a problem or a question."""

    @property
    def key(self) -> str:
        """As Choices.points names it."""
        return f"{self.group.value.key}{self.row.number}"

    def column(self, *roles: str) -> Column:
        """The first of these that the table has, else the value's."""
        return next((self.group.others[role] for role in roles if role in self.group.others), self.group.value)

    def fail(self, column: Column, message: str) -> None:
        self.sound = False
        self.source.fail(self.row, column, message)


def read_entries(source: Source, groups: list[Group], stated: Stated) -> Iterator[Entry]:
    source.naming_column = groups[0].others.get("lab") or groups[0].others.get("point")
    measures = [column.index for group in groups for column in (group.value, *group.uncertainties)]
    rows = source.block.rows
    # The last row that has a whole result; notes stand below it.
    whole = 2 if groups[0].uncertainties else 1
    last = next(
        (row.number for row in reversed(rows) if sum(is_number(row.cell(each)) for each in measures) >= whole), 0
    )
    blanks = {column: _blank_flag(column, source) for column in source.columns if column.role == "in_reference"}
    for row in rows:
        if not source.block.sheet.structured and is_aside(row, source, groups, measures, last=last):
            continue
        if row.number in source.block.sheet.hidden_rows:
            source.log.warn("This row is hidden in the workbook, but was read.", source.place(row))
        for group in groups:
            if _is_measured(row, group, source):
                yield _entry(row, group, source, stated, blanks)


def _is_measured(row: Row, group: Group, source: Source) -> bool:
    text = row.cell(group.value.index)
    if not is_missing(text):
        return True
    if not text and not REPEAT.fullmatch(fold(group.label)):
        given = [column for column in group.uncertainties if not is_missing(row.cell(column.index))]
        if given:
            source.fail(row, group.value, "There is an uncertainty but no value. Give it, or write “not measured”.")
            return False
    source.show(row, group.value, "not measured")
    if not group.label and source.log.scope.points and not text:
        source.notes[row.number] = "Not measured"  # The missing point gets its own warning.
    elif not group.label:
        source.skip(row, "Not measured")
    return False


def _entry(row: Row, group: Group, source: Source, stated: Stated, blanks: dict[Column, bool]) -> Entry:
    faults, column = source.fault_count, group.others.get
    found = source.measurement(row, group.value, row.cell(group.value.index))
    unit = _unit(row, group.value, source) or stated.unit
    if found and unit and not found.value.unit and not same_unit(after := _unit_after(found) or unit, unit):
        source.fail(row, group.value, f"The value could be in {quoted(unit)} or {quoted(after)}. Give its unit.")
    value = found and Amount(found.value.number, found.value.unit or unit or _unit_after(found))
    entry = Entry(
        source=source,
        row=row,
        group=group,
        lab=source.text(row, column("lab")),
        point=source.text(row, column("point")),
        qualifier=source.text(row, column("direction")),
        nominal=source.amount(row, column("nominal")),
        actual=source.amount(row, column("actual")),
        value=value,
        spreads=read_spreads(row, group, source, stated, found, unit),
        dof=source.dof(row, column("dof")),
        run=_count(source.text(row, column("run"))),
        cycle=_count(source.text(row, column("cycle"))),
        loop=source.text(row, column("loop")),
        standard=source.text(row, column("standard")),
        date=source.date(row, column("date")),
        in_reference=_in_reference(row, group, source, blanks),
    )
    entry.sound = source.fault_count == faults
    return entry


def _count(text: str) -> str:
    """Run 1.0 is run 1."""
    return text[:-2] if text.endswith((".0", ",0")) and text[:-2].isdecimal() else text


def _unit(row: Row, column: Column, source: Source) -> str:
    unit = source.unit(row, column)
    if column.unit and column.unit_column and not same_unit(unit, column.unit):
        source.fail(
            row, column.unit_column, f"The unit is {quoted(unit)} here but {quoted(column.unit)} in the header."
        )
    return unit


def _unit_after(found: Measurement) -> str:
    """“2.5 ± 0.1 mT” gives the value its unit too; “2.5 ± 1 %” does not."""
    after = found.uncertainty.unit if found.uncertainty else ""
    return "" if is_pure_number(after) else after


def _blank_flag(column: Column, source: Source) -> bool:
    """Among ticks, a blank is a no; otherwise a result counts unless it says not."""
    marks = {fold(row.cell(column.index)) for row in source.block.rows}
    if marks & words.TICKS and not marks & words.NO:
        return False
    if "" in marks and marks & words.YES and not marks & words.NO:
        source.log.warn("Rows that leave this empty count in the reference value too.", source.place(None, column))
    return True


def _in_reference(row: Row, group: Group, source: Source, blanks: dict[Column, bool]) -> bool:
    counts = True
    for role in ("in_reference", "excluded"):
        if column := group.others.get(role):
            text = fold(row.cell(column.index)).removesuffix(".")
            if text and text not in words.YES and text not in words.NO:
                source.fail(row, column, f"{quoted(clean(row.cell(column.index)))} is neither yes nor no.")
            flag = text in words.YES if text else blanks.get(column, False)
            source.show(row, column, "yes" if flag else "no")
            counts &= flag == (role == "in_reference")
    return counts
