"""Loops and their schedules."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils import timezone

from comparisons import pasting
from comparisons.forms.base import DayField, PastedTableField, ProseField
from comparisons.forms.editing import EditForm, read_with
from comparisons.models import Laboratory, Loop, Visit
from evaluation.typography import clean

_SHAPES = [
    (Loop.Shape.RING, "Ring: from laboratory to laboratory, and back to the pilot at the end"),
    (Loop.Shape.STAR, "Star: back to the pilot after each laboratory"),
    (Loop.Shape.PETAL, "Petal: back to the pilot after every few laboratories"),
]


class NewLoop(forms.Form):
    name = forms.CharField(
        max_length=100, required=False, help_text="Short, such as A. A comparison's only loop needs none."
    )
    shape = forms.ChoiceField(choices=_SHAPES, initial=Loop.Shape.RING, widget=forms.RadioSelect)


class EditLoop(EditForm, NewLoop):
    pass


class Generate(EditForm):
    order = ProseField(
        label="Laboratories in order",
        rows=10,
        help_text="One acronym a line. The pilot's first and last visits, and its checks, are put in for you.",
    )
    shape = forms.ChoiceField(choices=_SHAPES, widget=forms.RadioSelect)
    petal = forms.IntegerField(
        label="Laboratories in a petal", min_value=1, max_value=100, initial=3, help_text="For petals only."
    )
    start = DayField(label="First day", help_text="It may be in the past.")
    days_to_measure = forms.IntegerField(label="Days to measure", min_value=1, max_value=1000, initial=21)
    days_in_transit = forms.IntegerField(
        label="Days in transit", min_value=0, max_value=1000, initial=7, help_text="Customs included."
    )

    def __init__(self, loop: Loop, laboratories: Sequence[Laboratory], **options: Any) -> None:
        super().__init__(loop, **options)
        self.laboratories = laboratories

    def clean_order(self) -> list[Laboratory]:
        def read(text: str) -> list[Laboratory]:
            lines = [(number, clean(line)) for number, line in enumerate(text.splitlines(), 1)]
            return [
                pasting.laboratory_named(line, self.laboratories, place=f"Line {number}")
                for number, line in lines
                if line
            ]

        order = read_with(read, self.cleaned_data["order"])
        if len(order) > pasting.MOST_ROWS // 4:
            raise forms.ValidationError(f"A loop can take {pasting.MOST_ROWS // 4} laboratories at most.")
        return order


class PasteVisits(EditForm):
    are_past = forms.BooleanField(
        label="These visits have taken place", required=False, help_text="Otherwise the dates are planned ones."
    )
    table = PastedTableField(
        label="Visits",
        rows=12,
        example="laboratory\tarrival\tdeparture\nNMI-A\t2027-03-01\t2027-03-22\nNMI-B\t2027-04\t2027-04",
        help_text="The columns are laboratory, arrival and departure, or one column “date” for both. A month alone "
        "will do. If there is a column “loop”, only this loop's rows are taken.",
    )

    def __init__(self, loop: Loop, **options: Any) -> None:
        super().__init__(loop, **options)
        self.loop = loop

    def clean_table(self) -> list[Visit]:
        def read(text: str) -> list[Visit]:
            return pasting.read_visits(
                text,
                laboratories=self.loop.comparison.laboratories.all(),
                loop=self.loop.name,
                loops=[each.name for each in self.loop.comparison.loops.all()],
                are_past=self.cleaned_data["are_past"],
                today=timezone.localdate(),
            )

        return read_with(read, self.cleaned_data["table"])
