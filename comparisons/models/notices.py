from django.db import models
from django.utils import timezone

from comparisons.models.accounts import User
from comparisons.models.comparison import Comparison


class Notice(models.Model):
    """A message to one person: shown on the site, and the outbox for mail. It never holds a measured value."""

    key = models.CharField(max_length=200, help_text="Names the occasion, so that nobody is told of it twice.")
    email = models.EmailField()
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="notices")
    comparison = models.ForeignKey(Comparison, models.PROTECT, null=True, related_name="+")
    subject = models.TextField()
    body = models.TextField()
    path = models.CharField(max_length=300, blank=True, help_text="The page that it leads to.")
    created_at = models.DateTimeField(default=timezone.now)
    read_at = models.DateTimeField(null=True)
    send_after = models.DateTimeField(null=True, db_index=True, help_text="Empty when no mail is waiting.")
    attempts = models.PositiveIntegerField(default=0)
    sent_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["key", "email"], name="told_once")]

    def __str__(self) -> str:
        return self.subject
