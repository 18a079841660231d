"""One of every kind of page, as the site sent it, with the files that it needs."""

import re
from html import unescape
from typing import NamedTuple
from urllib.parse import urljoin

from django.test import Client

from tests.confidentiality.permissions import ROWS
from tests.confidentiality.story import undone

_NEEDED = re.compile(r'<(?:link|script|img)\b[^>]*? (?:href|src)="(/(?!/)[^"]*|[^":]*)"')
_ELEMENT = re.compile(r'<(\w+)(?:[^>]*? class="([^"]*)")?')


class File(NamedTuple):
    status: int
    headers: dict[str, str]
    body: bytes


class Specimen(NamedTuple):
    name: str
    path: str
    files: dict[str, File]
    """By path, the page among them."""
    is_new: bool
    """In its markup, and not only in its route."""


class Gallery:
    """Keeps a page only if it shows something new: a route, a template, its being empty, an element or a class."""

    def __init__(self):
        self.specimens, self.templates = [], set()
        self._seen, self._static = set(), {}

    def tour(self, scene, client, ids, *, within="/", send_forms=False):
        """Every page of the permission table that opens; with `send_forms`, also each form sent back empty."""
        for row in ROWS:
            path = row.path(ids)
            if path and path.startswith(within) and path.endswith("/") and not path.startswith("/api/"):
                opens = "GET" in row.groups and self.visit(scene, client, path)
                if opens and send_forms and "POST" in row.groups and "/logout/" not in path:
                    self.visit(f"{scene}, sent empty", client, path, {})

    def visit(self, scene, client, path, data=None, *, keep=False):
        """Whether a page came. Nothing stays stored. `keep` is for a page that differs only in how much it holds."""
        with undone():
            response = client.get(path) if data is None else client.post(path, data)
            is_page = response.content.startswith(b"<!doctype html>")
            if is_page:
                self.add(scene, client, path, response, keep=keep, sent=scene if data else "")
        return is_page and response.status_code == 200

    def add(self, scene, client, path, response, *, keep=False, sent=""):
        templates = {template.name for template in response.templates}
        markup = templates | set(_ELEMENT.findall(response.text))
        markup.add((response.templates[0].name, 'class="empty"' in response.text, sent))
        route = response.resolver_match.route if response.status_code == 200 else None
        is_new = not markup <= self._seen
        if is_new or keep or route not in self._seen:
            needed = {urljoin(path, unescape(each)) for each in _NEEDED.findall(response.text)}
            files = {each: self._file(client, each) for each in needed}
            # A browser logs the status of an error page as a console error.
            files[path] = _as_file(response)._replace(status=200)
            self.specimens.append(Specimen(f"{path} ({scene})", path, files, is_new))
        self._seen |= markup | {route}
        self.templates |= templates

    def _file(self, client, path):
        if not path.startswith("/static/"):
            return _as_file(client.get(path))
        if path not in self._static:
            self._static[path] = _as_file(Client().get(path))
        return self._static[path]


def _as_file(response):
    return File(response.status_code, dict(response.headers), response.getvalue())
