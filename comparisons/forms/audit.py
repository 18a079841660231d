import re
from collections.abc import Callable
from contextlib import suppress

from django import forms
from django.db.models import Q, QuerySet
from django.http import QueryDict

from comparisons import audit, chain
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
            # Some entries only name a laboratory: one that points at it keeps it from being removed.
            naming = _where(entries, lambda content: content.details.get("lab") == laboratory)
            entries = entries.filter(Q(laboratory__acronym=laboratory) | naming)
        if words := self.cleaned_data["words"].casefold():
            entries = entries.filter(_where(entries, lambda content: words in audit.sentence(content).casefold()))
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


def _where(entries: QuerySet[AuditEntry], matches: Callable[[chain.Content], bool]) -> Q:
    """An entry altered past reading matches nothing. The page reports the broken chain."""
    found = []
    for entry in entries:
        with suppress(ValueError):
            if matches(entry.content):
                found.append(entry.pk)
    return Q(pk__in=found)


def _one_of(choices: dict[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(required=False, choices={"": "All", **choices})
