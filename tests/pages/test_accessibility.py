"""Every kind of page, empty and filled, in a real browser.

axe is slow, so it skips a page whose markup it has seen. KCPILOT_THOROUGH ends that, and adds a desktop's width.
"""

import pytest

from kcpilot import paths
from kcpilot.middleware import CONTENT_SECURITY_POLICY
from tests.confidentiality.asking import THOROUGH
from tests.confidentiality.story import undone
from tests.pages.gallery import File, Gallery, Specimen
from tests.pages.inspection import PHONE, Inspector
from tests.pages.scenes import SCENES

pytestmark = pytest.mark.sweep


@pytest.fixture(scope="module")
def gallery(django_db_setup, django_db_blocker):
    gallery = Gallery()
    with django_db_blocker.unblock():
        for scene in SCENES:
            with undone():
                scene(gallery)
    return gallery


@pytest.mark.django_db
def test_every_template_is_in_a_page(gallery):
    """One that no route shows by itself needs a scene in scenes.py."""
    written = {path.relative_to(paths.TEMPLATES).as_posix() for path in paths.TEMPLATES.rglob("*.html")}
    assert written - gallery.templates == set()


@pytest.mark.django_db
@pytest.mark.parametrize("width", [PHONE, 1440] if THOROUGH else [PHONE])
def test_no_page_has_a_fault(gallery, browser, width):
    with Inspector(browser, width=width) as inspector:
        faults = [
            f"{each.name}: {fault}"
            for each in gallery.specimens
            for fault in inspector.faults(each, with_axe=each.is_new or THOROUGH)
        ]
    assert not faults, "\n".join(faults)


def test_each_kind_of_fault_is_noticed(browser):
    policy = {"Content-Security-Policy": CONTENT_SECURITY_POLICY}

    def faults(body, headers=policy):
        html = f'<!doctype html><html lang="en"><title>Test</title><link rel="icon" href="data:,"><main>{body}</main>'
        page = File(200, {"Content-Type": "text/html"} | headers, html.encode())
        return " ".join(inspector.faults(Specimen("test", "/", {"/": page}, is_new=True)))

    with Inspector(browser) as inspector:
        assert faults("<p>Sound</p>") == ""
        assert "axe: label" in faults("<input>")
        assert "axe: color-contrast" in faults('<p style="color: #ccc">Pale</p>', {})
        assert "Content Security Policy" in faults('<p style="color: red">Inline style</p>')
        assert "404" in faults('<img alt="" src="/missing.png">')
        assert "scrolls sideways" in faults(f"<p>{'wide' * 40}</p>")
        assert "shows markup" in faults("<p>&lt;b&gt;Escaped&lt;/b&gt;</p>")
        by_another_name = inspector.address.replace("127.0.0.1", "localhost")
        assert "asks another host" in faults(f'<img alt="" src="{by_another_name}/">', {})
