"""The system's Chromium, through Playwright."""

import os

import pytest

from tests.needs import program

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


def chromium():
    """The headless shell first, which takes half the time. CHROMIUM names another program."""
    chosen = os.environ.get("CHROMIUM")
    return program(
        *[chosen] if chosen else ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
    )


@pytest.fixture
def browser(monkeypatch):
    from playwright.sync_api import sync_playwright

    path = chromium()
    # Playwright runs an event loop in this thread, which Django takes for asynchronous code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        yield browser
        browser.close()


def sign_in(browser, address, email, password, *, width=1440):
    page = browser.new_context(base_url=address, viewport={"width": width, "height": 900}).new_page()
    page.goto("/accounts/login/")
    page.locator("[name=login]").fill(email)
    page.locator("[name=password]").fill(password)
    page.locator("[name=password]").press("Enter")
    page.wait_for_url(lambda url: "/login/" not in url)
    return page
