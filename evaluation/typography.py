"""The many ways of typing the same text, reduced to one."""

import re
import unicodedata

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LEVEL = "0123456789-+"
_RAISE = str.maketrans(_LEVEL + "−–", _RAISED + "⁻⁻")
_LOWER = str.maketrans(_RAISED, _LEVEL)
_RAISED_RUN = re.compile(f"[{_RAISED}]+")
_LEVEL_RUN = re.compile(f"[^{_RAISED}]+")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")
_LOOKALIKES = str.maketrans("−–—‐‑‒º˚’′″", "------°°''\"")


def clean(text: str) -> str:
    """A name as its writer saw it: no invisible characters, single spaces, accents composed."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def tidy(text: str) -> str:
    """Also one minus, one µ and no full-width forms. Superscripts stay, since 10³ is not 103."""
    if text.isascii():
        return clean(text)
    text = _LEVEL_RUN.sub(lambda run: unicodedata.normalize("NFKC", run[0]), text.translate(_LOOKALIKES))
    return clean(text.replace("μ", "µ"))


def fold(text: str) -> str:
    """Also without case and accents, to look a word up."""
    text = tidy(text).casefold()
    if text.isascii():
        return text
    return "".join(each for each in unicodedata.normalize("NFD", text) if not unicodedata.combining(each))


def with_carets(text: str) -> str:
    """10⁻³ as 10^-3."""
    return text if text.isascii() else _RAISED_RUN.sub(lambda run: "^" + run[0].translate(_LOWER), text)


def raised(text: str) -> str:
    """Text that a workbook formats as a superscript."""
    return text.translate(_RAISE)


def quoted(text: str) -> str:
    """Someone's text, short enough for a message."""
    text = clean(text[:200])
    return f"“{text[:57]}…”" if len(text) > 60 else f"“{text}”"
