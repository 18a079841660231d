"""From an uncertainty as written to an absolute standard uncertainty. Standard or expanded is never guessed."""

import re
from decimal import Decimal
from typing import NamedTuple

from evaluation.errors import InputError
from evaluation.readers.columns import Column
from evaluation.readers.layout import Group
from evaluation.readers.numbers import Amount, Measurement
from evaluation.readers.sheet import Row, StoredNumber
from evaluation.readers.source import Source, is_missing
from evaluation.readers.titles import Stated
from evaluation.readers.vocabulary import Certainty
from evaluation.typography import quoted, tidy, with_carets
from evaluation.units import convert, is_pure_number, parse_unit, same_unit

COVERAGE_FACTORS = {
    "1": "Standard (k = 1)",
    "2": "Expanded, k = 2",
    "1.96": "Expanded, k = 1.96",
    "3": "Expanded, k = 3",
}
# Student's t for one degree of freedom is 14.
_LARGEST_K = 20
_ONE = Decimal(1)


class Spread(NamedTuple):
    column: Column
    amount: Amount
    """With no unit where it has that of the value."""
    k: Decimal
    relative: bool


def read_spreads(
    row: Row, group: Group, source: Source, stated: Stated, value: Measurement | None, unit: str
) -> list[Spread]:
    """Every uncertainty that the row gives for the value. `unit` is that of the value's column."""
    faults = source.fault_count
    k = _k_cell(row, group.others.get("k"), source)
    found = [(column, _cell(row, column, source)) for column in group.uncertainties]
    found = [(column, cell) for column, cell in found if cell]
    if value and value.uncertainty:
        found.append((group.value, Measurement(value.uncertainty, concise=value.concise, k=value.k)))
    spreads, open_questions = [], []
    for column, cell in found:
        if cell is None:
            continue
        amount = cell.value
        if amount.number <= 0:
            source.fail(row, column, f"The uncertainty must be positive, but is {quoted(row.cell(column.index))}.")
        elif column is not group.value and value and not amount.unit and _own_unit(value.value.unit, unit):
            source.fail(row, column, "The value has another unit than its column, so the uncertainty needs one too.")
        elif k and column.k not in (None, k) and len(found) == 1 and column.certainty != Certainty.CHOSEN:
            source.fail(row, group.others["k"], f"k is {k} here, but {column.k} in {quoted(column.name)}. Keep one.")
        elif factor := _coverage(column, cell, k, group.value.k or stated.k, source, alone=len(found) == 1):
            spreads.append(Spread(column, amount, factor, column.role.endswith("_rel")))
            _check_k(factor, row, group.others.get("k", column), source)
            chosen = source.log.choices.k
            if chosen and chosen != 1 and factor == 1:
                message = f"Read as standard, as the file says. k = {chosen} is only for unlabelled uncertainties."
                source.log.warn(message, source.place(None, column))
            elif stated.remark_on_k and factor == 1 and not chosen:
                source.log.warn(
                    f"Read as standard, though a note says {quoted(stated.remark_on_k)}.", source.place(None, column)
                )
        else:
            open_questions.append(column)
    if not spreads and source.fault_count == faults and value:
        if open_questions:
            _ask_k(row, open_questions[0], source, stated)
        else:
            source.fail(row, (*group.uncertainties, group.value)[0], "The value has no uncertainty.")
    return spreads


def _own_unit(in_cell: str, of_column: str) -> bool:
    return bool(in_cell and of_column) and not same_unit(in_cell, of_column)


def _cell(row: Row, column: Column, source: Source) -> Measurement | None:
    text = row.cell(column.index)
    if is_missing(text):
        return None
    cell = source.measurement(row, column, re.sub(r"^(±|\+/?-)\s*", "", text) if text[0] in "±+" else text)
    if cell is None:
        return None
    if cell.uncertainty:
        source.fail(row, column, f"{quoted(text)} is more than one number.")
        return None
    unit = cell.value.unit or source.unit(row, column)
    if column.role.endswith("_rel") and (scale := re.fullmatch(r"[×x*·]? ?10\^(\d+)", with_carets(unit))):
        unit = f"10^-{scale[1]}"  # “u × 10⁶”: no relative uncertainty runs to millions.
    if is_pure_number(unit) and (parsed := parse_unit(unit)) and parsed.power < 0 and not cell.value.unit:
        twice = re.search(rf"10\^?{parsed.power}$", with_carets(tidy(text)))
        if twice and not isinstance(text, StoredNumber):
            source.fail(row, column, f"{quoted(text)} repeats the header's {unit}. Keep one of them.")
    return cell._replace(value=Amount(cell.value.number, unit))


