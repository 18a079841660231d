"""Celery inside the site's own process: a solo worker thread a queue, so that Monte Carlo holds up no mail."""

import threading

from celery.beat import Service
from django.conf import settings

from comparisons import tasks
from comparisons.jobs import recovery
from kcpilot.celery import app, make_app


def start() -> None:
    for queue in settings.JOB_QUEUES:
        # An app each, since Celery keeps the choice of queues on the app; and no event loop, which is one a process.
        worker = make_app().WorkController(
            hostname=queue,
            queues=[queue],
            pool_cls="solo",
            concurrency=1,
            use_eventloop=False,
            without_heartbeat=True,
            without_mingle=True,
            without_gossip=True,
        )
        threading.Thread(target=worker.start, name=f"worker {queue}", daemon=True).start()
        tasks.note_heartbeat(queue)
    # Built by hand, the service ignores the setting, and would keep files in the current folder.
    beat = Service(app, scheduler_cls=app.conf.beat_scheduler)
    threading.Thread(target=beat.start, name="beat", daemon=True).start()
    recovery.sweep(alone=not settings.REDIS_URL)
    tasks.catch_up()
