"""Tables with a column, or a set of columns, for each laboratory or point."""

import re
from bisect import bisect_left
from collections import Counter

from evaluation.readers import vocabulary as words
from evaluation.readers.columns import Column
from evaluation.readers.headers import parse_header
from evaluation.readers.source import Source
from evaluation.readers.vocabulary import UNCERTAINTIES, Certainty
from evaluation.typography import fold, quoted
from evaluation.units import is_unit

REPEAT = re.compile(r"(?:(?P<run>run|series?|corrida|messreihe)|cycle|ciclo|zyklus) ?(?P<number>\w{1,4})")
_WITH_UNCERTAINTY = re.compile(r"\d\s*(?:±|\+/-|\(\d)")
_LABELLED = re.compile(
    r"(?P<before>x|[Vv]alue|[Rr]esult|[uU])(?:[_ ](?P<label>[\w-]+)| ?\((?P<bracketed>[A-Z])\))|"
    r"(?P<first>[\w-]+)[_ ](?P<after>[xuU])"
)
_OWN = (*UNCERTAINTIES, "k", "dof", "unit", "date", "actual", "in_reference", "excluded", "run", "cycle")


def split_wide(source: Source) -> dict[str, list[Column]]:
    """The columns of each label, shared ones included. Empty for a long table."""
    _read_short_labels(source.columns)
    values = _value_columns(source)
    labels = [_label(column) for column in values]
    if len(values) < 2 or not all(labels) or len({*labels}) < len(labels):
        return {}
    parts = {label: [column] for label, column in zip(labels, values, strict=True)}
    shared = _share_out([column for column in source.columns if column.role], values, parts)
    with_own = [any(column.role in UNCERTAINTIES for column in part) for part in parts.values()]
    repeats = all(REPEAT.fullmatch(fold(label)) for label in labels)
    if sum(with_own) < 2 and any(column.role in UNCERTAINTIES for column in source.columns) and not repeats:
        return {}
    for label, column in zip(labels, values, strict=True):
        column.role = "value"
        for member in parts[label]:
            member.group, member.certainty = label, max(member.certainty, Certainty.SYNONYM)
        if words.SUMMARY.fullmatch(fold(label)) or words.OTHER_QUANTITY.search(fold(label)):
            source.log.warn(f"The columns of {quoted(label)} are not read as a result.", source.place())
            for member in parts.pop(label):
                member.role = "ignore"
    return {label: sorted(part + shared, key=lambda column: column.index) for label, part in parts.items()}


def _label(column: Column) -> str:
    return column.label or column.group


def _read_short_labels(columns: list[Column]) -> None:
    """Labels that only their neighbours show: in x_A beside x_B, x is the value and A is not an ampere."""
    named = {}
    for column in columns:
        match = _LABELLED.fullmatch(column.text) if column.certainty < Certainty.CHOSEN and not column.group else None
        if match:
            role = parse_header(match["before"] or match["after"]).role
            named[column] = role, match["label"] or match["bracketed"] or match["first"]
    labels = {label for role, label in named.values() if role == "value"}
    if (
        len(labels) < 2
        or all(map(is_unit, labels))
        or labels - {label for role, label in named.values() if role != "value"}
    ):
        return
    for column, (role, label) in named.items():
        if label in labels:
            column.role, column.label, column.unit, column.certainty = role, label, "", Certainty.SYNONYM


def _value_columns(source: Source) -> list[Column]:
    columns = source.columns
    values = [column for column in columns if column.role == "value"]
    if len(values) >= 2 or any(not _label(column) for column in values):
        return values
    unknown = [column for column in columns if not column.role and column.label]
    labelled = {column.label for column in columns if column.role in UNCERTAINTIES}
    if not labelled:
        rows = source.block.rows
        found = [each for each in unknown if any(_WITH_UNCERTAINTY.search(row.cell(each.index)) for row in rows)]
    else:
        before = {column.index - 1 for column in columns if column.role in UNCERTAINTIES}
        found = [column for column in unknown if column.label in labelled or column.index in before]
    return sorted(values + found, key=lambda column: column.index)


def _share_out(columns: list[Column], values: list[Column], parts: dict[str, list[Column]]) -> list[Column]:
    """Give each column to the label that it bears, or to the value before it. Returns those that all share."""
    starts = [value.index for value in values]
    others = [column for column in columns if column.role != "value"]
    counts = Counter(column.role in UNCERTAINTIES or column.role for column in others)
    by_fold = {fold(label): label for label in parts}
    shared = []
    for column in others:
        # A single date or k at the end of the table is everyone's.
        own = column.role in _OWN and counts[column.role in UNCERTAINTIES or column.role] > 1
        label = by_fold.get(fold(_label(column))) if own or column.label else None
        before = bisect_left(starts, column.index)
        if label:
            parts[label].append(column)
        elif own and column.label and column.certainty == Certainty.PARTIAL:
            continue  # It names someone who has no column of values.
        elif own and before:
            parts[_label(values[before - 1])].append(column)
        else:
            shared.append(column)
    return shared