def _k_cell(row: Row, column: Column | None, source: Source) -> Decimal | None:
    if column is None or is_missing(text := row.cell(column.index)):
        return None
    cell = source.measurement(row, column, re.sub(r"^[kK] ?= ?", "", text) if text[0] in "kK" else text)
    if cell and (cell.value.unit or cell.uncertainty or cell.value.number <= 0):
        source.fail(row, column, f"{quoted(text)} is not a coverage factor.")
    elif cell:
        source.show(row, column, cell.value.number)
        return cell.value.number
    return None


def _coverage(
    column: Column, cell: Measurement, of_row: Decimal | None, of_table: Decimal | None, source: Source, *, alone: bool
) -> Decimal | None:
    """None where the file does not say and nobody has."""
    chosen, k = source.log.choices.k, of_row or of_table
    role = column.spread if column.role == "value" else column.role
    own = cell.k or column.k
    if role not in ("u", "u_rel"):
        if of_row and alone and not cell.k:
            return of_row
        return own or k or chosen or (_ONE if cell.concise and role != "U" else None)
    spelled_out = re.search("(?i)st(an)?d|est[aá]ndar|t[ií]pica|type", column.text)
    if own and own != 1:
        return chosen if spelled_out else own
    sure = own or spelled_out or column.certainty == Certainty.CHOSEN or source.block.sheet.structured
    if sure or not alone or k in (None, 1):
        return _ONE
    # A small u beside k = 2 may be a U that lost its case.
    return chosen and (_ONE if chosen == 1 else k)


def _check_k(k: Decimal, row: Row, column: Column, source: Source) -> None:
    if not 1 <= k <= _LARGEST_K:
        source.fail(row, column, f"A coverage factor k of {k} is not plausible; it is usually 2.")


def _ask_k(row: Row, column: Column, source: Source, stated: Stated) -> None:
    if column.role == "value":
        cause = "The uncertainty beside the value has no coverage factor k."
    elif column.text in ("U", "U_REL"):
        cause = f"{quoted(column.name)} has no coverage factor k, and u and U differ only by case."
    elif column.role in ("u", "u_rel"):
        cause = f"{quoted(column.name)} names a standard uncertainty, yet has a coverage factor k other than 1."
    else:
        cause = f"{quoted(column.name)} has no coverage factor k."
    remark = f" A note says {quoted(stated.remark_on_k)}." if stated.remark_on_k else ""
    wording = f"{cause}{remark} Is the uncertainty standard or expanded?"
    source.ask(row, column, "k", wording, COVERAGE_FACTORS, "Give --k 1 for standard, or --k 2 (its k) for expanded.")


def is_relative(spread: Spread, value_unit: str) -> bool | None:
    """None where a pure number could be either: 0.1 % beside a ratio of 0.5."""
    unit = spread.amount.unit
    if spread.relative or not is_pure_number(unit) or same_unit(unit, value_unit) or convert(_ONE, unit, "1") > 1:
        return spread.relative
    own, of_value = parse_unit(unit), parse_unit(value_unit)
    if value_unit and not is_pure_number(value_unit):
        return True
    if spread.column.certainty == Certainty.CHOSEN or own is None or own.ratio_of or not own.power:
        return False
    if of_value is None:
        return None if "10" in unit else True
    if of_value.power == own.power:
        return False
    return True if of_value.ratio_of and unit == "%" else None


def standard_uncertainty(spread: Spread, value: Amount, target: str, *, relative: bool) -> Decimal:
    """In the unit `target`."""
    number, unit = spread.amount
    if relative:
        if unit and not is_pure_number(unit):
            raise InputError(f"A relative uncertainty has no unit such as {quoted(unit)}.")
        if not value.number:
            raise InputError("A relative uncertainty of a value of zero is zero. Give an absolute one.")
        number, unit = convert(number, unit, "1") * abs(value.number), ""
    absolute = convert(number, unit or value.unit, target, difference=True)
    return absolute if spread.k == 1 else absolute / spread.k
