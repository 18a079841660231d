"""A stored report as part of a page."""

from typing import NamedTuple

from django.http import HttpRequest
from django.utils.safestring import SafeString, mark_safe

from reports.document.render.html import with_files_at

LONGEST_SHOWN_AT_ONCE = 2_000_000
END_OF_CONTENTS = b"</nav>"


class ShownDocument(NamedTuple):
    html: SafeString
    is_whole: bool


def shown_document(request: HttpRequest, fragment: bytes, *, files_at: str) -> ShownDocument:
    """A report that would stall a browser ends after its contents, whose links then ask for the whole."""
    is_whole = len(fragment) <= LONGEST_SHOWN_AT_ONCE or "whole" in request.GET
    if not is_whole:
        opening = fragment[: fragment.index(END_OF_CONTENTS)]
        fragment = opening.replace(b'href="#', b'href="?whole#') + END_OF_CONTENTS + b"</article>"
    return ShownDocument(mark_safe(with_files_at(fragment.decode(), files_at)), is_whole)
