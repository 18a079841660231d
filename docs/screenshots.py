"""Retake the manual's pictures from a demo of its own: `python -m docs.screenshots [FOLDER]`."""

import io
import json
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page, sync_playwright

from tests.browser import QUIET, chromium, sign_in
from tests.services.processes import ROOT, eventually
from tests.services.sites import Api, Laptop

WIDTH = 1280
SHOWN = "euramet-m-p-s9"


class Demo(Laptop):
    def account(self, slug: str, role: str) -> dict[str, str]:
        accounts = json.loads((self.data / "demo-accounts.json").read_text())
        return next(each for each in accounts if (each["comparison"], each["role"]) == (slug, role))

    def wait_for_draft(self, slug: str) -> None:
        pilot = Api(self, self.account(slug, "pilot")["token"], slug)
        eventually(lambda: pilot.request("GET", "kcdb.json").ok, "Draft A", seconds=600)

    def open(self, browser: Browser, slug: str, role: str, path: str) -> Page:
        account = self.account(slug, role)
        page = sign_in(browser, self.address, account["email"], account["password"], width=WIDTH)
        page.goto(f"/c/{slug}/{path}")
        return page


def save(page: Page, path: Path, *, down_to: str) -> None:
    """From the top of the page to the foot of the first `down_to`, in few colours so that the file is small."""
    last = page.locator(down_to).first.bounding_box()
    clip = {"x": 0, "y": 0, "width": WIDTH, "height": last["y"] + last["height"] + 12}
    picture = Image.open(io.BytesIO(page.screenshot(full_page=True, clip=clip))).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(path, optimize=True)
    print(f"{path}: {path.stat().st_size // 1000} kB")


def take_pictures(demo: Demo, browser: Browser, folder: Path) -> None:
    demo.wait_for_draft(SHOWN)
    save(demo.open(browser, SHOWN, "pilot", "evaluation/"), folder / "dashboard.png", down_to=".legend")
    save(demo.open(browser, "practice", "pilot", "circulation/"), folder / "circulation.png", down_to=".visits")

    page = demo.open(browser, "practice", "participant", "results/submit/")
    page.locator("[type=file]").first.set_input_files(ROOT / "static/practice-results.csv")
    page.get_by_role("button", name="Preview").click()
    save(page, folder / "preview.png", down_to=".reported")


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, Demo(Path(scratch), "demo") as demo, sync_playwright() as playwright:
        take_pictures(demo, playwright.chromium.launch(executable_path=chromium(), args=QUIET), folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs/pictures")
