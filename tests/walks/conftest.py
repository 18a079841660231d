import pytest

from tests.services.sites import Laptop
from tests.walks.person import Person


@pytest.fixture
def site(tmp_path):
    """An empty `kcpilot serve`."""
    with Laptop(tmp_path / "site") as site:
        yield site


@pytest.fixture
def newcomer(browser, site, tmp_path):
    """Makes people, each with a browser profile. A console error or a request to another host fails the test."""
    people = []

    def make():
        people.append(Person(browser, site.address, tmp_path))
        return people[-1]

    yield make
    assert [fault for person in people for fault in person.faults] == []
