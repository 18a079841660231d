"""Runs typst, and knows which characters its fonts can set."""

import os
import re
from collections.abc import Callable, Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar, cast

import msgspec
import typst

from evaluation.errors import InputError
from reports.document.text import code_point, printable

FONT_FOLDER_VARIABLE = "KCPILOT_FONTS"
TYPEFACE = "Libertinus Serif"
Value = TypeVar("Value")

_EVERYDAY = re.compile("[\t\n -~¡-¬®-ſΑ-Ρα-ωЀ-џ\u00a0\u2009\u202f–—‘’“”…−⁰⁴-⁻]+")


def to_pdf(source: bytes, *, files: Mapping[str, bytes], inputs: Mapping[str, str], timestamp: int = 0) -> bytes:
    """`source` is always our own. Users' text arrives in `inputs` or inside `files`, where it is never run."""
    return _compile(source, files, sys_inputs=dict(inputs), timestamp=timestamp, pdf_standards=["a-2b"])


def to_png(source: bytes, *, files: Mapping[str, bytes], ppi: int) -> bytes:
    return _compile(source, files, format="png", ppi=ppi)


def in_available_fonts(value: Value) -> tuple[Value, list[str]]:
    """Spell out as [U+4E2D] each character of a document or drawing that no font has, and list those characters.

    PDF/A allows no missing glyph, and an empty box would lose the text without a word.
    """
    characters: set[str] = set()

    def collect(text: str) -> str:
        if not text.isascii():
            characters.update(_EVERYDAY.sub("", printable(text)))
        return printable(text)

    value = _with_text_changed(value, collect)
    folder = _font_folder()
    if not characters or _can_set(" ".join(sorted(characters)), folder):
        return value, []
    missing = sorted(character for character in characters if not _can_set(character, folder))
    spelling = {ord(character): code_point(character) for character in missing}
    return _with_text_changed(value, lambda text: text.translate(spelling)), missing


def _with_text_changed(value: Any, change: Callable[[str], str]) -> Any:
    if isinstance(value, str):
        return change(value)
    if isinstance(value, tuple):
        return tuple(_with_text_changed(item, change) for item in value)
    if isinstance(value, msgspec.Struct):
        fields = {name: _with_text_changed(getattr(value, name), change) for name in value.__struct_fields__}
        return type(value)(**fields)
    return value


def _compile(source: bytes, files: Mapping[str, bytes], **options: Any) -> bytes:
    # The library takes a project as a mapping of names to contents, which its type stubs leave out.
    project: Any = {"main.typ": source, **files}
    return cast(bytes, typst.compile(project, font_paths=_fonts(_font_folder()), **options))


def _font_folder() -> str:
    folder = os.environ.get(FONT_FOLDER_VARIABLE, "")
    if folder and not Path(folder).is_dir():
        raise InputError(f"{FONT_FOLDER_VARIABLE} names {folder}, which is not a folder.")
    return folder


@cache
def _fonts(folder: str) -> typst.Fonts:
    """System fonts are left out, so that a report comes out the same on every machine."""
    return typst.Fonts(include_system_fonts=False, font_paths=[folder] if folder else [])


@lru_cache(maxsize=20_000)
def _can_set(text: str, folder: str) -> bool:
    try:
        typst.compile(b"#sys.inputs.text", font_paths=_fonts(folder), sys_inputs={"text": text}, pdf_standards=["a-2b"])
    except typst.TypstError:
        return False
    return True
