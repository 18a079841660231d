"""What the pilot writes. It belongs to no version, and so carries over to each next one."""

from django.db import models
from django.utils import timezone

from comparisons.models import Comparison, StoredFile, User


class Section(models.Model):
    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="sections")
    key = models.CharField(max_length=40)
    text = models.TextField(blank=True)
    revision = models.PositiveIntegerField(default=0, help_text="Counts edits, so that one cannot undo another.")
    edited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    edited_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["comparison", "key"], name="one_section_a_key")]

    def __str__(self) -> str:
        return self.key


class Picture(models.Model):
    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="pictures")
    section = models.CharField(max_length=40)
    caption = models.TextField()
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.caption
