"""Make the database itself refuse to change or remove a row of any `Permanent` model."""

from collections.abc import Iterator

from django.apps import AppConfig, apps
from django.db import DEFAULT_DB_ALIAS, connections

from comparisons.models import Permanent

REFUSAL = "kcpilot: this record is permanent"


def install(using: str = DEFAULT_DB_ALIAS) -> None:
    connection = connections[using]
    statements = _postgresql if connection.vendor == "postgresql" else _sqlite
    with connection.cursor() as cursor:
        for table, key in _permanent_tables(using):
            for statement in statements(table, key):
                cursor.execute(statement)


def remove(using: str = DEFAULT_DB_ALIAS) -> None:
    connection = connections[using]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP FUNCTION IF EXISTS kcpilot_refuse CASCADE")
            return
        for table, _ in _permanent_tables(using):
            for operation in ("update", "delete", "replace"):
                cursor.execute(f"DROP TRIGGER IF EXISTS {table}_no_{operation}")


def before_migrating(sender: AppConfig, using: str, plan: list[object], **_: object) -> None:
    """A migration may have to rewrite old rows."""
    if plan:
        remove(using)


def after_migrating(sender: AppConfig, using: str, **_: object) -> None:
    """After every run, since SQLite drops a table's triggers when a migration rebuilds it."""
    install(using)


def _permanent_tables(using: str) -> Iterator[tuple[str, str]]:
    existing = connections[using].introspection.table_names()
    for model in apps.get_models():
        if issubclass(model, Permanent) and model._meta.db_table in existing:
            yield model._meta.db_table, str(model._meta.pk.column)


def _sqlite(table: str, key: str) -> list[str]:
    refuse = f"BEGIN SELECT RAISE(ABORT, '{REFUSAL}'); END"
    return [
        f"CREATE TRIGGER IF NOT EXISTS {table}_no_update BEFORE UPDATE ON {table} {refuse}",
        f"CREATE TRIGGER IF NOT EXISTS {table}_no_delete BEFORE DELETE ON {table} {refuse}",
        # INSERT OR REPLACE removes the old row without firing the trigger above.
        f"CREATE TRIGGER IF NOT EXISTS {table}_no_replace BEFORE INSERT ON {table} "
        f"WHEN EXISTS (SELECT 1 FROM {table} WHERE {key} = NEW.{key}) {refuse}",
    ]


def _postgresql(table: str, key: str) -> list[str]:
    return [
        "CREATE OR REPLACE FUNCTION kcpilot_refuse() RETURNS trigger LANGUAGE plpgsql AS "
        f"$$ BEGIN RAISE EXCEPTION '{REFUSAL}' USING ERRCODE = 'integrity_constraint_violation'; END $$",
        f"CREATE OR REPLACE TRIGGER permanent BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
        "FOR EACH STATEMENT EXECUTE FUNCTION kcpilot_refuse()",
    ]
