"""How every form looks, and the fields that many share."""

from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


class DayField(forms.DateField):
    widget = forms.DateInput(attrs={"type": "date"}, format="%Y-%m-%d")


class ProseField(forms.CharField):
    def __init__(self, *, rows: int = 3, max_length: int = 20_000, **options: Any) -> None:
        super().__init__(widget=forms.Textarea(attrs={"rows": rows}), max_length=max_length, **options)


class PastedTableField(forms.CharField):
    """Cells copied from a spreadsheet. Leading tabs are empty cells, so nothing is stripped."""

    def __init__(self, *, rows: int = 8, example: str = "", **options: Any) -> None:
        attrs = {"rows": rows, "class": "pasted", "placeholder": example, "wrap": "off", "spellcheck": "false"}
        super().__init__(widget=forms.Textarea(attrs=attrs), strip=False, **options)
