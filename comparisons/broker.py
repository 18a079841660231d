"""Messages to the workers. Each is only a hint: the work is in the database, where the sweep finds it."""

import logging

from celery import current_app
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)


def send(task: str, *arguments: int | str, queue: str) -> bool:
    try:
        current_app.send_task(f"comparisons.tasks.{task}", args=arguments, queue=queue)
    except OperationalError:
        logger.warning("The broker is down; %s waits for a sweep.", task)
        return False
    return True
