"""The chain and the triggers. CI runs these on SQLite and on PostgreSQL."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction

from comparisons import audit, chain, triggers
from comparisons.models import AuditEntry, Permanent, StoredFile, Submission

ENTRIES = AuditEntry._meta.db_table


def execute(sql):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(sql)


@pytest.fixture
def reported(transactional_db, cast):
    cast.everyone_reports()
    StoredFile.keep(b"a file")
    return cast


@pytest.mark.parametrize(("model", "column"), [(AuditEntry, "head"), (Submission, "filename"), (StoredFile, "sha256")])
def test_the_database_refuses_raw_changes(reported, model, column):
    table = model._meta.db_table
    before = list(model.objects.values_list(column))
    bypass = (
        f"TRUNCATE {table} CASCADE"
        if connection.vendor == "postgresql"
        else f"REPLACE INTO {table} SELECT * FROM {table}"
    )
    for sql in (f"UPDATE {table} SET {column} = 'x'", f"DELETE FROM {table}", bypass):
        with pytest.raises(DatabaseError, match="permanent"):
            execute(sql)
    assert list(model.objects.values_list(column)) == before


def test_every_permanent_model_has_its_triggers(db):
    listing = {
        "postgresql": "SELECT tgrelid::regclass::text FROM pg_trigger WHERE NOT tgisinternal",
        "sqlite": "SELECT tbl_name FROM sqlite_master WHERE type = 'trigger'",
    }
    with connection.cursor() as cursor:
        cursor.execute(listing[connection.vendor])
        guarded = {row[0] for row in cursor.fetchall()}
    assert guarded == {model._meta.db_table for model in apps.get_models() if issubclass(model, Permanent)}


def test_migrating_puts_back_triggers_that_a_rebuilt_table_lost(reported):
    if connection.vendor == "sqlite":
        with connection.schema_editor() as editor:
            editor._remake_table(AuditEntry)
    else:
        triggers.remove()
    execute(f"UPDATE {ENTRIES} SET action = action")
    call_command("migrate", verbosity=0)
    with pytest.raises(DatabaseError, match="permanent"):
        execute(f"UPDATE {ENTRIES} SET action = action")


@pytest.mark.parametrize(
    ("statements", "fault"),
    [
        (["UPDATE {} SET content_json = replace(content_json, 'LAB-A', 'LAB-Z')"], "Entry 2 has been altered"),
        (["UPDATE {} SET digest = head WHERE number = 3"], "Entry 3 has been altered"),
        (["UPDATE {} SET comparison_id = comparison_id, number = 9 WHERE number = 2"], "Entry 2 is missing"),
        (["UPDATE {} SET number = number + 10", "UPDATE {} SET number = 14 - number"], "Entry 1 does not follow"),
    ],
    ids=["altered", "rehashed", "moved away", "reordered"],
)
def test_tampering_by_the_databases_owner_is_detected(reported, statements, fault):
    assert audit.first_fault(reported.comparison) is None
    triggers.remove()
    for sql in statements:
        execute(sql.format(ENTRIES))
    assert fault in audit.first_fault(reported.comparison)


def test_a_removed_entry_is_detected(reported):
    triggers.remove()
    execute("DELETE FROM comparisons_submission")
    execute(f"DELETE FROM {ENTRIES} WHERE number = 2")
    assert "Entry 2 is missing" in audit.first_fault(reported.comparison)


def test_the_chain_checks_with_entries_withheld(reported):
    links = [entry.link(withheld=entry.number != 2) for entry in reported.comparison.audit_entries.all()]
    assert chain.first_fault(links) is None
    assert chain.first_fault([links[0], links[2]])


def test_concurrent_writers_make_one_chain(transactional_db, cast):
    def report(number):
        try:
            (cast.pilot, cast.a, cast.b)[number % 3].report(f"1.{number:03}")
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(report, range(24)))
    assert cast.comparison.audit_entries.filter(action="results.submitted").count() == 24
    assert audit.first_fault(cast.comparison) is None
