"""A container's health check: `python -m kcpilot.site.heartbeat QUEUE` fails while that queue's worker is silent."""

import os
import sys

import django

if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "kcpilot.settings")
    django.setup()

    from comparisons.jobs.status import queues

    sys.exit(not any(queue.is_alive for queue in queues() if queue.name == sys.argv[1]))
