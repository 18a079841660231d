import re

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict

from comparisons import audit
from comparisons.models import AuditEntry


class AuditFilter(forms.Form):
    words = forms.CharField(required=False, label="Person or words", max_length=200)

    def __init__(self, data: QueryDict, *, entries: QuerySet[AuditEntry]) -> None:
        super().__init__(data)
        self.readable = entries
        pairs = entries.order_by().values_list("action", "laboratory__acronym").distinct()
        topics = sorted({action.partition(".")[0] for action, _ in pairs})
        laboratories = sorted({acronym for _, acronym in pairs if acronym})
        self.fields["topic"] = _one_of({topic: topic.replace("_", " ").capitalize() for topic in topics})
        self.fields["laboratory"] = _one_of({acronym: acronym for acronym in laboratories})

    def entries(self) -> QuerySet[AuditEntry]:
        if not self.is_valid():
            return self.readable.none()
        entries = self.readable
        if topic := self.cleaned_data["topic"]:
            entries = entries.filter(action__startswith=f"{topic}.")
        if laboratory := self.cleaned_data["laboratory"]:
            entries = entries.filter(laboratory__acronym=laboratory)
        if words := self.cleaned_data["words"].casefold():
            matching = [entry.pk for entry in entries if words in audit.sentence(entry.content).casefold()]
            entries = entries.filter(pk__in=matching)
        return entries


class ReceiptCheck(forms.Form):
    code = forms.CharField(
        label="Audit code", help_text="The 64 letters and digits on your receipt, or in a report. Spaces do not matter."
    )

    def clean_code(self) -> str:
        code = "".join(self.cleaned_data["code"].split()).lower()
        if not re.fullmatch("[0-9a-f]{64}", code):
            raise forms.ValidationError("An audit code has 64 characters, each a digit or a letter from a to f.")
        return code


def _one_of(choices: dict[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(required=False, choices={"": "All", **choices})
