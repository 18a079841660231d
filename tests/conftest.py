import pytest
from django.test import TransactionTestCase

from comparisons import triggers
from tests.cast import Cast

pytest_plugins = ["tests.browser"]

# These start first, so that no long test is left to run alone at the end.
SLOW_FOLDERS = {"walks", "pages", "services", "confidentiality"}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark tests by the fixtures that they use, so that CI can repeat the database's on PostgreSQL."""
    for item in items:
        if {"db", "transactional_db"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
            item.add_marker("database")
        if "browser" in item.fixturenames:
            item.add_marker("browser")
    items.sort(key=lambda item: item.path.parent.name not in SLOW_FOLDERS)


@pytest.fixture
def cast(db):
    return Cast()


@pytest.fixture(autouse=True, scope="session")
def _let_tests_empty_the_database():
    """Our triggers refuse Django's flush after a transactional test. The flush puts them back, as a migration does."""
    flush = TransactionTestCase._fixture_teardown

    def flush_without_triggers(case):
        triggers.remove()
        flush(case)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(TransactionTestCase, "_fixture_teardown", flush_without_triggers)
        yield
