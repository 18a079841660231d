from functools import cached_property

import msgspec
from django.db import models
from django.utils import timezone

from comparisons.models.accounts import User
from comparisons.models.base import Permanent
from comparisons.models.comparison import Comparison
from comparisons.models.people import Laboratory
from comparisons.models.submissions import Submission
from evaluation.inputs import ReportedResult

POINTS_NAMED = 6


class ChangeRequest(models.Model):
    """A wish to change or withdraw results. From Draft A on it is voted on; refused ones stay, and are reported."""

    class Kind(models.TextChoices):
        CHANGE = "change", "Change of result"
        WITHDRAWAL = "withdrawal", "Withdrawal of result"
        CORRECTION = "correction", "Correction of the pilot's transcription"

    class State(models.TextChoices):
        OPEN = "open", "Open"
        AGREED = "agreed", "Agreed"
        REFUSED = "refused", "Refused"

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="change_requests")
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, related_name="change_requests")
    kind = models.CharField(max_length=20, choices=Kind)
    cause = models.TextField()
    submission = models.OneToOneField(Submission, models.PROTECT, null=True, related_name="change_request")
    points = models.JSONField(default=list, help_text="The names of the points concerned.")
    earlier_json = models.TextField(default="[]", help_text="The results that it replaces or withdraws.")
    up_to_version = models.PositiveIntegerField(default=0, help_text="A withdrawal leaves later versions alone.")
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    closed_because = models.TextField(blank=True, help_text="Why it ended as refused before all had voted.")
    decided_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.laboratory}"

    @cached_property
    def earlier(self) -> tuple[ReportedResult, ...]:
        return msgspec.json.decode(self.earlier_json, type=tuple[ReportedResult, ...])

    @property
    def what(self) -> str:
        """In words that quote no value."""
        where = ", ".join(self.points) if len(self.points) <= POINTS_NAMED else f"{len(self.points)} points"
        return f"{self.get_kind_display()} at {where}"


class Vote(Permanent):
    request = models.ForeignKey(ChangeRequest, models.PROTECT, related_name="votes")
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, related_name="+")
    agrees = models.BooleanField()
    remark = models.TextField(blank=True)
    on_behalf = models.BooleanField(default=False, help_text="Received by other means and recorded by the pilot.")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["request", "laboratory"], name="one_vote_a_laboratory")]

    def __str__(self) -> str:
        return f"{self.laboratory}: {'agrees' if self.agrees else 'refuses'}"
