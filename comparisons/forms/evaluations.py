"""Running an evaluation, and leaving a result out."""

from collections.abc import Iterable
from typing import Any

from django import forms

from comparisons.forms.base import ProseField
from evaluation.plan import CONSENSUS_METHODS, METHOD_LABELS


class RunForm(forms.Form):
    """Left empty, it runs the plan."""

    newest_seen = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0)
    method = forms.ChoiceField(
        required=False, choices={"": "As in the plan", **{name: METHOD_LABELS[name] for name in CONSENSUS_METHODS}}
    )
    trials = forms.IntegerField(
        label="Monte Carlo trials",
        help_text="Empty means as in the plan.",
        required=False,
        min_value=100,
        max_value=10**8,
    )
    seed = forms.IntegerField(
        help_text="Another seed gives other random draws. Empty means as in the plan.",
        required=False,
        min_value=0,
        max_value=2**53 - 1,
    )


class ReasonForm(forms.Form):
    reason = ProseField(help_text="It is printed in the report.", max_length=2000, rows=2)


class LeaveOutForm(ReasonForm):
    lab = forms.ChoiceField(label="Laboratory")
    everywhere = forms.BooleanField(label="At every point, not only this one", required=False)

    field_order = ["lab", "everywhere", "reason"]

    def __init__(self, *, labs: Iterable[str], **options: Any) -> None:
        super().__init__(**options)
        self.fields["lab"].choices = {"": "Choose…", **{lab: lab for lab in labs}}  # type: ignore[attr-defined]
