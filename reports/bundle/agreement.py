"""Whether a stored result is the one that is computed here, allowing for another processor's last bits."""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from msgspec import Struct

from evaluation.result import Fit, PointResult
from evaluation.rounding import as_decimal

TOLERANCE = 1e-4
"""Of a figure's own uncertainty. Two significant digits of that uncertainty resolve 1e-2 of it at best."""
LOOSE_TOLERANCE = 0.05
"""For the ends of a shortest interval, which can slide a long way for a tiny change in its length."""

_LOOSE = {"interval", "monte_carlo_error"}
_PURE_NUMBERS = {"En", "p", "chi2", "dof", "weight", "correlation"}
_OWN_SCALE = {"covariance", "coefficients", "u_coefficients", "sensitivity", "nominal"}
_WORDING = {"software", "findings", "title", "reason", "source", "borderline"}
"""Not figures: a later version may word them differently."""


def differences(stored: Any, computed: Any, *, place: str = "", name: str = "", spread: float = 0) -> Iterator[str]:
    """`name` is the field that holds the values, and `spread` the uncertainty of the record that it is in."""
    if isinstance(stored, Struct) and type(stored) is type(computed):
        spread = _spread(computed) or spread
        for field in computed.__struct_fields__:
            if field not in _WORDING:
                ours, theirs = getattr(computed, field), getattr(stored, field)
                scale = _largest(ours) if field in _OWN_SCALE else spread
                yield from differences(theirs, ours, place=f"{place}, {field}", name=field, spread=scale)
    elif isinstance(stored, tuple) and isinstance(computed, tuple):
        if len(stored) != len(computed):
            yield f"{place[2:]} has {len(stored)} items, but {len(computed)} are computed"
            return
        for number, (theirs, ours) in enumerate(zip(stored, computed, strict=True), start=1):
            yield from differences(theirs, ours, place=f"{place} {_title(ours) or number}", name=name, spread=spread)
    elif stored != computed and not _close(stored, computed, name, spread):
        yield f"{place[2:]} is {_brief(stored)}, but {_brief(computed)} is computed"


def _close(stored: object, computed: object, name: str, spread: float) -> bool:
    if not isinstance(stored, float | Decimal) or not isinstance(computed, float | Decimal):
        return False
    if not as_decimal(stored).is_finite():
        return False
    if name in _PURE_NUMBERS:
        spread = 2 * max(1, abs(float(computed)))
    allowed = spread * (LOOSE_TOLERANCE if name in _LOOSE else TOLERANCE)
    if isinstance(computed, float):
        allowed = max(allowed, 2 * math.ulp(computed))
    return abs(as_decimal(stored) - as_decimal(computed)) <= as_decimal(allowed)


def _spread(record: Any) -> float:
    """Figures with no uncertainty of their own go by their point's smallest, or by a millionth of their size."""
    if isinstance(record, PointResult):
        spreads = [entry.u for entry in record.entries] + [degree.U for degree in record.doe]
        return min(filter(None, spreads), default=1e-6 * _largest(tuple(entry.value for entry in record.entries)))
    if isinstance(record, Fit):
        return 1e-6 * _largest(tuple(sample.value for sample in record.band))
    return next(filter(None, (getattr(record, name, None) for name in ("U", "u", "u_slope"))), 0.0)


def _largest(value: Any) -> float:
    return max(map(_largest, value), default=0) if isinstance(value, tuple) else abs(float(value or 0))


def _title(item: object) -> str:
    names = [getattr(item, field, "") for field in ("point", "lab", "other")]
    return " − ".join(f"“{name}”" for name in names if name)


def _brief(value: object) -> str:
    return "nothing" if value is None else "something" if isinstance(value, Struct | tuple | dict) else str(value)
