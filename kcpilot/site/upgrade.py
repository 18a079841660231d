"""Bringing the database up to this version of kcpilot."""

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.utils import timezone

from comparisons import triggers
from kcpilot.backup.writing import write_backup
from kcpilot.site import schema


def upgrade() -> None:
    applied = schema.applied()
    schema.refuse_newer(applied, "This database")
    if set(applied) != schema.known():
        if applied and connection.vendor == "sqlite":
            copy = settings.DATA_FOLDER / f"before-upgrade-{timezone.now():%Y%m%d-%H%M%S}.zip"
            write_backup(copy)
            print(f"Upgrading the database. A backup from before is in {copy}", flush=True)
        call_command("migrate", verbosity=0)
    # Every time, in case an earlier start was cut short.
    call_command("createcachetable", verbosity=0)
    triggers.install()
