"""Packs a bundle."""

import re
from collections.abc import Mapping, Sequence

from comparisons.chain import Link
from evaluation.hashing import hash_bytes
from reports.bundle import layout
from reports.document.record import Record
from reports.document.zipping import zipped

_README = b"""This bundle holds one version of a comparison's report and all that it was computed from.

report.pdf, report.docx   The report; report.html is its text as the site shows it
kcdb.json, kcdb.xlsx      The figures for the KCDB
figures/, tables/         Every figure and table of the report
input.json, plan.json     The reported results, and the choices made in evaluating them
result.json               The unrounded result, with the seed and the software versions
record.json               Participants, prose and history
audit-chain.json          The audit trail; entries that are not for you appear as hashes
manifest.json             The SHA-256 of each file, and of files that are withheld

To check it and recompute the result, with the fingerprint from the foot of any page of your copy of the report:

    kcpilot verify bundle.zip --expect FINGERPRINT
"""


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
    contents |= {layout.README: _README, layout.CHAIN: layout.readable_json(list(chain))}
    for name, content in (extra_files or {}).items():
        contents[_archive_name(name, taken=contents)] = content
    manifest = layout.Manifest(
        format="kcpilot.bundle/1",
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
