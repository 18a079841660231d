import pytest

from tests.services.processes import ROOT
from tests.walks import accounts

pytestmark = pytest.mark.services


def test_a_spreadsheet_becomes_a_graph_of_equivalence_in_three_pages(newcomer):
    pilot = accounts.create_the_first_account(newcomer(), "pilot@example.org")
    pilot.sees("My tasks")
    del pilot.pages[:-1]
    pilot.follow("Evaluate a file")
    pilot.attach("Drop a file", ROOT / "examples/sim-m-m-s9/results.csv")
    pilot.press("Evaluate")
    pilot.sees("Graph of equivalence")
    graph = pilot.main.get_by_role("img", name="Graph of equivalence")
    graph.scroll_into_view_if_needed()
    assert graph.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    # The last page reloads itself when the evaluation ends.
    assert len(set(pilot.pages)) == 3, pilot.pages
