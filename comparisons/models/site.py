from django.db import models


class Site(models.Model):
    """The one row of facts about this installation."""

    is_demo = models.BooleanField(default=False)
    requires_second_factor = models.BooleanField(default=False)
    last_backup_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return "demo" if self.is_demo else "site"

    @classmethod
    def current(cls) -> "Site":
        return cls.objects.get_or_create(pk=1)[0]


class Heartbeat(models.Model):
    """When a worker last answered on a queue."""

    queue = models.CharField(max_length=40, primary_key=True)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return self.queue
