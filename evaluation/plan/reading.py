"""Between a plan and plain data: TOML in a folder, JSON in the database, text from a form."""

from collections.abc import Mapping, Sequence
from decimal import Decimal, InvalidOperation
from typing import Any

import msgspec

from evaluation.dates import day_number
from evaluation.errors import InputError, Problem
from evaluation.plan.fields import Field, plan_fields
from evaluation.plan.model import Plan
from evaluation.plan.parts import Part
from evaluation.spelling import did_you_mean

_FLAGS = {"true": True, "yes": True, "false": False, "no": False}
# Far beyond any measurement, and small enough that a square is still a float.
_LARGEST_EXPONENT = 100


def read_plan(data: Mapping[str, Any]) -> Plan:
    """Checks the data and reports every problem under its dotted key. Numbers and flags may be given as text."""
    if not isinstance(data, Mapping):
        raise InputError(Problem("expected sections of keys and values", "plan"))
    reader = _Reader()
    sections = reader.values(plan_fields(), {key: data[key] for key in data if key != "at_point"}, place="")
    overrides = reader.overrides(data.get("at_point") or {})
    if reader.problems:
        raise InputError(*reader.problems)
    plan = Plan(**sections, at_point=overrides)
    reader.check(plan, "plan")
    for point, changed in overrides.items() if not reader.problems else ():
        local = plan.at(point)
        reader.check(local, f"at_point.{point}")
        for name in changed:
            reader.check(getattr(local, name), f"at_point.{point}.{name}")
    if reader.problems:
        raise InputError(*reader.problems)
    return plan


def plan_data(plan: Plan) -> dict[str, Any]:
    """The choices that are not defaults, as JSON values. `read_plan` gives the plan back."""
    data: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(plan))
    return data


def plan_with(plan: Plan, changes: Mapping[str, Any]) -> Plan:
    """The plan with dotted keys set, at every point: `plan_with(plan, {"reference.method": "mean"})`."""
    data = plan_data(plan)
    for key, value in changes.items():
        section, _, name = key.partition(".")
        data.setdefault(section, {})[name] = msgspec.to_builtins(value)
        for overrides in data.get("at_point", {}).values():
            overrides.get(section, {}).pop(name, None)
    return read_plan(data)


def plan_with_point(plan: Plan, point: str, local: Plan) -> Plan:
    """The plan changed so that `local`, an edited `plan.at(point)`, holds at that point."""
    overrides: dict[str, dict[str, Any]] = {}
    for section in plan_fields():
        for field in section.fields:
            value = getattr(getattr(local, section.name), field.name)
            if field.per_point and value != getattr(getattr(plan, section.name), field.name):
                overrides.setdefault(section.name, {})[field.name] = value
    return read_plan(plan_data(plan) | {"at_point": plan.at_point | {point: overrides}})


class _Reader:
    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def check(self, part: Part, place: str) -> None:
        if fault := part.fault():
            self.problems.append(Problem(fault, place))

    def overrides(self, data: object) -> dict[str, dict[str, dict[str, Any]]]:
        overrides: dict[str, dict[str, dict[str, Any]]] = {}
        for point, sections in self._mapping(data, "at_point").items():
            for section, given, place in self._known(plan_fields(), sections, f"at_point.{point}"):
                for field, value, where in self._known(section.fields, given, place):
                    if field.per_point:
                        changes = overrides.setdefault(point, {}).setdefault(section.name, {})
                        changes[field.name] = msgspec.to_builtins(self._value(field, value, where))
                    else:
                        self.problems.append(Problem("can be set only for the whole comparison", where))
        return overrides

    def values(self, fields: Sequence[Field], data: object, *, place: str) -> dict[str, Any]:
        """Those that are not defaults."""
        values = {}
        for field, given, where in self._known(fields, data, place):
            value = self._value(field, given, where)
            if field.required or value != field.default:
                values[field.name] = value
        for field in fields:
            if field.required and isinstance(data, Mapping) and _is_empty(data.get(field.name)):
                self.problems.append(Problem("is needed", f"{place}.{field.name}"))
        return values

    def _mapping(self, data: object, place: str) -> Mapping[str, Any]:
        if isinstance(data, Mapping):
            return data
        self.problems.append(Problem("expected keys and values", place))
        return {}

    def _known(self, fields: Sequence[Field], data: object, place: str) -> list[tuple[Field, object, str]]:
        by_name = {field.name: field for field in fields}
        known = []
        for name, value in self._mapping(data, place).items():
            where = f"{place}.{name}" if place else name
            if name in by_name:
                known.append((by_name[name], value, where))
                continue
            elsewhere = [each.key for section in plan_fields() for each in section.fields if each.name == name]
            hint = did_you_mean(name, by_name) or (f" Did you mean “{elsewhere[0]}”?" if elsewhere else "")
            self.problems.append(Problem(f"unknown key.{hint or ' Known here: ' + ', '.join(by_name)}", where))
        return known

    def _value(self, field: Field, given: object, place: str) -> Any:
        if _is_empty(given):
            return field.default
        if field.kind == "section":
            return self._part(field, given, place)
        if field.kind != "table" and not field.many:
            return self._single(field, given, place)
        if not isinstance(given, list | tuple):
            self.problems.append(Problem("expected a list" if field.many else "expected rows", place))
            return field.default
        if field.many:
            return tuple(self._single(field, each, place) for each in given)
        return tuple(self._part(field, row, f"{place}.{number}") for number, row in enumerate(given, 1))

    def _part(self, field: Field, given: object, place: str) -> Any:
        before = len(self.problems)
        values = self.values(field.fields, given, place=place)
        if field.part is None or len(self.problems) > before:
            return field.default
        part = field.part(**values)
        self.check(part, place)
        return part

    def _single(self, field: Field, given: object, place: str) -> Any:
        try:
            return _convert(field, given)
        except ValueError as error:
            self.problems.append(Problem(str(error), place))
            return field.default


def _is_empty(given: object) -> bool:
    return given is None or (isinstance(given, str) and not given.strip())


def _convert(field: Field, given: object) -> object:
    if given is None or isinstance(given, Mapping | list | tuple):
        raise ValueError("expected a single value")
    text = str(given).strip()
    if field.kind in ("integer", "number", "decimal"):
        return _number(field, text)
    if field.kind == "flag":
        if text.lower() not in _FLAGS:
            raise ValueError(f"expected yes or no, not “{text}”")
        return _FLAGS[text.lower()]
    if field.kind == "choice" and text not in field.choices:
        hint = did_you_mean(text, field.choices) or f" Choose from {', '.join(field.choices)}."
        raise ValueError(f"“{text}” is not a choice.{hint}")
    if field.kind == "date":
        day_number(text)
    return text


def _number(field: Field, text: str) -> int | float | Decimal:
    try:
        number = Decimal(text.replace("−", "-"))
    except InvalidOperation:
        raise ValueError(f"“{text}” is not a number" + "; use a decimal point" * ("," in text)) from None
    if not number.is_finite() or abs(number.adjusted()) > _LARGEST_EXPONENT:
        raise ValueError(f"“{text}” is out of range")
    if field.least is not None and number < Decimal(str(field.least)):
        raise ValueError(f"must be at least {field.least}")
    if field.most is not None and number > Decimal(str(field.most)):
        raise ValueError(f"must be at most {field.most}")
    if field.kind == "integer":
        if number != int(number):
            raise ValueError(f"“{text}” is not a whole number")
        return int(number)
    return float(number) if field.kind == "number" else number
