"""Celery's entry points. kcpilot/celery.py says when the periodic ones run."""

from datetime import timedelta

from celery import shared_task, signals
from django.contrib.sessions.backends.db import SessionStore
from django.utils import timezone

from comparisons import broker
from comparisons.jobs import recovery, running
from comparisons.models import Heartbeat, RememberedAnswer
from comparisons.notifying import mail, reminders

ANSWERS_KEPT = timedelta(days=30)


@shared_task
def run_job(job_id: int) -> None:
    with recovery.heartbeat(job_id):
        running.run(job_id)


@shared_task
def send_mail() -> None:
    mail.send_waiting()


@shared_task
def sweep() -> None:
    recovery.sweep()
    mail.send_waiting()


@shared_task
def keep_house() -> None:
    reminders.remind_everyone()
    RememberedAnswer.objects.filter(created_at__lt=timezone.now() - ANSWERS_KEPT).delete()
    SessionStore.clear_expired()


@shared_task
def note_heartbeat(queue: str) -> None:
    Heartbeat.objects.update_or_create(queue=queue, defaults={"at": timezone.now()})


@signals.worker_ready.connect
def catch_up(**_: object) -> None:
    """Beat's first round comes only after a whole interval, and a laptop may not stay on that long."""
    broker.send("sweep", queue="mail")
    broker.send("keep_house", queue="mail")
