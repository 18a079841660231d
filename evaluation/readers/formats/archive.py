"""The ZIP container of .xlsx and .ods, read in pieces."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator

from evaluation.errors import InputError
from evaluation.readers.limits import MAX_ROWS, check_rows, check_unpacked

_CHUNK = 2**20
_MOST_PARTS = 20_000
_FAULTS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, ValueError, RuntimeError, OSError, OverflowError)
_DAMAGED = "The workbook is damaged or protected by a password. Open it and save it again."


class Archive:
    def __init__(self, content: bytes) -> None:
        if content.count(b"PK\x01\x02") > _MOST_PARTS:
            raise InputError(f"The workbook has more than {_MOST_PARTS:,} parts.")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except _FAULTS:
            raise InputError(_DAMAGED) from None
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        # zipfile never unpacks more than the size that a part declares.
        check_unpacked(sum(part.file_size for part in self._zip.infolist()))

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def chunks(self, name: str) -> Iterator[bytes]:
        part = self._parts.get(name.lower())
        if part is None or part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(_DAMAGED)
        try:
            with self._zip.open(part) as file:
                yield from iter(lambda: file.read(_CHUNK), b"")
        except _FAULTS:
            raise InputError(_DAMAGED) from None

    def check_rows(self, names: list[str], *, row_end: bytes, filled: re.Pattern[bytes]) -> None:
        """Refuse too many rows at once; parsing as far as the limit would take many seconds."""
        if sum(self._parts[name.lower()].file_size for name in names if name in self) < 10 * MAX_ROWS:
            return
        rows = 0
        for name in names:
            rest = b""
            for chunk in self.chunks(name):
                *whole, rest = (rest[-_CHUNK:] + chunk).split(row_end)
                rows += len(list(filter(filled.search, whole)))
                check_rows(rows)
