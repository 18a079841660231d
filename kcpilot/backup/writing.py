"""Copying a site, which may be in use, into a backup file."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import msgspec
from django.db import connection, transaction
from django.utils import timezone

from evaluation.errors import InputError
from kcpilot.accounts import second_factor
from kcpilot.backup import archive
from kcpilot.backup.tables import FILES, tables
from kcpilot.site import schema
from kcpilot.site.data import replacing


def write_backup(path: Path) -> None:
    # A slip of the shell's completion must not put the backup in the place of the database or its key.
    if path.is_file() and path.stat().st_size and not archive.is_backup(path):
        raise InputError(f"{path} exists and is not a backup of kcpilot, so it is left as it is. Choose another name.")
    with (
        replacing(path) as partial,
        zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as written,
        _one_moment(),
    ):
        migrations = schema.applied()
        schema.refuse_newer(migrations, "This database")
        members = {name: archive.write_member(written, name, chunks) for name, chunks in _members(migrations)}
        manifest = archive.Manifest(
            format=archive.FORMAT,
            made_at=timezone.now(),
            migrations=migrations,
            second_factor_key=second_factor.key(),
            members=members,
        )
        archive.write_manifest(written, manifest)


def _members(migrations: list[schema.Migration]) -> Iterator[tuple[str, Iterator[bytes]]]:
    for table, model in tables(schema.models_after(migrations)).items():
        rows = model._default_manager.order_by("pk").values()
        if table == FILES:
            for row in rows.iterator(chunk_size=1):
                yield archive.file_member(row["sha256"]), iter([bytes(row["content"])])
        else:
            yield archive.table_member(table), (msgspec.json.encode(row) + b"\n" for row in rows.iterator(100))


@contextmanager
def _one_moment() -> Iterator[None]:
    """Read every table as of one moment, without holding up those who write."""
    connection.ensure_connection()
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    # Not transaction.atomic(), which here takes the write lock.
    connection.connection.execute("BEGIN DEFERRED")
    try:
        yield
    finally:
        connection.connection.rollback()
