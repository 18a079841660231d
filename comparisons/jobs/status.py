"""How each queue is doing, for the administrator's page and the containers' health checks."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.utils import timezone

from comparisons.jobs.kinds import KINDS
from comparisons.models import Heartbeat, Job, Notice

SILENT_AFTER = timedelta(minutes=2)


@dataclass(frozen=True, kw_only=True)
class QueueStatus:
    name: str
    heard_at: datetime | None
    running: int
    waiting: int

    @property
    def is_alive(self) -> bool:
        return self.heard_at is not None and timezone.now() - self.heard_at < SILENT_AFTER


def queues() -> list[QueueStatus]:
    answered = dict(Heartbeat.objects.values_list("queue", "at"))
    unfinished = list(Job.objects.filter(state__in=Job.UNFINISHED))
    statuses = []
    for name in settings.JOB_QUEUES:
        jobs = [job for job in unfinished if KINDS[job.kind].queue == name]
        # A busy worker answers no heartbeat task, but its job has a heartbeat of its own.
        beats = [job.heartbeat_at for job in jobs if job.state == Job.State.RUNNING]
        statuses.append(
            QueueStatus(
                name=name,
                heard_at=max(filter(None, [answered.get(name), *beats]), default=None),
                running=len(beats),
                waiting=Notice.objects.exclude(send_after=None).count() if name == "mail" else len(jobs) - len(beats),
            )
        )
    return statuses
