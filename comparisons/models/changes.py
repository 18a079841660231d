from django.db import models
from django.utils import timezone

from comparisons.models.accounts import User
from comparisons.models.base import Permanent
from comparisons.models.comparison import Comparison
from comparisons.models.people import Laboratory
from comparisons.models.submissions import Submission


class ChangeRequest(models.Model):
    """A wish to change or withdraw a result after Draft A. Refused ones stay, and are reported."""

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
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    decided_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.laboratory}"


class Vote(Permanent):
    request = models.ForeignKey(ChangeRequest, models.PROTECT, related_name="votes")
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, related_name="+")
    agrees = models.BooleanField()
    remark = models.TextField(blank=True)
    on_behalf = models.BooleanField(default=False, help_text="Received by other means and recorded by the pilot.")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["request", "laboratory"], name="one_vote_a_laboratory")]

    def __str__(self) -> str:
        return f"{self.laboratory}: {'agrees' if self.agrees else 'refuses'}"
