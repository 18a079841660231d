"""What a browser finds wrong with a page, which a server of the test's own sends it from memory."""

import re
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import urlsplit

from axe_playwright_python.base import AXE_SCRIPT

from tests.pages.gallery import File

PHONE = 390

# As a file, axe is compiled once and not for every page.
_AXE = {"/static/axe.js": File(200, {"Content-Type": "text/javascript; charset=utf-8"}, AXE_SCRIPT.encode())}
_LOOK = """async (withAxe) => {
    for (const details of document.querySelectorAll("details")) details.open = true;
    for (const image of document.images) image.loading = "eager";
    await Promise.allSettled([...document.images].map((image) => image.decode()));
    const seen = {width: document.documentElement.scrollWidth, text: document.body.innerText, barriers: []};
    if (!withAxe) return seen;
    await new Promise((onload) =>
        document.head.append(Object.assign(document.createElement("script"), {src: "/static/axe.js", onload})));
    // With `preload`, axe would fetch the style sheets itself, against the content security policy.
    const {violations} = await axe.run({resultTypes: ["violations"], preload: false, selectors: false});
    const grave = violations.filter((each) => ["serious", "critical"].includes(each.impact));
    return {...seen, barriers: grave.map((each) => `${each.id} at ${each.nodes[0].html.slice(0, 120)}`)};
}"""


class Inspector:
    def __init__(self, browser, *, width=PHONE):
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Files)
        self.address = f"http://127.0.0.1:{self._server.server_port}"
        self.page = browser.new_page(viewport={"width": width, "height": 900})
        self.page.on("request", self._note_request)
        self.page.on("console", self._note_message)
        self.page.on("pageerror", lambda error: self._faults.append(f"script error: {error}"))
        self._faults = []

    def __enter__(self):
        Thread(target=self._server.serve_forever).start()
        return self

    def __exit__(self, *_):
        self.page.close()
        self._server.shutdown()
        self._server.server_close()

    def faults(self, specimen, *, with_axe=True):
        self._server.files, self._faults = specimen.files | _AXE, []
        self.page.goto(self.address + specimen.path)
        seen = self.page.evaluate(_LOOK, with_axe)
        if seen["width"] > self.page.viewport_size["width"]:
            self._faults.append(f"scrolls sideways: {seen['width']} pixels wide")
        if found := re.search(r"</\w+>|&\w+;|{[{%#]", seen["text"]):
            self._faults.append(f"shows markup: {found[0]}")
        return self._faults + [f"axe: {barrier}" for barrier in seen["barriers"]]

    def _note_request(self, request):
        if not request.url.startswith(f"{self.address}/"):
            self._faults.append(f"asks another host: {request.url}")

    def _note_message(self, message):
        if message.type == "error":
            self._faults.append(f"console: {message.text} ({message.location['url']})")


class _Files(BaseHTTPRequestHandler):
    def do_GET(self):
        # htmx asks how work in progress is getting on, and 204 tells it to change nothing.
        missing = File(204 if "HX-Request" in self.headers else 404, {}, b"")
        file = self.server.files.get(urlsplit(self.path).path, missing)
        cache = "max-age=3600" if self.path.startswith("/static/") else "no-store"
        self.send_response(file.status)
        for name, value in (file.headers | {"Cache-Control": cache}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(file.body)

    def log_message(self, *_):
        pass
