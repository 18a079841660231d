"""Celery's entry points."""

from celery import shared_task

from comparisons.jobs import running


@shared_task
def run_job(job_id: int) -> None:
    running.run(job_id)
