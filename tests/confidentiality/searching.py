"""Fetching all that a person can reach, and searching it for planted numbers and words."""

import html
import io
import re
import zipfile
from decimal import Decimal
from functools import cache
from urllib.parse import urldefrag, urljoin

import pypdf

from tests.confidentiality.asking import ask
from tests.confidentiality.permissions import ROWS

_LINK = re.compile(r'(?:href|src|action|hx-get)="([^"]+)"|"(?:path|next)":"([^"]+)"')
# Static files are the same for everyone, and the PNG of a figure holds no text: its SVG and PDF are searched.
_NOT_FOLLOWED = re.compile(r"^/static/|^/accounts/login/\?|\.png$")
_NUMBER = re.compile(r"(?<![\w.])\d+(?:[.,]\d+(?:[^\S\n]\d{1,3}(?![.,]?\d))*)?")
_TAG = re.compile(r"<[^>]*>")


def crawl(story, person):
    """The response at each route of the permission table, and at every link from there, refusals included."""
    waiting = [path for row in ROWS if "GET" in row.groups and (path := row.path(story.ids))]
    waiting.remove("/api/v1/schema/")  # it is slow, and made from the code alone
    fetched = {}
    while waiting:
        path = waiting.pop()
        if path in fetched or not path.startswith("/") or _NOT_FOLLOWED.search(path):
            continue
        fetched[path] = response = ask(person, "GET", path).response
        assert response.status_code < 500, path
        links = [response["Location"]] if "Location" in response else []
        if "Content-Disposition" not in response:
            links += [html.unescape(in_page or in_json) for in_page, in_json in _LINK.findall(response.text)]
        waiting += [urldefrag(urljoin(path, link.removeprefix("http://testserver"))).url for link in links]
    return fetched


def texts_of(responses):
    """By place: each response's headers and content, and each file inside it."""
    return {
        f"{path} {name}".strip(): text
        for path, response in responses.items()
        for name, text in [("headers", str(response.headers)), *unpacked(response.content)]
    }


@cache
def unpacked(content):
    """(name, text) of a file or, for a ZIP file (as Word files and workbooks are), of all that is in it."""
    if content.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return [
                (f"{name}/{inner}".rstrip("/"), text)
                for name in archive.namelist()
                for inner, text in [("(name)", name), *unpacked(archive.read(name))]
            ]
    if content.startswith(b"%PDF"):
        return [("", "\n".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages))]
    return [("", "" if content.startswith(b"\x89PNG") else content.decode(errors="replace"))]


def places_of(planted, texts):
    return sorted(place for place, text in texts.items() if holds(text, planted))


def holds(text, planted):
    """A word in any case; a number with any sign, decimal sign or grouping, rounded, or scaled by a power of ten."""
    if isinstance(planted, str):
        return planted in text.casefold()
    return not _numbers(text).isdisjoint(_spellings(planted))


@cache
def _spellings(number):
    """Two digits are enough at the number's own size and to three decimals; at any other size it takes five."""
    number, spellings = abs(number), set()
    for digits in range(2, len(number.as_tuple().digits) + 1):
        rounded = round(number, digits - 1 - number.adjusted())
        if rounded.as_tuple().exponent <= -3:
            spellings.add(f"{rounded:f}")
        if digits >= 5:
            spellings.add(_significant(f"{rounded:f}"))
    return spellings


@cache
def _numbers(text):
    """Both with the tags and without them, since a tag may hold a number or split one."""
    found = {*_NUMBER.findall(html.unescape(text)), *_NUMBER.findall(html.unescape(_TAG.sub("", text)))}
    plain = {"".join(number.replace(",", ".").split()) for number in found}
    return plain | {_significant(number) for number in plain}


def _significant(number):
    return Decimal(number.replace(".", "").strip("0") or 0)
