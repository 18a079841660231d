"""Packs a bundle."""

import re
from collections.abc import Mapping, Sequence

from comparisons.chain import Link
from evaluation.hashing import hash_bytes
from reports.bundle import layout
from reports.document.record import Record
from reports.document.zipping import zipped


def seal(record: Record, files: Mapping[str, bytes]) -> dict[str, str]:
    """What the audit entry that locks a draft holds as `seal`. It ties each file to the chain, past the manifest."""
    return _hashes({**files, **layout.record_files(record)})


def write_bundle(
    record: Record,
    files: Mapping[str, bytes],
    chain: Sequence[Link],
    *,
    withheld: Mapping[str, str] | None = None,
    extra_files: Mapping[str, bytes] | None = None,
) -> bytes:
    """`chain` must disclose the entry that holds the seal. `extra_files` are for the pilot's full archive."""
    contents = {**files, **layout.record_files(record)}
    sealed = _hashes(contents)
    if not any(layout.seal_in(link) == sealed for link in chain):
        raise ValueError("No disclosed entry of the chain holds the seal of these files.")
    contents |= {layout.README: layout.README_TEXT, layout.CHAIN: layout.readable_json(list(chain))}
    for name, content in (extra_files or {}).items():
        contents[_archive_name(name, taken=contents)] = content
    manifest = layout.Manifest(
        format=layout.FORMAT,
        comparison=record.setting.identifier,
        version=record.version,
        fingerprint=record.fingerprint,
        files=_hashes(contents),
        withheld=dict(withheld or {}),
    )
    return zipped({layout.MANIFEST: layout.readable_json(manifest), **dict(sorted(contents.items()))})


def _hashes(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: hash_bytes(files[name]) for name in sorted(files)}


def _archive_name(name: str, *, taken: Mapping[str, bytes]) -> str:
    """Names of uploads come from users: none may lead out of the folder, or be one that Windows cannot unpack."""
    parts = [re.sub(r'[\x00-\x1f\\:*?"<>|]', "_", part).rstrip(". ")[-120:] or "_" for part in name.split("/")]
    while (path := layout.ARCHIVE + "/".join(parts)) in taken:
        parts[-1] = f"_{parts[-1]}"
    return path
