"""The forms of the Drafts tab."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from comparisons.forms.base import DayField, ProseField
from reports.models import Reply, Stage
from reports.rounds import Round

LARGEST_PICTURE_MB = 20


class VersionChoice(forms.Form):
    """What the address of the lock page asks for."""

    stage = forms.ChoiceField(choices=Stage.choices, required=False)
    evaluation = forms.IntegerField(required=False, min_value=1, max_value=2**31 - 1)


class LockForm(forms.Form):
    reply_by = DayField(label="Replies are due by", help_text="After this day you may record that no reply came.")
    waiver = ProseField(
        label="Why results without an uncertainty budget are accepted",
        help_text="The report prints this reason for each of those laboratories.",
        rows=2,
        max_length=2000,
    )
    with_methods = forms.BooleanField(
        required=False,
        label="Include the comparison of methods",
        help_text="An appendix with every consensus method side by side, at the points where you compared them.",
    )
    version = forms.CharField(widget=forms.HiddenInput, max_length=10)

    def __init__(self, *, stage: Stage, needs_waiver: bool, has_methods: bool, **options: Any) -> None:
        super().__init__(**options)
        wanted = {"reply_by": stage != Stage.FINAL, "waiver": needs_waiver, "with_methods": has_methods}
        self.fields = {name: field for name, field in self.fields.items() if wanted.get(name, True)}


class SectionForm(forms.Form):
    text = ProseField(required=False, rows=16, max_length=100_000)
    based_on = forms.IntegerField(widget=forms.HiddenInput, min_value=0)


class PictureForm(forms.Form):
    picture = forms.FileField(
        help_text=f"A PNG or JPEG file of at most {LARGEST_PICTURE_MB} MB.",
        widget=forms.FileInput(attrs={"accept": "image/*"}),
    )
    caption = forms.CharField(max_length=500, help_text="Printed under it. The report numbers its figures itself.")

    def clean_picture(self) -> bytes:
        upload: UploadedFile = self.cleaned_data["picture"]
        if (upload.size or 0) > LARGEST_PICTURE_MB * 1024 * 1024:
            raise forms.ValidationError(f"This file is larger than {LARGEST_PICTURE_MB} MB. Save the picture smaller.")
        return bytes(upload.read())


class CommentForm(forms.Form):
    text = ProseField(label="Your comment")


class AnswerForm(forms.Form):
    outcome = forms.ChoiceField(choices=[(each, each) for each in (Reply.Outcome.APPROVED, Reply.Outcome.OBJECTED)])
    note = ProseField(required=False, label="Remark", help_text="Needed only with an objection.", rows=2)


class RecordedReplyForm(forms.Form):
    party = forms.ChoiceField()
    name = forms.CharField(
        required=False,
        max_length=200,
        label="Name of the reviewer without an account",
        help_text="A person or a body, such as a working group.",
    )
    outcome = forms.ChoiceField(
        label="What to record",
        widget=forms.RadioSelect,
        initial=Reply.Outcome.APPROVED,
        choices={
            Reply.Outcome.APPROVED: "They approved by other means",
            Reply.Outcome.NO_REPLY: "No reply came by the deadline",
        },
    )
    note = ProseField(
        required=False,
        label="How and when it reached you",
        help_text="Such as “e-mail of 3 Mar 2027”. Needed for an approval. The report prints it.",
        rows=2,
        max_length=1000,
    )

    def __init__(self, *, approval: Round, **options: Any) -> None:
        super().__init__(**options)
        unsettled = {party.key: party.name for party in approval.unsettled}
        if approval.draft.stage == Stage.A:
            del self.fields["name"]
            self.fields["party"] = forms.ChoiceField(label="Laboratory", choices={"": "Choose…", **unsettled})
        elif unsettled:
            choices = {**unsettled, "": "A reviewer without an account"}
            self.fields["party"] = forms.ChoiceField(label="Reviewer", choices=choices, required=False)
        else:
            del self.fields["party"]
            self.fields["name"].required = True

    def clean(self) -> None:
        if self.cleaned_data.get("party") and self.cleaned_data.get("name"):
            self.add_error("name", "You have chosen a reviewer above. Give a name only for one without an account.")
