"""The forms around results: what comes with them, the grid to type into, withdrawals and votes."""

import csv
import io
import secrets
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from django import forms

from comparisons.forms.base import DayField, ProseField
from comparisons.models import Laboratory, Submission
from comparisons.results.papers import Details, Original
from comparisons.results.slots import Slot
from evaluation.hashing import hash_json
from evaluation.inputs import Point

TYPED = "typed.tsv"
MOST_GRID_ROWS = 1000
PRINTED = "The report will print this, so quote no value."
TEXTS = ("method", "equipment", "conditions", "traceability")


def _new_key() -> str:
    return secrets.token_hex(16)


class GridRow(NamedTuple):
    point: Point
    value: str
    U: str
    k: str


class Grid:
    """A row for each point. What is typed becomes a table like any other, so it is read by the same rules."""

    def __init__(self, points: Sequence[Point], data: Mapping[str, Any]) -> None:
        self.rows = [
            GridRow(point, data.get(f"value-{n}", ""), data.get(f"U-{n}", ""), data.get(f"k-{n}", "2"))
            for n, point in enumerate(points if len(points) <= MOST_GRID_ROWS else ())
        ]

    @property
    def original(self) -> Original | None:
        filled = [row for row in self.rows if row.value.strip() or row.U.strip()]
        if not filled:
            return None
        text = io.StringIO()
        writer = csv.writer(text, dialect="excel-tab")
        writer.writerow(["point", "value", "U", "k", "unit"])
        writer.writerows([row.point.name, row.value, row.U, row.k, row.point.unit] for row in filled)
        return Original(TYPED, text.getvalue())


class DetailsForm(forms.Form):
    measured_from = DayField(required=False, label="First day of measuring")
    measured_to = DayField(required=False, label="Last day of measuring")
    method = ProseField(
        required=False, rows=1, help_text="In a few words. The report groups laboratories that name the same method."
    )
    equipment = ProseField(required=False, rows=2)
    conditions = ProseField(required=False, rows=1, help_text="Temperature, humidity and the like.")
    traceability = ProseField(required=False, rows=1, help_text="Who calibrated your standards, if not yourselves.")

    @staticmethod
    def from_earlier(submission: Submission | None) -> dict[str, str]:
        """Not the dates: those of an earlier run would pass for this one's."""
        return {name: getattr(submission, name) for name in TEXTS} if submission else {}

    def clean(self) -> None:
        for problem in self.details.problems:
            self.add_error(problem.place, problem.message)

    @property
    def details(self) -> Details:
        return Details(**self.cleaned_data) if self.is_bound else Details()


class CauseForm(forms.Form):
    """Asked from Draft A on."""

    use_required_attribute = False

    corrects_transcription = forms.BooleanField(
        required=False,
        label="This corrects an error that the pilot made in entering the laboratory's results",
        help_text="It then counts at once, without a vote. Name your evidence as the cause.",
    )
    cause = ProseField(label="Cause of the change", help_text=f"Every laboratory will read it. {PRINTED}")

    def __init__(self, *, on_behalf: bool, is_needed: bool, **options: Any) -> None:
        super().__init__(**options)
        self.fields["cause"].required = is_needed
        if not on_behalf:
            del self.fields["corrects_transcription"]


class ConfirmForm(forms.Form):
    """What ties a confirmation to the preview that was seen."""

    form_key = forms.CharField(widget=forms.HiddenInput, max_length=64)
    shown = forms.CharField(widget=forms.HiddenInput)
    acknowledges = forms.IntegerField(widget=forms.HiddenInput, required=False)

    @staticmethod
    def following(*, shown: str, acknowledges: int | None) -> "ConfirmForm":
        """A new key with every preview: only the very same page, sent twice, is a double click."""
        return ConfirmForm(initial={"form_key": _new_key(), "shown": shown, "acknowledges": acknowledges})


class EvaluateFileForm(forms.Form):
    identifier = forms.CharField(
        required=False, max_length=200, label="Name of the comparison", help_text="If empty, the file's name."
    )
    laboratory = forms.CharField(
        required=False,
        max_length=200,
        label="Your laboratory",
        help_text="Its acronym as the file has it. Leave it empty if you only evaluate.",
    )
    once = forms.CharField(widget=forms.HiddenInput, required=False, max_length=64, initial=_new_key)


class WithdrawalForm(forms.Form):
    results = forms.MultipleChoiceField(widget=forms.CheckboxSelectMultiple, label="Results to withdraw")
    cause = ProseField(help_text=PRINTED)

    def __init__(self, *, slots: Sequence[Slot], **options: Any) -> None:
        super().__init__(**options)
        self.by_key = {hash_json(list(slot))[:16]: slot for slot in slots}
        choices = {"all": "All of them"} | {key: str(slot) for key, slot in self.by_key.items()}
        self.fields["results"].choices = choices  # type: ignore[attr-defined]

    @property
    def slots(self) -> set[Slot]:
        chosen = self.cleaned_data["results"]
        return {slot for key, slot in self.by_key.items() if key in chosen or "all" in chosen}


class ClosingForm(forms.Form):
    reason = ProseField(help_text="Every laboratory will read it.")


class VoteForm(forms.Form):
    agrees = forms.TypedChoiceField(
        label="Your laboratory's vote",
        help_text="It cannot be changed afterwards, and every laboratory will see it.",
        choices={"yes": "We agree", "no": "We refuse"},
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    remark = ProseField(required=False, rows=2)


class RecordedVoteForm(forms.Form):
    prefix = "recorded"

    laboratory = forms.ModelChoiceField(Laboratory.objects.none(), empty_label="Choose…")
    agrees = forms.TypedChoiceField(
        label="Its vote",
        choices={"yes": "It agrees", "no": "It refuses"},
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    remark = ProseField(
        rows=2, label="How and when it reached you", help_text="The record will say that you entered it."
    )

    def __init__(self, *, awaited: Sequence[Laboratory], **options: Any) -> None:
        super().__init__(**options)
        ids = [laboratory.pk for laboratory in awaited]
        self.fields["laboratory"].queryset = Laboratory.objects.filter(pk__in=ids)  # type: ignore[attr-defined]
