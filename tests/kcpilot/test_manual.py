import re

import pytest

from tests.manual import PAGES, ROOT, commands_in_the_manual
from tests.services.processes import run


@pytest.mark.services
def test_the_manuals_commands_run(tmp_path):
    """In the manual's order. `serve` never ends, so the site that it would make is made by `upgrade`."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    lines = commands_in_the_manual("kcpilot")
    assert len(lines) >= 7
    for line in lines:
        run("sh", "-c", line.replace("kcpilot serve", "kcpilot upgrade"), cwd=tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_its_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_server_page_lists_every_variable():
    named = set(re.findall(r'env\.\w+\("(\w+)"', (ROOT / "kcpilot/settings.py").read_text("utf-8")))
    listed = set(re.findall(r"^\| `([A-Z_]+)`", (ROOT / "docs/server.md").read_text("utf-8"), re.MULTILINE))
    assert named - listed == {"KCPILOT_DEMO_ACCOUNTS"}  # the demo sets that one for itself
