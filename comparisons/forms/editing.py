"""What the forms of protocol, people and circulation share."""

import secrets
from collections.abc import Callable
from typing import Any, TypeVar

from django import forms
from django.core.files.uploadedfile import UploadedFile

from comparisons.actions.uploads import Upload
from comparisons.forms.base import ProseField
from comparisons.models.editable import Editable
from evaluation.errors import InputError
from evaluation.readers.limits import MAX_BYTES

Read = TypeVar("Read")
_MOST_PROBLEMS = 30


class EditForm(forms.Form):
    """A form that starts from a row, and remembers which revision of it that was."""

    based_on = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, row: Editable, *, initial: dict[str, Any] | None = None, **options: Any) -> None:
        stored = {each.name: each.value_from_object(row) for each in row._meta.concrete_fields}
        super().__init__(initial=stored | {"based_on": row.revision} | (initial or {}), **options)

    def clean(self) -> dict[str, Any]:
        """A browser ends lines its own way, which must not count as a change."""
        cleaned = self.cleaned_data
        return cleaned | {name: text.replace("\r\n", "\n") for name, text in cleaned.items() if isinstance(text, str)}


class OnceField(forms.CharField):
    """Names one showing of a form, so that sending it twice does its work once."""

    def __init__(self) -> None:
        super().__init__(widget=forms.HiddenInput, required=False, max_length=64, initial=secrets.token_hex)


class SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class UploadsField(forms.FileField):
    widget = SeveralFilesInput

    def clean(self, data: list[UploadedFile] | None, initial: object = None) -> list[Upload]:
        if not data and self.required:
            raise forms.ValidationError("Choose at least one file.")
        if too_large := [file.name for file in data or () if (file.size or 0) > MAX_BYTES]:
            raise forms.ValidationError([f"“{name}” is larger than 20 MB." for name in too_large])
        return [Upload(file.name or "", file.read()) for file in data or ()]


class ReasonForm(forms.Form):
    reason = ProseField(help_text="Every member can read it, so quote no result.", max_length=2000)


def read_with(read: Callable[[str], Read], text: str) -> Read:
    """Read a pasted table, with its problems as errors of the field."""
    try:
        return read(text)
    except InputError as error:
        messages = [str(problem) for problem in error.problems]
        if len(messages) > _MOST_PROBLEMS:
            messages[_MOST_PROBLEMS:] = [f"And {len(messages) - _MOST_PROBLEMS} more."]
        raise forms.ValidationError(messages) from None
