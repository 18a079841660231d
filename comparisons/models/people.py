from django.db import models
from django.utils import timezone

from comparisons.models.accounts import User
from comparisons.models.comparison import Comparison
from comparisons.models.editable import Editable


class Laboratory(Editable):
    """A laboratory's part in one comparison. Acronyms are unique only there: INM is in Romania and in Colombia."""

    class Role(models.TextChoices):
        PILOT = "pilot", "Pilot"
        CO_PILOT = "co-pilot", "Co-pilot"
        PARTICIPANT = "participant", "Participant"
        LINKED = "linked", "Linked from another comparison"

    class Signatory(models.TextChoices):
        YES = "yes", "Yes"
        NO = "no", "No"
        UNKNOWN = "unknown", "Unknown"

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="laboratories")
    acronym = models.CharField(max_length=200)
    name = models.CharField(max_length=300, blank=True)
    country = models.CharField(max_length=100, blank=True)
    region = models.CharField(max_length=100, blank=True)
    contact = models.CharField(max_length=500, blank=True, help_text="Addresses to suggest for invitations.")
    signatory = models.CharField(max_length=10, choices=Signatory, default=Signatory.UNKNOWN)
    role = models.CharField(max_length=20, choices=Role, default=Role.PARTICIPANT)
    measures = models.BooleanField(default=True, help_text="A pilot may organise without measuring.")
    budget_waiver = models.TextField(blank=True, help_text="Why its results need no uncertainty budget.")
    joined_at = models.DateTimeField(default=timezone.now)
    withdrawn_at = models.DateTimeField(null=True)
    withdrawal_reason = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["comparison", "acronym"], name="one_laboratory_an_acronym")]

    def __str__(self) -> str:
        return self.acronym

    @property
    def takes_part(self) -> bool:
        return self.withdrawn_at is None and self.role != self.Role.LINKED

    @property
    def leads(self) -> bool:
        """Pilot or co-pilot."""
        return self.role in (self.Role.PILOT, self.Role.CO_PILOT)


class Role(models.TextChoices):
    PILOT = "pilot", "Pilot"
    CO_PILOT = "co-pilot", "Co-pilot"
    PARTICIPANT = "participant", "Participant"
    REVIEWER = "reviewer", "Reviewer"


class Member(models.Model):
    """A person's role in a comparison. It ends but is never removed, so the history stays."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="members")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, null=True, related_name="members")
    role = models.CharField(max_length=20, choices=Role)
    joined_at = models.DateTimeField(default=timezone.now)
    ended_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["comparison", "user"], condition=models.Q(ended_at=None), name="one_role_at_a_time"
            ),
            models.CheckConstraint(
                condition=models.Q(role="reviewer", laboratory=None)
                | (~models.Q(role="reviewer") & models.Q(laboratory__isnull=False)),
                name="all_but_reviewers_have_a_laboratory",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.user} ({self.laboratory or self.role})"


class Invitation(models.Model):
    """A link that works once. Only the hash of its secret is kept."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="invitations")
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, null=True, related_name="invitations")
    role = models.CharField(max_length=20, choices=Role)
    email = models.EmailField()
    secret_hash = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()
    accepted_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.email

    @property
    def is_open(self) -> bool:
        return self.accepted_at is None and self.revoked_at is None and self.expires_at > timezone.now()
