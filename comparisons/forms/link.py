"""Linking to a Final result on this site: the pilot says which points and laboratories are the same in both."""

from typing import Any

from django import forms
from django.forms import BoundField

from comparisons import current
from comparisons.forms.plan import ChangeForm
from comparisons.forms.widgets import LongSelect
from comparisons.models import Comparison, Evaluation
from evaluation.errors import InputError
from evaluation.plan import Plan, plan_data, read_plan
from evaluation.targets import link_to


class LinkForm(ChangeForm):
    def __init__(self, *, comparison: Comparison, target: Evaluation, **options: Any) -> None:
        super().__init__(**options)
        self.target = target
        self.points = current.protocol(comparison).points
        self.laboratories = [each for each in comparison.laboratories.all() if each.takes_part and each.measures]
        their_points = [point for point in target.overview.points if point.reference]
        their_labs = {entry.acronym: "" for point in their_points for entry in point.entries}
        countries = dict(target.comparison.laboratories.values_list("acronym", "country"))
        for index, point in enumerate(self.points):
            choices = {each.point: each.point for each in their_points}
            self.fields[f"point-{index}"] = _one_of(point.name, choices, "Not linked", initial=point.name)
        for each in self.laboratories:
            choices = {lab: f"{lab} ({countries[lab]})" if countries.get(lab) else lab for lab in their_labs}
            # One acronym may stand for two institutes, so it is suggested only where the countries agree too.
            is_same = each.country and countries.get(each.acronym) == each.country
            label = f"{each} ({each.country})" if each.country else each.acronym
            initial = each.acronym if is_same else ""
            self.fields[f"lab-{each.pk}"] = _one_of(label, choices, "Did not take part", initial=initial)

    def point_fields(self) -> list[BoundField]:
        return [self[f"point-{index}"] for index in range(len(self.points))]

    def laboratory_fields(self) -> list[BoundField]:
        return [self[f"lab-{each.pk}"] for each in self.laboratories]

    def linked(self, plan: Plan) -> Plan:
        """The plan with a copy of the target's figures. How it links, by offset or ratio, stays as it was."""
        same_labs = self._pairs(self.laboratory_fields(), [each.acronym for each in self.laboratories])
        same_points = self._pairs(self.point_fields(), [point.name for point in self.points])
        if not same_points:
            raise InputError("Choose the same point in the other comparison for at least one of yours.")
        if not same_labs and not plan.link.stated:
            raise InputError("A link needs at least one laboratory that took part in both comparisons.")
        figures = link_to(
            self.target.overview,
            identifier=self.target.comparison.identifier,
            points=self.points,
            same_labs=same_labs,
            same_points=same_points,
        )
        data = plan_data(plan)
        return read_plan(data | {"link": data.get("link", {}) | figures})

    def _pairs(self, fields: list[BoundField], our_names: list[str]) -> dict[str, str]:
        """From their names to ours."""
        pairs: dict[str, str] = {}
        for field, ours in zip(fields, our_names, strict=True):
            if (theirs := self.cleaned_data[field.name]) in pairs:
                raise InputError(f"Their {theirs} is chosen for both {pairs[theirs]} and {ours}.")
            if theirs:
                pairs[theirs] = ours
        return pairs


def _one_of(label: str, choices: dict[str, str], nothing: str, *, initial: str) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label, choices={"": nothing, **choices}, initial=initial, required=False, widget=LongSelect
    )
