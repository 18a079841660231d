"""XML as a stream of events, with no entities, no outside links and a limit on depth."""

from collections.abc import Iterable
from functools import lru_cache
from xml.parsers import expat

from evaluation.errors import InputError
from evaluation.readers.limits import MAX_DEPTH

Attributes = dict[str, str]


class Handler:
    """Tags come without their prefix, since writers choose their own."""

    def start(self, tag: str, attributes: Attributes) -> None:
        """An element begins."""

    def end(self, tag: str) -> None:
        """An element ends."""

    def text(self, text: str) -> None:
        """Some of an element's text."""


@lru_cache(maxsize=512)
def local_name(name: str) -> str:
    return name.rpartition(":")[2]


def parse_xml(chunks: Iterable[bytes], handler: Handler, *, encoding: str | None = None) -> None:
    depth = 0

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_DEPTH:
            raise InputError(f"The file's XML is nested more than {MAX_DEPTH} levels deep.")
        handler.start(local_name(tag), attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        handler.end(local_name(tag))

    def refuse_doctype(*_: object) -> None:
        raise InputError("The file has a DOCTYPE, which may define entities or outside links. These are never read.")

    parser = expat.ParserCreate(encoding)
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = handler.text
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.XmlDeclHandler = None if encoding else _check_encoding
    try:
        for chunk in chunks:
            parser.Parse(chunk, False)
        parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise InputError(f"The file's XML is damaged: {error}.") from None


def _check_encoding(_version: str, encoding: str | None, _standalone: int) -> None:
    if encoding and encoding.lower() not in ("utf-8", "utf-16", "iso-8859-1", "us-ascii"):
        raise InputError("The workbook's XML is not in Unicode. Open the workbook and save it again.")


def count(text: str) -> int:
    """An attribute that counts or indexes something."""
    if not (text.isascii() and text.isdecimal() and len(text) < 10):
        raise InputError("The workbook is damaged: a count or an index in it is not a number.")
    return int(text)
