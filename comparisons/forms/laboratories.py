"""Listing laboratories, and their withdrawal."""

from django import forms

from comparisons import pasting
from comparisons.forms.base import DayField, PastedTableField, ProseField
from comparisons.forms.editing import EditForm, read_with
from comparisons.models import Laboratory


class NewLaboratory(forms.Form):
    acronym = forms.CharField(max_length=200, help_text="As it is to stand in tables and graphs.")
    name = forms.CharField(label="Full name", max_length=300, required=False)
    country = forms.CharField(max_length=100, required=False)
    region = forms.CharField(
        max_length=100, required=False, help_text="Its regional metrology organization, such as SIM."
    )
    signatory = forms.ChoiceField(
        label="Signatory of the CIPM MRA",
        choices=Laboratory.Signatory,
        initial=Laboratory.Signatory.UNKNOWN,
        help_text="The KCDB's tables leave out laboratories that have not signed. The report shows everyone.",
    )
    role = forms.ChoiceField(
        choices=Laboratory.Role,
        initial=Laboratory.Role.PARTICIPANT,
        help_text="The people of a co-pilot can do and see all that the pilot can. To hand the comparison over, "
        "make a laboratory whose people have joined the pilot.",
    )
    measures = forms.BooleanField(
        label="It measures",
        required=False,
        initial=True,
        help_text="A pilot or co-pilot that only organises sees every value as it comes in.",
    )


class EditLaboratory(EditForm, NewLaboratory):
    pass


class PasteLaboratories(forms.Form):
    table = PastedTableField(
        label="Laboratories",
        rows=12,
        example="laboratory\tcountry\tregion\tsignatory\trole\temail\nNMI-A\tAtlantis\tSIM\tyes\tco-pilot\tlab@example.org",
        help_text="Paste cells from a spreadsheet, headings included, or type with commas between the cells. Only "
        "“laboratory” (the acronym) is needed. The others are name, country, region, signatory (yes, no or unknown), "
        "role (participant, co-pilot or linked) and email.",
    )

    def clean_table(self) -> tuple[list[dict[str, str]], list[str]]:
        return read_with(pasting.read_laboratories, self.cleaned_data["table"])


class Withdrawal(forms.Form):
    reason = ProseField(max_length=2000, help_text="The report prints it.")
    on = DayField(label="Day of the withdrawal", required=False, help_text="Empty means today.")
