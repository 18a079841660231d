"""A comparison's details: new, copied, imported or edited."""

from django import forms

from comparisons.forms.editing import EditForm, OnceField, UploadsField
from comparisons.models import Kind


class Details(forms.Form):
    identifier = forms.CharField(max_length=200, help_text="As the KCDB has it or will, such as EURAMET.M.P-S9.")
    title = forms.CharField(max_length=300, required=False, help_text="What is compared, in a line.")
    kind = forms.ChoiceField(choices=Kind, initial=Kind.SUPPLEMENTARY)
    area = forms.CharField(label="Metrology area", max_length=200, required=False, help_text="Such as Mass, Density.")


class EditDetails(EditForm, Details):
    pass


class NewComparison(Details):
    laboratory = forms.CharField(
        label="Your laboratory", max_length=200, help_text="Its acronym. It becomes the pilot laboratory."
    )
    measures = forms.BooleanField(
        label="My laboratory measures too",
        required=False,
        initial=True,
        help_text="If it does, you see the others' values only once your own are in.",
    )
    once = OnceField()


class ImportFolder(forms.Form):
    folder = UploadsField(label="Files", help_text="One ZIP archive of the folder, or all its files at once.")
    laboratory = forms.CharField(
        label="Your laboratory",
        max_length=200,
        required=False,
        help_text="Its acronym. Needed only if the files name no pilot.",
    )
    once = OnceField()
