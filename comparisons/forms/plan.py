"""The plan as a form, made from the plan's own description of its fields."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import msgspec
from django import forms
from django.forms import BoundField

from comparisons.forms.base import PastedTableField, ProseField
from comparisons.forms.plan_tables import NUMBER_KINDS, Names, Row, read_rows, table_text
from comparisons.forms.widgets import LongSelect
from comparisons.models import Comparison, PlanVersion
from evaluation.dates import format_date
from evaluation.errors import InputError, Problem
from evaluation.plan import Field, Plan, plan_data, plan_fields, plan_with_point, read_plan
from evaluation.readers import parse_date, parse_number

FIRST_CHOICE = "reference.method"


class Option(NamedTuple):
    field: BoundField
    columns: tuple[Field, ...]
    new_row: list[BoundField]
    new_row_is_open: bool


class Section(NamedTuple):
    about: Field
    options: list[Option]
    is_set: bool
    is_open: bool


class ChangeForm(forms.Form):
    """What every change of plan carries."""

    based_on = forms.IntegerField(widget=forms.HiddenInput)
    reason = ProseField(
        label="Reason for the change",
        help_text="The report lists each change of plan with its reason.",
        required=False,
        max_length=2000,
        rows=2,
    )


class PlanForm(ChangeForm):
    """For the whole comparison, or one point. Only the fields that were edited are read; the rest stay exact."""

    use_required_attribute = False

    def __init__(self, data: Any = None, *, version: PlanVersion, names: Names, point: str = "") -> None:
        super().__init__(data, initial={"based_on": version.version})
        self.version, self.names, self.point = version, names, point
        self.shown = version.plan.at(point) if point else version.plan
        self.options = {
            option.key: option
            for section in plan_fields()
            for option in section.fields
            if option.per_point or not point
        }
        for key, option in self.options.items():
            value = msgspec.to_builtins(getattr(getattr(self.shown, key.partition(".")[0]), option.name))
            self.fields[key] = _form_field(option, value, names)
            self.initial[key] = _as_shown(option, value)
            for column in option.fields:
                self.fields[column.key] = _form_field(column, "", names)

    def moved_to(self, version: PlanVersion) -> "PlanForm":
        """A newer version with this person's edits on it, so that saving undoes nothing else of the other's work."""
        newer = PlanForm(version=version, names=self.names, point=self.point)
        typed = {name: self[name].data for name in self.changed_data}
        return PlanForm({**newer.initial, **typed}, version=version, names=self.names, point=self.point)

    def plan(self) -> Plan:
        """Raises InputError, with each problem placed at a field of this form where it has one."""
        data, problems = plan_data(self.shown), []
        changed = set(self.changed_data)
        for key, option in self.options.items():
            if changed.isdisjoint([key, *(column.key for column in option.fields)]):
                continue
            section = data.setdefault(key.partition(".")[0], {})
            try:
                if key in changed:
                    section[option.name] = _as_data(option, self.cleaned_data[key], self.names)
                if row := self._new_row(option):
                    section[option.name] = [*section.get(option.name, []), row]
            except InputError as error:
                problems += [Problem(str(problem), key) for problem in error.problems]
        if problems:
            raise InputError(*problems)
        try:
            edited = read_plan(data)
            return plan_with_point(self.version.plan, self.point, edited) if self.point else edited
        except InputError as error:
            raise InputError(*map(self._placed, error.problems)) from None

    def first_choice(self) -> BoundField:
        return self[FIRST_CHOICE]

    def sections(self) -> Iterator[Section]:
        """Folded, unless something in it is set, typed or wrong."""
        usual = self.version.plan.at("") if self.point else Plan()
        noticed = {*self.errors, *(self.changed_data if self.is_bound else ())}
        for section in plan_fields():
            listed = [each for each in section.fields if each.key in self.options and each.key != FIRST_CHOICE]
            here, there = getattr(self.shown, section.name), getattr(usual, section.name)
            is_set = any(getattr(here, each.name) != getattr(there, each.name) for each in listed)
            keys = [field.key for each in listed for field in (each, *each.fields)]
            options = [
                Option(
                    self[each.key],
                    each.fields,
                    [self[column.key] for column in each.fields],
                    any(column.key in noticed for column in each.fields),
                )
                for each in listed
            ]
            if options:
                yield Section(section, options, is_set, is_set or not noticed.isdisjoint(keys))

    def _new_row(self, table: Field) -> Row:
        typed = [column for column in table.fields if self.cleaned_data[column.key]]
        return {column.name: _as_data(column, self.cleaned_data[column.key], self.names) for column in typed}

    def _placed(self, problem: Problem) -> Problem:
        """From the reader's dotted keys to this form's fields and words."""
        place = problem.place.removeprefix(f"at_point.{self.point}.") if self.point else problem.place
        if other := next((name for name in self.version.plan.at_point if place.startswith(f"at_point.{name}")), ""):
            return Problem(f"At {other}, which has choices of its own: {_in_words(problem.message, ())}.")
        section_name, _, rest = place.partition(".")
        name, _, inside = rest.partition(".")
        if option := self.options.get(f"{section_name}.{name}"):
            message = _in_words(problem.message, option.fields)
            row, _, column = inside.partition(".")
            titles = [each.title for each in option.fields if each.name == column]
            where = ", ".join([f"Row {row} below the header", *titles]) + ": " if row else ""
            return Problem(_as_sentence(where + message), option.key)
        section = next((each for each in plan_fields() if each.name == section_name), None)
        if section is None:
            return Problem(_as_sentence(_in_words(problem.message, ())))
        first = next((each.key for each in section.fields if each.key in self.options), "")
        return Problem(_as_sentence(_in_words(problem.message, section.fields)), first)


def names_in(comparison: Comparison) -> Names:
    return {
        "lab": list(comparison.laboratories.values_list("acronym", flat=True)),
        "point": [point.name for point in comparison.protocols.latest().points],
        "loop": list(comparison.loops.values_list("name", flat=True)),
    }


class _TableField(PastedTableField):
    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


def _form_field(option: Field, value: Any, names: Names) -> forms.Field:
    about: dict[str, Any] = {"label": option.title, "help_text": option.help, "required": False}
    if option.kind == "table":
        example = "\t".join(column.title for column in option.fields)
        return _TableField(rows=min(len(value) + 2, 12), example=example, **about)
    if option.kind == "flag":
        return forms.BooleanField(**about)
    if option.kind == "choice":
        return forms.ChoiceField(choices=option.choices, widget=LongSelect, **about)
    if option.names:
        # A name that the comparison no longer has stays on the list, so that it is not dropped unseen.
        choices = {name: name for name in (*names[option.names], *(value if option.many else [value])) if name}
        if option.many:
            about["help_text"] += "" if choices else " This comparison has none yet."
            return forms.MultipleChoiceField(choices=choices, widget=forms.CheckboxSelectMultiple, **about)
        return forms.ChoiceField(choices={"": "—", **choices}, widget=LongSelect, **about)
    short = {"class": "short"} if option.kind != "text" else {}
    return forms.CharField(max_length=2000, widget=forms.TextInput(attrs=short), **about)


def _as_shown(option: Field, value: Any) -> Any:
    if option.kind == "table":
        return table_text(option, value)
    if option.kind == "date":
        return format_date(value)
    if option.kind not in NUMBER_KINDS:
        return list(value) if option.many else value
    return ", ".join(str(each) for each in (value if option.many else [value]) if each is not None)


def _as_data(option: Field, typed: Any, names: Names) -> Any:
    if option.kind == "table":
        return read_rows(option, typed, names)
    if typed and option.kind == "date":
        return parse_date(typed)
    if typed and option.kind in NUMBER_KINDS:
        return re.findall(r"[^\s,;]+", typed) if option.many else str(parse_number(typed))
    return typed


def _in_words(message: str, near: tuple[Field, ...]) -> str:
    """The reader names fields as a plan file does. What it quotes was typed, and is left alone."""
    titles = {option.key: option.title for section in plan_fields() for option in section.fields}
    titles |= {field.name: field.title for field in near}
    return re.sub(
        r"“[^”]*”|\w+[._]\w+", lambda found: f"“{titles[found[0]]}”" if found[0] in titles else found[0], message
    )


def _as_sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")
