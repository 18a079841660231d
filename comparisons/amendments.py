"""What differs between two versions of a protocol, in words."""

from collections.abc import Iterator, Sequence

from comparisons.models import Protocol
from evaluation.inputs import Point
from evaluation.rounding import format_exact

TERMS = {
    "conditions": "The measuring conditions",
    "handling": "The handling instructions",
    "reporting": "The reporting instructions",
    "uncertainty": "The form of the uncertainty",
    "runs": "The number of runs",
    "cycles": "The number of cycles",
    "days_to_report": "The days allowed for reporting",
    "report_by": "The deadline",
    "pilot_is_blind": "Whether pilots see values before their own are in",
}
_OF_A_POINT = {
    "measurand": "measurand",
    "nominal": "nominal value",
    "nominal_unit": "unit of the nominal value",
    "unit": "unit",
    "tolerance": "tolerance",
    "standards": "standards",
}


def differences(older: Protocol, newer: Protocol) -> list[str]:
    found = list(_of_points(older.points, newer.points))
    found += [f"{words} changed." for term, words in TERMS.items() if getattr(older, term) != getattr(newer, term)]
    before, after = (
        {(each.filename, each.file_id) for each in version.attachments.all()} for version in (older, newer)
    )
    found += [f"The attachment {filename} was removed." for filename, _ in sorted(before - after)]
    found += [f"The attachment {filename} was added." for filename, _ in sorted(after - before)]
    return found


def _of_points(older: Sequence[Point], newer: Sequence[Point]) -> Iterator[str]:
    before, after = ({point.name: point for point in points} for points in (older, newer))
    yield from (f"Point {name} was removed." for name in before if name not in after)
    yield from (f"Point {name} was added." for name in after if name not in before)
    kept = [name for name in after if name in before]
    if kept != [name for name in before if name in after]:
        yield "The order of the points changed."
    for name in kept:
        for attribute, words in _OF_A_POINT.items():
            old, new = _shown(before[name], attribute), _shown(after[name], attribute)
            if old != new:
                yield f"Point {name}: the {words} changed from {old} to {new}."


def _shown(point: Point, attribute: str) -> str:
    value = getattr(point, attribute)
    if isinstance(value, tuple):
        return ", ".join(value) or "all"
    if value is None or isinstance(value, str):
        return value or "none"
    return format_exact(value)
