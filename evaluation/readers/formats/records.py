"""Rows that come as records: JSON on the API or in a file, and the grid."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal

from evaluation.errors import InputError
from evaluation.readers.limits import check_cells, check_columns, check_rows
from evaluation.readers.sheet import Row, Sheet, StoredNumber
from evaluation.typography import quoted

_SHAPE = 'Expected a list of rows such as {"value": "2.5", "u": "0.1"}.'


def read_json(text: str) -> list[Sheet]:
    """A list of results, or an object with "results" and perhaps "budget"."""
    check_rows(text.count("{"))
    check_cells(text.count(",") + text.count("["))
    try:
        data = json.loads(
            text, parse_float=StoredNumber, parse_int=StoredNumber, parse_constant=str, object_pairs_hook=_record
        )
    except (ValueError, RecursionError) as error:
        raise InputError(f"The file is not sound JSON: {error}.") from None
    if isinstance(data, dict):
        return [from_records(data.get("results")), from_records(data.get("budget", []), name="budget")]
    return [from_records(data)]


def _record(pairs: list[tuple[str, object]]) -> dict[str, object]:
    record = dict(pairs)
    if len(record) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"One object of the JSON has the key {quoted(key)} twice.")
    return record


def from_records(records: object, *, name: str = "") -> Sheet:
    if isinstance(records, str) or not isinstance(records, Sequence):
        raise InputError(_SHAPE)
    check_rows(len(records) + 1)
    if not all(isinstance(record, Mapping) for record in records):
        raise InputError(_SHAPE)
    keys = list(dict.fromkeys(key for record in records for key in record))
    check_columns(len(keys))
    check_cells(len(keys) * len(records))
    rows = [Row(0, [str(key) for key in keys])]
    rows += (Row(number, [_cell(each.get(key), number) for key in keys]) for number, each in enumerate(records, 1))
    return Sheet(name=name, rows=[row for row in rows if any(row.cells)], structured=True)


def _cell(value: object, number: int) -> str:
    if value is None or isinstance(value, StoredNumber):
        return value or ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float | Decimal):
        return StoredNumber(value)
    if isinstance(value, list | Mapping):
        raise InputError(f"Row {number} holds a list or an object where text or a number belongs.")
    return str(value).strip()
