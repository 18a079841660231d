"""Turns a file into sheets of text. Its content decides its format, since names often lie."""

import re
from collections.abc import Callable, Sequence
from itertools import islice

from msgspec.structs import replace

from evaluation.errors import InputError
from evaluation.readers.formats.decoding import decode
from evaluation.readers.formats.delimited import read_delimited
from evaluation.readers.limits import MAX_ROWS, check_size
from evaluation.readers.log import Log
from evaluation.readers.sheet import Sheet

_OTHER_FILES = {b"%PDF": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"\x1f\x8b": "compressed"}
_ADVICE = "Send a workbook (.xlsx, .xls, .ods), a CSV file or a calibration certificate in XML."


def load_sheets(content: bytes | str, log: Log, header_score: Callable[[Sequence[str]], int]) -> list[Sheet]:
    """`header_score` counts the cells of a row that are known headers."""
    check_size(len(content))
    if isinstance(content, bytes):
        if content.startswith(b"PK\x03\x04"):
            return [_unpacked(sheet, header_score) for sheet in _read_archive(content)]
        if content.startswith(b"\xd0\xcf\x11\xe0"):
            from evaluation.readers.formats.xls import read_xls

            return [_unpacked(sheet, header_score) for sheet in read_xls(content)]
        for start, kind in _OTHER_FILES.items():
            if content.startswith(start):
                raise InputError(f"The file is {kind}. {_ADVICE}")
        content = decode(content, log)
    return _read_text(content.lstrip("\ufeff"), log, header_score)


def _unpacked(sheet: Sheet, header_score: Callable[[Sequence[str]], int]) -> Sheet:
    """A CSV file that was opened with the wrong separator, and saved, has each line in one cell."""
    lines = {row.number: row.cells[0] for row in sheet.rows}
    in_one_column = lines and all(len(row.cells) == 1 for row in sheet.rows) and 0 < max(lines) <= MAX_ROWS
    if not in_one_column or not any(header_score(re.split("[,;\t]", line)) >= 3 for line in islice(lines.values(), 60)):
        return sheet
    split = read_delimited("\n".join(lines.get(number, "") for number in range(1, max(lines) + 1)), header_score)
    return replace(sheet, rows=split.rows, separator=split.separator)


def _read_archive(content: bytes) -> list[Sheet]:
    from evaluation.readers.formats.archive import Archive
    from evaluation.readers.formats.ods import read_ods
    from evaluation.readers.formats.xlsx import read_xlsx

    archive = Archive(content)
    if "xl/workbook.xml" in archive:
        return read_xlsx(archive)
    if "content.xml" in archive:
        return read_ods(archive)
    raise InputError(f"The file is an archive or a document, not a workbook. {_ADVICE}")


def _read_text(text: str, log: Log, header_score: Callable[[Sequence[str]], int]) -> list[Sheet]:
    start = text[:2000].lstrip()
    if re.match(r"<[?!\w]", start):
        from evaluation.readers.formats.certificate import read_certificate

        return [read_certificate(text.lstrip(), log)]
    if re.match(r'\[\s*[{\[\]]|\{\s*"', start):
        from evaluation.readers.formats.records import read_json

        return read_json(text)
    if re.search(r"^(NICOB version|lablabels) ?=", start, re.MULTILINE) or log.filename.lower().endswith(".ncb"):
        from evaluation.readers.formats.consensus_builder import read_consensus_builder

        return [read_consensus_builder(text)]
    return [_unpacked(read_delimited(text, header_score), header_score)]
