"""From bytes to text: a byte-order mark, else UTF-8, else a Windows code page."""

import codecs
import re

from evaluation.errors import InputError
from evaluation.readers.log import Log
from evaluation.typography import quoted

ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp936": "Chinese, simplified",
    "cp949": "Korean",
    "cp950": "Chinese, traditional",
    "cp850": "Western European (DOS)",
    "mac-roman": "Western European (Mac)",
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STRAY = re.compile("[\udc80-\udcff]")
_PAGES_WITH_OWN_SIGNS = ("cp1252", "cp1253", "cp932", "cp936", "cp949", "cp950", "cp850")
_SIGNS = re.compile(r"\d\s?[±×]\s?\d|(?<![^\s\d/(\[,;])[µμ](?:[A-ZΩ]a?|[gms])(?!\w)|℃")
_DECLARED = re.compile(rb"""<\?xml[^>]{0,80}encoding=["']([\w-]+)""")


def decode(content: bytes, log: Log) -> str:
    encoding = _marked(content)
    if not encoding and not content.isascii():
        log.offer("encoding", "Character set", ENCODINGS)
        encoding = log.choices.encoding or _declared(content)
    try:
        text = content.decode(_known(encoding or "utf-8"))
    except UnicodeError:
        if encoding:
            raise InputError(f"The file is not sound {encoding} text. Save it again as UTF-8.") from None
        text = _legacy(content, log)
    if len(re.findall("[\x00-\x08\x0e-\x19]", text[:4000])) > 2 + len(text[:4000]) // 20:
        raise InputError("The file is neither text nor a workbook.")
    return text


def _marked(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if start[offset::2].count(0) > len(start) / 3:
            return encoding
    return ""


def _declared(content: bytes) -> str:
    match = _DECLARED.match(content)
    return match[1].decode() if match else ""


def _known(encoding: str) -> str:
    """Python also has codecs that are no character sets, such as punycode."""
    try:
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        name = ""
    if not re.match(r"utf-(8|16|32)|cp\d|iso8859|ascii|mac-|koi8|gb|big5|shift_jis|euc", name):
        raise InputError(f"{quoted(encoding)} is not a character set that kcpilot knows.")
    return name


def _legacy(content: bytes, log: Log) -> str:
    text, encoding = content.decode(errors="surrogateescape"), "utf-8"
    stray = len(text) - len(content.decode(errors="ignore"))
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * stray:
        # UTF-8 with a few letters pasted in from an older program.
        text = _STRAY.sub(lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"), text)
    else:
        # Letters tell little about a code page, but a ± between numbers or a µ before a unit does.
        start = content[:50_000]
        signs = {page: len(_SIGNS.findall(start.decode(page, "replace"))) for page in _PAGES_WITH_OWN_SIGNS}
        encoding = max(signs, key=lambda page: signs[page])
        text = content.decode(encoding, "replace")
    if doubtful := re.search(r"[^\x00-\x7f\xa0µμ°±×²³·–]", text):
        around = text[max(doubtful.start() - 12, 0) : doubtful.end() + 12]
        log.warn(
            f"The file does not name its character set, and was read as {ENCODINGS[encoding]}. If {quoted(around)} "
            "looks wrong, choose another (--encoding)."
        )
    return text
