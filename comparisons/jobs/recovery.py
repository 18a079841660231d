"""Noticing that a worker or a message is gone, and starting its job again."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.conf import settings
from django.db import Error, connection
from django.db.models import Q, QuerySet
from django.utils import timezone

from comparisons.jobs import queue
from comparisons.models import Job

MOST_ATTEMPTS = 5
GAVE_UP = (
    f"The worker stopped {MOST_ATTEMPTS} times while doing this, perhaps for lack of memory, time or disk space. "
    "Nothing was stored. Try again with fewer trials, or tell the site's administrator."
)


def sweep(*, alone: bool = False) -> None:
    """`alone` says that this process has just started and no other has a worker, so nothing can be under way."""
    silent = Job.objects.all() if alone else _silent()
    lost = silent.filter(state=Job.State.RUNNING)
    lost.filter(attempts__gte=MOST_ATTEMPTS).update(state=Job.State.FAILED, error=GAVE_UP, finished_at=timezone.now())
    lost.update(state=Job.State.QUEUED, progress=0, heartbeat_at=None)
    for job in silent.filter(state=Job.State.QUEUED).order_by("pk"):
        if not queue.send(job):
            return
        # For a queued job the heartbeat says when it was last sent, so a long queue is not sent at every sweep.
        Job.objects.filter(pk=job.pk, state=Job.State.QUEUED).update(heartbeat_at=timezone.now())


@contextmanager
def heartbeat(job_id: int) -> Iterator[None]:
    """Show that the job's worker lives, from a thread of its own: a step may report no progress for minutes."""
    stopped = threading.Event()

    def beat() -> None:
        while not stopped.wait(settings.JOB_STALE_SECONDS / 6):
            with suppress(Error):
                Job.objects.filter(pk=job_id, state=Job.State.RUNNING).update(heartbeat_at=timezone.now())
            connection.close()

    threading.Thread(target=beat, name=f"heartbeat {job_id}", daemon=True).start()
    try:
        yield
    finally:
        stopped.set()


def _silent() -> QuerySet[Job]:
    long_ago = timezone.now() - timedelta(seconds=settings.JOB_STALE_SECONDS)
    return Job.objects.filter(Q(heartbeat_at=None) | Q(heartbeat_at__lt=long_ago))
