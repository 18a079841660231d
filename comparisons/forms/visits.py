"""One visit: its dates, a delay, and the standard's arrival and departure."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone

from comparisons.forms.base import DayField, ProseField
from comparisons.forms.editing import EditForm, SeveralFilesInput, UploadsField
from comparisons.models import Laboratory, Visit


class Dates(forms.Form):
    planned_arrival = DayField(required=False)
    planned_departure = DayField(required=False)
    arrived_on = DayField(label="Actual arrival", required=False, help_text="Only if it has happened.")
    departed_on = DayField(label="Actual departure", required=False)
    note = ProseField(
        required=False, rows=2, max_length=2000, help_text="Every member can read it, and the report prints it."
    )


class NewVisit(Dates):
    def __init__(self, laboratories: QuerySet[Laboratory], **options: Any) -> None:
        super().__init__(**options)
        self.fields = {"laboratory": forms.ModelChoiceField(laboratories, empty_label="Choose…"), **self.fields}


class EditVisit(EditForm, Dates):
    month_only = forms.BooleanField(label="Of the actual dates only the month is known", required=False)
    damage_seen = forms.BooleanField(label="The damage that was reported is still to be looked into", required=False)

    def __init__(self, visit: Visit, **options: Any) -> None:
        super().__init__(visit, **options)
        if not visit.damage_seen:
            del self.fields["damage_seen"]


class Delay(EditForm):
    days = forms.IntegerField(label="Days of delay", min_value=1, max_value=3650)
    reason = ProseField(rows=2, max_length=2000, help_text="Every member can read it, and the report prints it.")


class Handover(EditForm):
    is_damaged = forms.TypedChoiceField(
        label="The standard is",
        choices=[(False, "In good condition"), (True, "Damaged, or not as it should be")],
        coerce=lambda text: text == "True",
        widget=forms.RadioSelect,
    )
    condition = ProseField(
        label="Remarks on its condition",
        required=False,
        max_length=2000,
        help_text="The report prints them, so quote no result.",
    )
    photos = UploadsField(
        required=False,
        widget=SeveralFilesInput({"accept": "image/*,.pdf"}),
        help_text="Of the standard, its case or the customs papers. Only your laboratory and the pilots see them.",
    )
    customs_notes = ProseField(required=False, rows=2, help_text="Such as the ATA carnet's or the shipment's number.")

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("is_damaged") and not self.cleaned_data.get("condition"):
            self.add_error("condition", "Say what is wrong with it.")
        return super().clean()


class Arrival(Handover):
    arrived_on = DayField(label="Day of arrival")
    field_order = ["arrived_on"]

    def __init__(self, visit: Visit, **options: Any) -> None:
        initial = {
            "arrived_on": visit.arrived_on or timezone.localdate(),
            "condition": visit.arrival_condition,
            "is_damaged": visit.damage_seen,
        }
        super().__init__(visit, initial=initial, **options)


class Departure(Handover):
    arrived_on = DayField(label="Day of arrival", help_text="It has not been confirmed yet.")
    departed_on = DayField(label="Day of departure")
    field_order = ["arrived_on", "departed_on"]

    def __init__(self, visit: Visit, **options: Any) -> None:
        initial = {
            "departed_on": visit.departed_on or timezone.localdate(),
            "condition": visit.departure_condition,
            "is_damaged": visit.damage_seen,
        }
        super().__init__(visit, initial=initial, **options)
        if visit.arrived_on:
            del self.fields["arrived_on"]
