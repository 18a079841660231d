"""The Celery app: `celery -A kcpilot worker`. A message holds only a job's id; the database row is the job."""

import os

from celery import Celery
from django.conf import settings

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "kcpilot.settings")

app = Celery("kcpilot", include=["comparisons.tasks"])
app.conf.update(
    broker_url=settings.REDIS_URL or "memory://",
    broker_transport_options={} if settings.REDIS_URL else {"polling_interval": 0.05},
    task_ignore_result=True,
    task_queues={"evaluations": {}, "documents": {}, "mail": {}},
    task_default_queue="mail",
    worker_prefetch_multiplier=1,
)
app.set_default()
