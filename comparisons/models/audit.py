import msgspec
from django.db import models

from comparisons import chain
from comparisons.models.base import Permanent
from comparisons.models.comparison import Comparison
from comparisons.models.people import Laboratory


class Audience(models.TextChoices):
    """Who may read an audit entry. Everyone else gets its hash."""

    MEMBERS = "members", "Every member"
    PARTICIPANTS = "participants", "Every laboratory, but no reviewer"
    LABORATORY = "laboratory", "The laboratory concerned, and pilots who see values"
    PILOTS = "pilots", "Pilots who see values"


class AuditEntry(Permanent):
    """One link of a comparison's chain. What is hashed is `content_json`; the other columns find entries."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="audit_entries")
    number = models.PositiveIntegerField()
    content_json = models.TextField()
    digest = models.CharField(max_length=64)
    head = models.CharField(max_length=64)
    action = models.CharField(max_length=60)
    audience = models.CharField(max_length=20, choices=Audience)
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["comparison", "number"], name="one_chain_a_comparison")]

    def __str__(self) -> str:
        return f"{self.number}: {self.action}"

    @property
    def content(self) -> chain.Content:
        return msgspec.json.decode(self.content_json, type=chain.Content)

    def link(self, *, withheld: bool = False) -> chain.Link:
        content = None if withheld else self.content
        return chain.Link(number=self.number, digest=self.digest, head=self.head, content=content)
