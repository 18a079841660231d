"""The protocol's form."""

from typing import Any

from django import forms

from comparisons import pasting
from comparisons.circulation import schedule
from comparisons.forms.base import DayField, PastedTableField, ProseField
from comparisons.forms.editing import EditForm, UploadsField, read_with
from comparisons.models import Protocol
from evaluation.inputs import Point


class ProtocolForm(EditForm):
    points = PastedTableField(
        rows=12,
        required=False,
        help_text="Paste cells from a spreadsheet, headings included, or type with tabs or commas between the cells. "
        "Only “point” is needed: a name for each thing that laboratories report a value for. “Unit” is that of the "
        "results and of the tolerance (a half-width). “Standards” are those that have the point, with semicolons "
        "between them; empty means all.",
    )
    affects_results = forms.BooleanField(label="Change points that have results", required=False)
    conditions = ProseField(label="Measuring conditions", required=False, rows=4)
    handling = ProseField(
        label="Handling instructions",
        required=False,
        rows=4,
        help_text="Unpacking, cleaning, storage, transport and customs.",
    )
    reporting = ProseField(
        label="Reporting instructions", required=False, help_text="What to report beside the values."
    )
    uncertainty = forms.ChoiceField(
        label="The reporting form asks for",
        choices=Protocol.Uncertainty,
        help_text="Results in another form are converted.",
    )
    runs = forms.IntegerField(
        label="Runs on the reporting form",
        min_value=1,
        max_value=20,
        help_text="Independent repeats of the whole measurement.",
    )
    cycles = forms.IntegerField(
        label="Cycles in a run", min_value=1, max_value=20, help_text="Passes through the points within one run."
    )
    days_to_report = forms.IntegerField(
        label="Days allowed for reporting",
        min_value=0,
        max_value=1000,
        help_text="Counted from the day the standard leaves a laboratory.",
    )
    report_by = DayField(
        label="Deadline without a visit", required=False, help_text="For laboratories that are in no loop's schedule."
    )
    pilot_is_blind = forms.BooleanField(
        label="Pilots see values only once their own results are in",
        required=False,
        help_text="It shows that the pilot's results are independent. A pilot that does not measure is exempt.",
    )
    attach = UploadsField(
        label="Attach files", required=False, help_text="Drawings, manuals or the signed protocol, up to 20 MB each."
    )
    detach = forms.TypedMultipleChoiceField(
        label="Remove attachments", coerce=int, required=False, widget=forms.CheckboxSelectMultiple
    )
    reason = ProseField(
        label="Reason for the change",
        required=False,
        max_length=2000,
        help_text="Every member can read it, and the report lists it. Quote no result.",
    )

    def __init__(self, protocol: Protocol, **options: Any) -> None:
        self.shown_points = pasting.points_table(protocol.points)
        super().__init__(protocol, initial={"points": self.shown_points, "reason": ""}, **options)
        if attached := [(each.pk, each.filename) for each in protocol.attachments.all()]:
            self.fields["detach"].choices = attached  # type: ignore[attr-defined]
        else:
            del self.fields["detach"]
        if protocol.fixed_at:
            self.fields["reason"].required = True
        else:
            del self.fields["reason"]
        if not self.data.get("affects_results"):
            self.fields["affects_results"].widget = forms.HiddenInput()

    def clean_points(self) -> list[Point] | None:
        """None leaves the points as they are."""
        text = self.cleaned_data["points"].replace("\r\n", "\n")
        if text.strip() == self.shown_points.strip():
            return None
        return read_with(pasting.read_points, text) if text.strip() else []

    def clean_report_by(self) -> object:
        day = self.cleaned_data["report_by"]
        if day and not schedule.EARLIEST <= day < schedule.LATEST:
            raise forms.ValidationError(f"The year {day.year} cannot be meant.")
        return day

    def add_error(self, field: str | None, error: Any) -> None:
        """The box appears only when there is something to confirm."""
        if field == "affects_results":
            self.fields[field].widget = forms.CheckboxInput()
        super().add_error(field, error)


class FixProtocol(EditForm):
    pass


class Acknowledge(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)
