"""Travelling standards, and damage to them."""

from typing import Any, cast

from django import forms

from comparisons import pasting
from comparisons.forms.base import DayField, PastedTableField, ProseField
from comparisons.forms.editing import EditForm, read_with
from comparisons.models import Comparison, Loop, Standard
from evaluation import setting


class PasteStandards(forms.Form):
    table = PastedTableField(
        label="Standards",
        example="standard\tloop\tdescription\n4711\tA\tHydrometer, 600 to 610 kg/m³",
        help_text="Paste cells from a spreadsheet, headings included, or type with commas between the cells. Only "
        "“standard” (a name or serial number) is needed. A loop that is not there yet is added.",
    )

    def clean_table(self) -> tuple[list[setting.Standard], list[str]]:
        return read_with(pasting.read_standards, self.cleaned_data["table"])


class LoopField(forms.ModelChoiceField):  # type: ignore[type-arg]  # not generic at run time
    def label_from_instance(self, loop: Loop) -> str:
        return loop.title


class NewStandard(forms.Form):
    name = forms.CharField(label="Name or serial number", max_length=200)
    loop = LoopField(None, required=False, empty_label="Every loop")
    description = ProseField(required=False)

    def offer_loops(self, comparison: Comparison) -> None:
        cast(LoopField, self.fields["loop"]).queryset = comparison.loops.all()


class EditStandard(EditForm, NewStandard):
    pass


class Damage(EditForm):
    damage = ProseField(
        label="What happened", max_length=2000, help_text="Every member can read it, and the report prints it."
    )
    damaged_on = DayField(label="Day", required=False, help_text="If known.")
    results_count = forms.TypedChoiceField(
        label="Results measured on it",
        choices=[(True, "They count"), (False, "They stay on record, but are left out of the evaluation")],
        coerce=lambda text: text == "True",
        widget=forms.RadioSelect,
        help_text="You can decide otherwise later.",
    )
    replacement = forms.CharField(
        label="Replaced by",
        max_length=200,
        required=False,
        help_text="The name or serial number of a standard, new or listed. It takes over the points. If the protocol "
        "names the standard, that makes a new version, which participants acknowledge.",
    )

    def __init__(self, standard: Standard, **options: Any) -> None:
        super().__init__(standard, initial={"replacement": standard.replacements.first()}, **options)
