"""Loading a backup into an empty database."""

from collections.abc import Iterator
from itertools import groupby, islice
from operator import itemgetter
from typing import Any

import msgspec
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Model

from comparisons import chain, triggers
from evaluation.errors import InputError
from evaluation.hashing import hash_bytes
from kcpilot.accounts import second_factor
from kcpilot.backup.archive import Backup, file_member
from kcpilot.backup.tables import FILES, tables
from kcpilot.site import schema

ROWS_AT_ONCE = 100


def restore(backup: Backup) -> int:
    """Return how many audit chains were checked."""
    migrations = backup.manifest.migrations
    schema.refuse_newer(migrations, "This backup")
    _refuse_to_overwrite()
    chains = _check_chains(backup)
    _migrate_to(migrations)
    models = tables(schema.models_after(migrations))
    with transaction.atomic(), connection.cursor() as cursor:
        for table, model in models.items():
            if table == FILES:
                _load_files(backup, model)
            else:
                _load_rows(backup, table, model)
        for statement in connection.ops.sequence_reset_sql(no_style(), list(models.values())):
            cursor.execute(statement)
    call_command("migrate", verbosity=0)
    call_command("createcachetable", verbosity=0)
    return chains


def _refuse_to_overwrite() -> None:
    existing = connection.introspection.table_names()
    with connection.cursor() as cursor:
        for table in {"comparisons_user", "comparisons_comparison"}.intersection(existing):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                raise InputError("This site already holds data. Restore into an empty folder or database.")


def _migrate_to(migrations: list[schema.Migration]) -> None:
    """Bring the empty database, forwards or back, to the shape that the backup's tables have."""
    triggers.remove()
    newest = dict(sorted(migrations))
    for app in sorted({app for app, _ in schema.known()}):
        MigrationExecutor(connection).migrate([(app, newest.get(app))])


def _check_chains(backup: Backup) -> int:
    identifiers = {row["id"]: row["identifier"] for row in backup.rows("comparisons_comparison")}
    entries = sorted(backup.rows("comparisons_auditentry"), key=itemgetter("comparison_id", "number"))
    for comparison_id, rows in groupby(entries, key=itemgetter("comparison_id")):
        try:
            fault = chain.first_fault(map(_link, rows))
        except ValueError:
            fault = "An entry cannot be read."
        if fault:
            raise InputError(f"The audit chain of {identifiers[comparison_id]} is broken. {fault}")
    return len(identifiers)


def _link(row: dict[str, Any]) -> chain.Link:
    content = msgspec.json.decode(row["content_json"], type=chain.Content)
    return chain.Link(number=row["number"], digest=row["digest"], head=row["head"], content=content)


def _load_files(backup: Backup, model: type[Model]) -> None:
    prefix = file_member("")
    for sha256 in (name.removeprefix(prefix) for name in backup.manifest.members if name.startswith(prefix)):
        content = backup.file(sha256)
        if hash_bytes(content) != sha256:
            raise InputError(f"The backup is damaged: the stored file {sha256} has been altered.")
        model._default_manager.create(sha256=sha256, content=content)


def _load_rows(backup: Backup, table: str, model: type[Model]) -> None:
    # A site that was started but never used has its one row of settings, and heartbeats.
    model._default_manager.all().delete()
    instances = _instances(backup, table, model)
    while batch := list(islice(instances, ROWS_AT_ONCE)):
        model._default_manager.bulk_create(batch)


def _instances(backup: Backup, table: str, model: type[Model]) -> Iterator[Model]:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    for row in backup.rows(table):
        if table == "mfa_authenticator":
            row["data"] = second_factor.under_our_key(row["data"], backup.manifest.second_factor_key)
        yield model(**{name: fields[name].to_python(value) for name, value in row.items()})
