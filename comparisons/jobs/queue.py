"""Putting jobs in the queue."""

from functools import partial

from django.db import transaction
from django.utils import timezone

from comparisons import broker, limits
from comparisons.access import Seat
from comparisons.jobs.kinds import KINDS
from comparisons.models import Job


def enqueue(*, actor: Seat, kind: str) -> Job:
    """Call this inside an action. The message goes once the row is committed."""
    limits.JOBS.spend(actor.user)
    job = actor.comparison.jobs.create(kind=kind, started_by=actor.user)
    transaction.on_commit(partial(send, job))
    return job


def send(job: Job) -> bool:
    return broker.send("run_job", job.pk, queue=KINDS[job.kind].queue)


def cancel(job: Job) -> bool:
    """Call this inside an action. A worker that is running the job notices at its next batch."""
    unfinished = Job.objects.filter(pk=job.pk, state__in=Job.UNFINISHED)
    return bool(unfinished.update(state=Job.State.CANCELLED, finished_at=timezone.now()))
