"""The Celery app: `celery -A kcpilot worker`. A message holds only a job's id; the database row is the job."""

import os

from celery import Celery, signals
from django.conf import settings
from kombu import Queue

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "kcpilot.settings")

HOUR = 3600
SWEEP_SECONDS = settings.JOB_STALE_SECONDS / 6
HEARTBEAT_SECONDS = 30


def make_app() -> Celery:
    made = Celery("kcpilot", include=["comparisons.tasks"], set_as_current=False)
    made.conf.update(
        broker_url=settings.REDIS_URL or "memory://localhost/",
        broker_transport_options=_transport_options(),
        broker_connection_max_retries=None,
        # A page must not wait for a broker that is down: the sweep sends what was missed.
        task_publish_retry=False,
        task_ignore_result=True,
        task_queues=[Queue(name, routing_key=name) for name in settings.JOB_QUEUES],
        task_default_queue="mail",
        task_time_limit=4 * HOUR,
        # Acknowledged on receipt, so a lost job comes back by the sweep alone, which counts its attempts.
        task_acks_late=False,
        # A busy worker still reserves one message. The sweep sends that job again, for whichever worker is free.
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        beat_scheduler="celery.beat:Scheduler",  # it keeps no file; every periodic task is safe to repeat
        beat_schedule=_schedule(),
    )
    return made


def _transport_options() -> dict[str, float]:
    if not settings.REDIS_URL:
        return {"polling_interval": 0.05}
    return {"visibility_timeout": 6 * HOUR, "socket_connect_timeout": 2, "max_retries": 0}


def _schedule() -> dict[str, dict[str, object]]:
    def every(seconds: float, task: str, *arguments: str, queue: str = "mail") -> dict[str, object]:
        options = {"queue": queue, "expires": seconds}
        return {"task": f"comparisons.tasks.{task}", "schedule": seconds, "args": arguments, "options": options}

    return {
        "sweep": every(SWEEP_SECONDS, "sweep"),
        "keep house": every(HOUR, "keep_house"),
        **{name: every(HEARTBEAT_SECONDS, "note_heartbeat", name, queue=name) for name in settings.JOB_QUEUES},
    }


@signals.setup_logging.connect
def _keep_our_logging(**_: object) -> None:
    """With a receiver here Celery leaves logging alone, so its errors pass through our formatter too."""


app = make_app()
app.set_default()
