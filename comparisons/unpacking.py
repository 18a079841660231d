"""The files of an uploaded folder, sent one by one or as a ZIP archive."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath

from evaluation.errors import InputError
from evaluation.typography import quoted

_MOST_FILES = 200
_MOST_BYTES = 50 * 2**20
_FAULTS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, ValueError, RuntimeError, OSError, OverflowError)


def unpacked(uploads: Iterable[tuple[str, bytes]]) -> dict[str, bytes]:
    """By name. Nothing is written to disk."""
    files: dict[str, bytes] = {}
    for filename, content in uploads:
        is_archive = filename.lower().endswith(".zip")
        for name, inner in _members(filename, content) if is_archive else [(filename, content)]:
            if name in files:
                raise InputError(f"There are two files named {quoted(name)}.")
            files[name] = inner
        if sum(map(len, files.values())) > _MOST_BYTES:
            raise InputError("The files are larger than 50 MB together. Send the tables and the plan alone.")
    return files


def _members(filename: str, content: bytes) -> Iterator[tuple[str, bytes]]:
    too_large = InputError(f"{quoted(filename)} holds more than {_MOST_FILES} files or 50 MB.")
    unreadable = InputError(f"{quoted(filename)} is damaged or protected by a password. Pack it again, as a plain ZIP.")
    if content.count(b"PK\x01\x02") > 10 * _MOST_FILES:
        raise too_large
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = [part for part in archive.infolist() if not part.is_dir()]
            if len(parts) > _MOST_FILES or sum(part.file_size for part in parts) > _MOST_BYTES:
                raise too_large
            for part in parts:
                # Only these two methods, read with a size, stop unpacking at the size that a part declares.
                if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise unreadable
                with archive.open(part) as file:
                    yield str(PurePosixPath(part.filename.replace("\\", "/"))), file.read(part.file_size + 1)
    except InputError:
        raise
    except _FAULTS:
        raise unreadable from None
