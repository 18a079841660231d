"""Doing a job exactly once, however often its message arrives."""

import logging
import time

from django.db import InterfaceError, OperationalError
from django.db.models import QuerySet
from django.utils import timezone

from comparisons.actions import holding
from comparisons.jobs.kinds import KINDS, Progress
from comparisons.models import Job
from evaluation.errors import InputError

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_REPORTS = 0.25


class Superseded(Exception):
    """The job was cancelled, or given to another worker."""


def run(job_id: int) -> None:
    job = _claim(job_id)
    if job is None:
        return
    kind = KINDS[job.kind]
    try:
        outcome = kind.compute(job, _progress(job))
        with holding(job.comparison_id) as comparison:
            job.comparison = comparison
            if _this_attempt(job).update(state=Job.State.DONE, progress=1, finished_at=timezone.now()):
                kind.store(job, outcome)
    except Superseded:
        pass
    except (OperationalError, InterfaceError):
        # The database is away or full, so it cannot be told either. The sweep starts the job again.
        logger.exception("Job %s lost the database.", job.pk)
    except InputError as error:
        _fail(job, str(error))
    except Exception:
        logger.exception("Job %s crashed.", job.pk)
        _fail(job, "kcpilot met an error of its own. Nothing was stored. Try again, or tell the site's administrator.")


def _claim(job_id: int) -> Job | None:
    job = Job.objects.filter(pk=job_id, state=Job.State.QUEUED).select_related("comparison").first()
    if job is None:
        return None
    unclaimed = Job.objects.filter(pk=job_id, state=Job.State.QUEUED, attempts=job.attempts)
    job.attempts += 1
    claimed = unclaimed.update(state=Job.State.RUNNING, attempts=job.attempts, progress=0, heartbeat_at=timezone.now())
    return job if claimed else None


def _this_attempt(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(pk=job.pk, state=Job.State.RUNNING, attempts=job.attempts)


def _progress(job: Job) -> Progress:
    reported_at = 0.0

    def report(fraction: float) -> None:
        nonlocal reported_at
        if time.monotonic() - reported_at < SECONDS_BETWEEN_REPORTS:
            return
        reported_at = time.monotonic()
        if not _this_attempt(job).update(progress=fraction, heartbeat_at=timezone.now()):
            raise Superseded

    return report


def _fail(job: Job, error: str) -> None:
    _this_attempt(job).update(state=Job.State.FAILED, error=error, finished_at=timezone.now())
