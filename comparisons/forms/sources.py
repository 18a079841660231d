"""A table on its way through a preview. It travels in the form, so that nothing is stored before it is confirmed."""

import base64
import binascii
from collections.abc import Mapping
from typing import Any

import msgspec
from django import forms

from comparisons.forms.base import PastedTableField
from comparisons.results.papers import Original
from evaluation.errors import InputError
from evaluation.hashing import hash_bytes
from evaluation.readers import Choices
from evaluation.readers.limits import MAX_BYTES

PASTED = "pasted.txt"


def _pasted(example: str) -> PastedTableField:
    label = "Or paste cells from a spreadsheet, with their headings"
    return PastedTableField(required=False, rows=5, label=label, example=example)


class SourceForm(forms.Form):
    """Once cleaned, `original` is the table, if there is one, and `choices` what the sender has said about it."""

    largest = MAX_BYTES

    file = forms.FileField(
        required=False,
        label="Drop a file here, or choose one",
        help_text="A workbook (.xlsx, .xls, .ods), a CSV file or a digital calibration certificate (XML).",
    )
    pasted = _pasted("point\tvalue\tU\tk")
    kept = forms.CharField(required=False, widget=forms.HiddenInput)
    kept_name = forms.CharField(required=False, widget=forms.HiddenInput, max_length=255)
    earlier_choices = forms.CharField(required=False, widget=forms.HiddenInput)
    earlier_hash = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, *, typed: Original | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.typed = typed
        self.original: Original | None = None
        self.choices = Choices()
        self.answers: Mapping[str, str] = {}

    def clean_file(self) -> Original | None:
        file = self.cleaned_data["file"]
        if file and file.size > self.largest:
            limit = self.largest // 2**20
            raise forms.ValidationError(f"The file is larger than {limit} MB. Send it without pictures or raw data.")
        return Original(file.name, file.read()) if file else None

    def clean_kept(self) -> bytes:
        try:
            return base64.b64decode(self.cleaned_data["kept"], validate=True)
        except (binascii.Error, ValueError):
            raise forms.ValidationError("The file did not come back whole. Choose it again.") from None

    def clean(self) -> None:
        """Whatever was sent anew takes the place of what was previewed before."""
        if self.errors:
            return
        data = self.cleaned_data
        pasted = Original(PASTED, data["pasted"]) if data["pasted"].strip() else None
        kept = Original(data["kept_name"], data["kept"]) if data["kept"] else None
        offered = [each for each in (data["file"], pasted, self.typed, kept) if each]
        new = [each for each in offered if hash_bytes(each.as_bytes) != data["earlier_hash"]]
        if len(new) > 1:
            raise forms.ValidationError("Send the table in one way only: as a file, pasted or typed.")
        self.original = next(iter(new or offered), None)
        if self.original and not new:
            start = self.add_prefix("")
            self.answers = {key.removeprefix(start): self.data[key] for key in self.data if key.startswith(start)}
            self.choices = self._answered(data["earlier_choices"])

    def carried(self) -> "SourceForm":
        """The form for the next page, holding the table and the choices."""
        if self.errors:
            return self
        initial = {}
        if original := self.original:
            initial["earlier_hash"] = hash_bytes(original.as_bytes)
            initial["earlier_choices"] = msgspec.json.encode(self.choices).decode()
            if isinstance(original.content, bytes):
                initial |= {"kept": base64.b64encode(original.content).decode(), "kept_name": original.name}
            elif original is not self.typed:
                initial["pasted"] = original.content
        return type(self)(initial=initial, prefix=self.prefix)

    def _answered(self, earlier: str) -> Choices:
        try:
            return msgspec.json.decode(earlier or "{}", type=Choices).answered(self.answers)
        except (msgspec.DecodeError, InputError) as error:
            raise forms.ValidationError(f"Your choices could not be read: {error}") from None


class TableSourceForm(SourceForm):
    """For the results of several laboratories."""

    pasted = _pasted("lab\tpoint\tvalue\tU\tk")


class BudgetSourceForm(SourceForm):
    prefix = "budget"
    # Both files must fit into one form (DATA_UPLOAD_MAX_MEMORY_SIZE).
    largest = 2 * 2**20

    file = forms.FileField(
        required=False,
        label="A file with the budget",
        help_text="One row a component, with its point, and its contribution or its u and sensitivity.",
    )
    pasted = PastedTableField(
        required=False, rows=3, label="Or paste the budget", example="point\tcomponent\tcontribution\tunit"
    )

    def clean(self) -> None:
        if not self.data.get(self.add_prefix("leave_out")):
            super().clean()
