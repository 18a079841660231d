"""The backup file: manifest.json, a table a member as JSON lines, and each stored file under its hash."""

import hashlib
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

import msgspec

from evaluation.errors import InputError, Problem
from evaluation.hashing import hash_bytes

_KIND = "kcpilot.backup/"
FORMAT = f"{_KIND}1"
MANIFEST = "manifest.json"
# Sessions and the cache are left behind; Django makes content types and permissions itself.
APPS = ("comparisons", "reports", "account", "mfa")
_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, ValueError)


class Manifest(msgspec.Struct, frozen=True, kw_only=True):
    format: str
    made_at: datetime
    migrations: list[tuple[str, str]]
    """The tables are as these left them. A restore loads them in that shape and migrates on."""
    second_factor_key: str
    members: dict[str, str]
    """Each one's SHA-256."""


@dataclass(frozen=True)
class Backup:
    archive: zipfile.ZipFile
    manifest: Manifest

    def rows(self, table: str) -> Iterator[dict[str, Any]]:
        with self.archive.open(table_member(table)) as lines:
            yield from map(msgspec.json.decode, lines)

    def file(self, sha256: str) -> bytes:
        return self.archive.read(file_member(sha256))


def table_member(table: str) -> str:
    return f"tables/{table}.jsonl"


def file_member(sha256: str) -> str:
    return f"files/{sha256}"


def write_member(archive: zipfile.ZipFile, name: str, chunks: Iterable[bytes]) -> str:
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for chunk in chunks:
            member.write(chunk)
            digest.update(chunk)
    return digest.hexdigest()


def write_manifest(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    content = msgspec.json.encode(manifest)
    archive.writestr(MANIFEST, content)
    archive.comment = hash_bytes(content).encode()


def is_backup(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return str(msgspec.json.decode(archive.read(MANIFEST), type=dict[str, Any])["format"]).startswith(_KIND)
    except _DAMAGED:
        return False


@contextmanager
def open_checked(path: Path) -> Iterator[Backup]:
    """Read every byte against its hash before anything is touched."""
    with path.open("rb") as file:
        try:
            archive = zipfile.ZipFile(file)
            manifest = _checked_manifest(archive)
        except InputError as error:
            raise InputError(Problem(str(error), str(path))) from error
        except _DAMAGED as error:
            raise InputError(Problem("This is damaged, or is not a backup of kcpilot.", str(path))) from error
        yield Backup(archive, manifest)


def _checked_manifest(archive: zipfile.ZipFile) -> Manifest:
    content = archive.read(MANIFEST)
    found = msgspec.json.decode(content, type=dict[str, Any])["format"]
    if found != FORMAT:
        raise InputError(f"This is a file of the kind {found}, and this kcpilot restores {FORMAT}.")
    if archive.comment.decode() != hash_bytes(content):
        raise InputError(f"The backup is damaged: {MANIFEST} has been altered.")
    manifest = msgspec.json.decode(content, type=Manifest)
    for name in sorted({*archive.namelist()} ^ {MANIFEST, *manifest.members}):
        raise InputError(f"The backup is damaged: {name} is {'missing' if name in manifest.members else 'extra'}.")
    for name, expected in manifest.members.items():
        with archive.open(name) as member:
            if hashlib.file_digest(member, "sha256").hexdigest() != expected:  # type: ignore[call-overload]
                raise InputError(f"The backup is damaged: {name} has been altered.")
    return manifest
