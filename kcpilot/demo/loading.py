"""Filling the demo by the same actions as a user's work. Each step is skipped if it was done before."""

import time
from pathlib import Path

from django.db import connection, transaction

from comparisons import access
from comparisons.actions.evaluations import start_evaluation
from comparisons.actions.importing import import_folder
from comparisons.errors import Refused
from comparisons.models import Comparison, Job, Laboratory, Site, User
from evaluation.errors import InputError
from evaluation.folder import read_folder
from kcpilot import paths
from kcpilot.demo import accounts
from kcpilot.demo.practice import load_practice
from reports.actions.locking import lock_draft


def refuse_a_real_site() -> None:
    """Before anything is migrated, and so without the models."""
    if User._meta.db_table not in connection.introspection.table_names():
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM comparisons_user WHERE NOT EXISTS (SELECT 1 FROM comparisons_site WHERE is_demo)")
        if cursor.fetchone():
            raise InputError("This database holds a real site. Give the demo a folder of its own, with --data.")


def load() -> None:
    Site.objects.update_or_create(pk=1, defaults={"is_demo": True})
    loaded = set(Comparison.objects.values_list("slug", flat=True))
    if accounts.PRACTICE not in loaded:
        print("Loading the examples …", flush=True)
        with transaction.atomic():
            load_practice()
    for folder in _examples():
        if folder.name not in loaded:
            with transaction.atomic():
                _load_example(folder)
    accounts.write_accounts()


def lock_drafts() -> None:
    """Lock each example's Draft A as its first evaluation ends. This waits for the workers, so give it a thread."""
    for folder in _examples():
        comparison = Comparison.objects.get(slug=folder.name)
        first = comparison.evaluations.get(number=1)
        while Job.objects.filter(pk=first.job_id, state__in=Job.UNFINISHED).exists():
            time.sleep(0.2)
        if not comparison.builds.exists():
            try:
                lock_draft(actor=access.seat(first.job.started_by, comparison.slug), evaluation=first)
            except Refused as reason:  # a visitor was quicker, and changed something
                print(f"{comparison} gets no Draft A: {reason}", flush=True)
    connection.close()


def _examples() -> list[Path]:
    """The one with the most results first, as a visitor is likeliest to look there."""
    folders = [plan.parent for plan in sorted(paths.EXAMPLES.glob("*/comparison.toml"))]
    return sorted(
        folders, key=lambda folder: -sum(len(path.read_bytes().splitlines()) for path in folder.glob("*.csv"))
    )


def _load_example(folder: Path) -> None:
    user = accounts.create_user(f"pilot.{folder.name}", "Demo pilot")
    comparison = import_folder(actor=user, folder=read_folder(folder), slug=folder.name)
    pilot = access.seat(user, comparison.slug)
    if participant := comparison.laboratories.filter(role=Laboratory.Role.PARTICIPANT, withdrawn_at=None).first():
        accounts.join(pilot, participant)
    start_evaluation(actor=pilot)
