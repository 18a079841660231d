"""Files that people attach to a protocol or a visit."""

from typing import NamedTuple

from comparisons import limits
from comparisons.access import Seat
from comparisons.models import StoredFile
from evaluation.errors import InputError, Problem
from evaluation.readers.limits import MAX_BYTES
from evaluation.typography import clean, quoted


class Upload(NamedTuple):
    filename: str
    content: bytes


def keep(seat: Seat, upload: Upload, *, place: str) -> tuple[str, str]:
    """Store the file, and return its name and hash."""
    if not upload.content:
        raise InputError(Problem(f"{quoted(upload.filename)} is empty.", place))
    if len(upload.content) > MAX_BYTES:
        raise InputError(Problem(f"{quoted(upload.filename)} is larger than 20 MB.", place))
    limits.UPLOADS.spend(seat.user)
    return clean(upload.filename)[-255:] or "file", StoredFile.keep(upload.content)
