"""Putting jobs in the queue."""

import logging
from functools import partial

from celery import current_app
from django.db import transaction
from django.utils import timezone
from kombu.exceptions import OperationalError

from comparisons import limits
from comparisons.access import Seat
from comparisons.jobs.kinds import KINDS
from comparisons.models import Job

logger = logging.getLogger(__name__)


def enqueue(*, actor: Seat, kind: str) -> Job:
    """Call this inside an action. The message goes once the row is committed."""
    limits.JOBS.spend(actor.user)
    job = actor.comparison.jobs.create(kind=kind, started_by=actor.user)
    transaction.on_commit(partial(send, job))
    return job


def send(job: Job) -> None:
    try:
        current_app.send_task("comparisons.tasks.run_job", args=[job.pk], queue=KINDS[job.kind].queue, retry=False)
    except OperationalError:
        logger.warning("The broker is down; job %s waits for the next sweep.", job.pk)


def cancel(job: Job) -> bool:
    """Call this inside an action. A worker that is running the job notices at its next batch."""
    unfinished = Job.objects.filter(pk=job.pk, state__in=Job.UNFINISHED)
    return bool(unfinished.update(state=Job.State.CANCELLED, finished_at=timezone.now()))
