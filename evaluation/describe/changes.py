"""What differs between two plans, and between two results."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from msgspec import Struct

from evaluation.dates import format_date
from evaluation.describe.paragraph import stated
from evaluation.plan import METHOD_LABELS, Field, Plan, plan_fields
from evaluation.result import Entry, Equivalence, PointResult, Reference, Result
from evaluation.rounding import format_en, format_measured

_NONE = "none"
_ROWS_SHOWN = 4
_VERDICTS = {True: "equivalent", False: "not equivalent", None: "no verdict"}


class PlanChange(Struct, frozen=True, kw_only=True):
    """For a table, `before` holds the rows that went and `after` those that came."""

    title: str
    point: str
    """Empty for the whole comparison."""
    before: str
    after: str
    table: bool = False

    def __str__(self) -> str:
        subject = f"{self.title} at {self.point}" if self.point else self.title
        if not self.table:
            return f"{subject} changed from “{self.before}” to “{self.after}”."
        rows = (f"{verb} {rows}" for verb, rows in (("removed", self.before), ("added", self.after)) if rows != _NONE)
        return f"{subject}: {'; '.join(rows)}."


class Change(Struct, frozen=True, kw_only=True):
    point: str
    lab: str
    before: str
    after: str
    text: str

    def __str__(self) -> str:
        return self.text


class ResultChanges(Struct, frozen=True, kw_only=True):
    """Only what shows after rounding. Values come with U (k = 2)."""

    references: tuple[Change, ...]
    verdicts: tuple[Change, ...]
    entries: tuple[Change, ...]

    def __bool__(self) -> bool:
        return bool(self.references or self.verdicts or self.entries)


def plan_changes(old: Plan, new: Plan) -> tuple[PlanChange, ...]:
    changes = [change for section, field in _fields() if (change := _plan_change(old, new, section, field, ""))]
    for point in {**old.at_point, **new.at_point}:
        overridden = (*old.at_point.get(point, {}).items(), *new.at_point.get(point, {}).items())
        keys = {f"{section}.{name}" for section, choices in overridden for name in choices}
        local = (_plan_change(old.at(point), new.at(point), *each, point) for each in _fields() if each[1].key in keys)
        changes += filter(None, local)
    return tuple(changes)


def point_choices(plan: Plan, point: str) -> str:
    """Those that differ from the rest of the comparison."""
    changes = (_plan_change(plan, plan.at(point), section, field, point) for section, field in _fields())
    return "; ".join(f"“{change.title}” is “{change.after}”" for change in changes if change)


def _fields() -> Iterator[tuple[Field, Field]]:
    return ((section, field) for section in plan_fields() for field in section.fields)


def _plan_change(old: Plan, new: Plan, section: Field, field: Field, point: str) -> PlanChange | None:
    before, after = (getattr(getattr(plan, section.name), field.name) for plan in (old, new))
    if before == after:
        return None
    title = section.title if field.title == section.title else f"{section.title}: {field.title}"
    if field.kind != "table":
        return PlanChange(title=title, point=point, before=_shown(field, before), after=_shown(field, after))
    old_rows, new_rows = set(before), set(after)
    went, came = [row for row in before if row not in new_rows], [row for row in after if row not in old_rows]
    if not went and not came:
        return None
    return PlanChange(title=title, point=point, before=_rows(field, went), after=_rows(field, came), table=True)


def _shown(field: Field, value: Any) -> str:
    if value is None or value in ("", ()):
        return "not set"
    if field.many:
        return ", ".join(map(str, value))
    if field.kind == "flag":
        return "yes" if value else "no"
    if field.kind == "date":
        return format_date(value)
    return stated(value) if isinstance(value, Decimal | float | int) else field.choices.get(value, str(value))


def _rows(table: Field, rows: list[Any]) -> str:
    def cells(row: Any) -> Iterator[str]:
        for column in table.fields:
            if (value := getattr(row, column.name)) != column.default:
                yield f"{column.title} {f'“{value}”' if column.kind == 'text' else _shown(column, value)}"

    shown = [f"({', '.join(cells(row))})" for row in rows[:_ROWS_SHOWN]]
    more = f" and {len(rows) - _ROWS_SHOWN} more rows" if len(rows) > _ROWS_SHOWN else ""
    return ", ".join(shown) + more or _NONE


def result_changes(old: Result, new: Result) -> ResultChanges:
    olds, news = ({point.point: point for point in result.points} for result in (old, new))
    references, entries = [], []
    verdicts: list[Change] = []
    for name in {**news, **olds}:
        pair = olds.get(name), news.get(name)
        for loop, before, after in _differing(*map(_references, pair)):
            subject = f"The reference value of loop {loop}" if loop else "The reference value"
            text = f"{subject} at {name} changed from {before} to {after}."
            references.append(Change(point=name, lab="", before=before, after=after, text=text))
        for lab, before, after in _differing(*map(_entries, pair)):
            text = f"The result of {lab} at {name} changed from {before} to {after}."
            entries.append(Change(point=name, lab=lab, before=before, after=after, text=text))
        was, now = ({each.lab: each for each in point.doe} if point else {} for point in pair)
        verdicts += filter(None, (_verdict(name, lab, was.get(lab), now.get(lab)) for lab in {**now, **was}))
    return ResultChanges(references=tuple(references), verdicts=tuple(verdicts), entries=tuple(entries))


def _differing(old: dict[str, str], new: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    return ((key, old.get(key, _NONE), new.get(key, _NONE)) for key in {**new, **old} if old.get(key) != new.get(key))


def _references(point: PointResult | None) -> dict[str, str]:
    def shown(each: Reference, unit: str) -> str:
        return f"{format_measured(each.exact, each.u and 2 * each.u, unit)}, {METHOD_LABELS[each.method]}"

    return {each.loop: shown(each, point.unit) for each in point.references} if point else {}


def _entries(point: PointResult | None) -> dict[str, str]:
    def shown(each: Entry, unit: str) -> str:
        left_out = bool(each.reason) and not each.linked_from
        return format_measured(each.value, each.u and 2 * each.u, unit) + ", outside the reference value" * left_out

    return {each.lab: shown(each, point.unit) for each in point.entries} if point else {}


def _verdict(point: str, lab: str, old: Equivalence | None, new: Equivalence | None) -> Change | None:
    was, now = (each.equivalent if each else None for each in (old, new))
    if was == now:
        return None
    before, after = (
        _VERDICTS[None] if not each or each.En is None else f"{_VERDICTS[each.equivalent]} (E_n = {format_en(each.En)})"
        for each in (old, new)
    )
    verb = {(False, True): "gained equivalence", (True, False): "lost equivalence"}.get((bool(was), bool(now)))
    opening = f"{lab} {verb} at {point}" if verb and None not in (was, now) else f"{lab} at {point}"
    return Change(point=point, lab=lab, before=before, after=after, text=f"{opening}: {before} before, {after} now.")
