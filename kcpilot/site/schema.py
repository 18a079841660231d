"""Which migrations a database has had, and the models as they were then."""

from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from evaluation.errors import InputError

Migration = tuple[str, str]


def applied() -> list[Migration]:
    return sorted(MigrationLoader(connection).applied_migrations)


def known() -> set[Migration]:
    return set(MigrationLoader(None, replace_migrations=False).graph.nodes)


def models_after(migrations: list[Migration]) -> Apps:
    return MigrationLoader(None, replace_migrations=False).project_state(list(migrations)).apps


def refuse_newer(migrations: list[Migration], what: str) -> None:
    if not set(migrations) <= known():
        raise InputError(f"{what} was written by a newer kcpilot. Upgrade kcpilot, then try again.")
