from functools import cached_property

import msgspec
from django.db import models
from django.urls import reverse
from django.utils import timezone

from comparisons.models import Audience, AuditEntry, Comparison, Evaluation, Laboratory, Permanent, StoredFile, User

BUNDLE = "bundle.zip"


class Stage(models.TextChoices):
    A = "A", "Draft A"
    B = "B", "Draft B"
    FINAL = "Final", "Final"

    @property
    def audience(self) -> Audience:
        """Of the audit entries about a draft at this stage."""
        return Audience.PARTICIPANTS if self == Stage.A else Audience.MEMBERS

    def version(self, number: int) -> str:
        """A2, B1 or Final."""
        return self.value if self == Stage.FINAL else f"{self.value}{number}"


def version_name(version: str) -> str:
    return version if version == Stage.FINAL else f"Draft {version}"


class Draft(Permanent):
    """A locked version of the report. Its files were made once, and are only ever read."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="drafts")
    stage = models.CharField(max_length=5, choices=Stage)
    version = models.CharField(max_length=10, help_text="A1, A2, …, B1, B2, …, Final.")
    evaluation = models.ForeignKey(Evaluation, models.PROTECT, related_name="drafts")
    fingerprint = models.CharField(max_length=64)
    record = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", help_text="What the files were made from.")
    files_json = models.TextField(help_text="The hash of each file, by its name.")
    changes_json = models.TextField(blank=True, help_text="The record's changes, which a page shows without the rest.")
    reply_by = models.DateField(null=True)
    entry = models.OneToOneField(AuditEntry, models.PROTECT, related_name="+")
    locked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    locked_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["comparison", "version"], name="one_draft_a_version")]

    def __str__(self) -> str:
        return version_name(self.version)

    def get_absolute_url(self) -> str:
        return reverse("draft", args=[self.comparison.slug, self.version])

    @property
    def is_past_deadline(self) -> bool:
        return self.reply_by is not None and self.reply_by < timezone.localdate()

    @cached_property
    def files(self) -> dict[str, str]:
        return msgspec.json.decode(self.files_json, type=dict[str, str])

    def read(self, name: str) -> bytes:
        return StoredFile.objects.get(pk=self.files[name]).read()


class Comment(Permanent):
    draft = models.ForeignKey(Draft, models.PROTECT, related_name="comments")
    text = models.TextField()
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, null=True, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.user} ({self.laboratory or 'reviewer'})"


class Reply(Permanent):
    """A laboratory's answer to a Draft A, or a reviewer's to a Draft B. The newest of each counts."""

    class Outcome(models.TextChoices):
        APPROVED = "approved", "Approved"
        OBJECTED = "objected", "Objected"
        NO_REPLY = "no reply", "No reply by the deadline"

    draft = models.ForeignKey(Draft, models.PROTECT, related_name="replies")
    party = models.CharField(max_length=220, help_text="Whose answer it is: the key of a `rounds.Party`.")
    name = models.CharField(max_length=254)
    outcome = models.CharField(max_length=10, choices=Outcome)
    note = models.TextField(blank=True)
    recorded_by_pilot = models.BooleanField(default=False)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.name}: {self.outcome}"
