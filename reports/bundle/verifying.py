"""Checks a bundle: its files against the manifest and the audit chain, and its result against a new evaluation."""

import hashlib
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import IO, Any, TypeVar, cast

import msgspec
from msgspec.structs import replace

from comparisons.chain import Link, first_fault
from evaluation import evaluate
from evaluation.errors import InputError, Problem
from evaluation.hashing import hash_bytes
from evaluation.plan import plan_data, read_plan
from reports.bundle import layout
from reports.bundle.agreement import differences
from reports.document.record import Record
from reports.document.text import printable
from reports.kcdb import schema
from reports.kcdb.export import export

Value = TypeVar("Value")

SHORTEST_FINGERPRINT = 12
_MOST_UNPACKED = 4 * 2**30
_LARGEST_JSON = 500 * 2**20
_MOST_DIFFERENCES = 10
_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError)


class Verified(msgspec.Struct, frozen=True, kw_only=True):
    record: Record
    fingerprint: str
    files: int
    archived: int
    """How many of them are in the pilot's archive, for which only the manifest vouches."""
    chain: tuple[Link, ...]
    sealed_by: Link
    """The entry that locked the draft. Its head covers every document."""


def verify_bundle(
    source: Path | IO[bytes], *, expect: str | None = None, progress: Callable[[float], None] | None = None
) -> Verified:
    """Raises InputError with the faults of the first step that finds any, each under its file's name."""
    try:
        archive = zipfile.ZipFile(source)
    except _DAMAGED:
        raise InputError("This is not a bundle: it is not a ZIP file, or it has been cut short.") from None
    with archive:
        hashes = _hashes(archive)
        manifest = _manifest(archive)
        del hashes[layout.MANIFEST]
        _refuse(_against(manifest.files, hashes, authority="the manifest"))
        chain = _read(archive, layout.CHAIN, tuple[Link, ...])
        parts = {name: _read(archive, name, object) for name in (layout.RECORD, layout.INPUT, layout.RESULT)}
        record = _record(parts)
        sealed_by = _check_chain(chain, record, hashes)
        _refuse(_check_unsealed(chain, hashes))
        fingerprint = record.fingerprint
        _refuse(_check_names(manifest, record, fingerprint))
        _refuse(_check_expected(expect, fingerprint, chain[sealed_by.number - 1 :]))
        _refuse(_check_result(record, _read(archive, layout.PLAN, dict[str, Any]), progress))
        _refuse(_check_export(record, _read(archive, layout.KCDB, schema.Export)))
    archived = sum(name.startswith(layout.ARCHIVE) for name in hashes)
    return Verified(
        record=record, fingerprint=fingerprint, files=len(hashes), archived=archived, chain=chain, sealed_by=sealed_by
    )


def _refuse(problems: Iterable[Problem]) -> None:
    """Names come from the bundle, so they are kept from sending control codes to a terminal."""
    if found := [Problem(printable(each.message), printable(each.place)) for each in problems]:
        raise InputError(*found)


def _hashes(archive: zipfile.ZipFile) -> dict[str, str]:
    entries = [entry for entry in archive.infolist() if entry.file_size or not entry.is_dir()]
    if sum(entry.file_size for entry in entries) > _MOST_UNPACKED:
        raise InputError("This is not a bundle: it would unpack to more than 4 GB.")
    counts = Counter(entry.filename for entry in entries)
    problems = [Problem("is in the bundle more than once", name) for name, count in counts.items() if count > 1]
    hashes = {}
    for entry in entries:
        try:
            with archive.open(entry) as file:
                hashes[entry.filename] = hashlib.file_digest(cast(zipfile.ZipExtFile, file), "sha256").hexdigest()
        except (*_DAMAGED, OSError):
            problems.append(Problem("is damaged and cannot be unpacked", entry.filename))
    _refuse(problems)
    return hashes


def _read(archive: zipfile.ZipFile, name: str, kind: type[Value]) -> Value:
    if name not in archive.namelist():
        raise InputError(Problem("is missing", name))
    if archive.getinfo(name).file_size > _LARGEST_JSON:
        raise InputError(Problem("is larger than 500 MB", name))
    try:
        return msgspec.json.decode(archive.read(name), type=kind)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(Problem(f"cannot be read: {printable(str(error))}", name)) from None


def _manifest(archive: zipfile.ZipFile) -> layout.Manifest:
    if layout.MANIFEST not in archive.namelist():
        raise InputError(Problem("is missing, so this is not a bundle as kcpilot packed it", layout.MANIFEST))
    kind = _read(archive, layout.MANIFEST, dict[str, object]).get("format")
    if isinstance(kind, str) and kind != layout.FORMAT:
        _refuse([Problem(f"is of the kind {kind}, and this kcpilot verifies {layout.FORMAT}", layout.MANIFEST)])
    return _read(archive, layout.MANIFEST, layout.Manifest)


def _record(parts: Mapping[str, object]) -> Record:
    try:
        return layout.join_record(parts)
    except msgspec.ValidationError as error:
        text = printable(str(error))
        name = layout.INPUT if "$.measurements" in text else layout.RESULT if "$.result" in text else layout.RECORD
        raise InputError(Problem(f"cannot be read: {text}", name)) from None


def _against(listed: Mapping[str, object], found: Mapping[str, str], *, authority: str) -> Iterator[Problem]:
    for name in sorted({*listed, *found}):
        if name not in found:
            yield Problem(f"is missing, though {authority} lists it", name)
        elif name not in listed:
            yield Problem(f"is an extra file that {authority} does not list", name)
        elif found[name] != listed[name]:
            yield Problem(f"has been altered: its hash is not the one in {authority}", name)


def _check_chain(chain: tuple[Link, ...], record: Record, hashes: Mapping[str, str]) -> Link:
    try:
        fault = first_fault(chain)
    except ValueError:
        fault = "An entry holds a number that no entry can."
    if fault:
        raise InputError(Problem(fault, layout.CHAIN))
    sealed = {
        name: digest
        for name, digest in hashes.items()
        if name not in (layout.README, layout.CHAIN) and not name.startswith(layout.ARCHIVE)
    }
    # The chain may disclose the locking of other versions too; this one's is the nearest match.
    faults = {
        link.number: list(_against(layout.seal_in(link), sealed, authority=f"audit entry {link.number}"))
        for link in chain
        if layout.seal_in(link)
    }
    if not faults:
        raise InputError(Problem("has no entry that locks these files", layout.CHAIN))
    number = min(faults, key=lambda number: len(faults[number]))
    _refuse(faults[number])
    if record.audit_head and record.audit_head not in (link.head for link in chain[: number - 1]):
        raise InputError(Problem("is not the chain whose head the report gives", layout.CHAIN))
    return chain[number - 1]


def _check_unsealed(chain: tuple[Link, ...], hashes: Mapping[str, str]) -> Iterator[Problem]:
    if hashes.get(layout.README) != hash_bytes(layout.README_TEXT):
        yield Problem("is not the one that kcpilot writes", layout.README)
    if any(link.content is None for link in chain):
        for name in hashes:
            if name.startswith(layout.ARCHIVE):
                yield Problem("is an extra file: only the pilot's full archive has that folder", name)


def _check_names(manifest: layout.Manifest, record: Record, fingerprint: str) -> Iterator[Problem]:
    if manifest.fingerprint != fingerprint:
        yield Problem(f"with {layout.INPUT}, it does not have the fingerprint in the manifest", layout.RESULT)
    if (manifest.comparison, manifest.version) != (record.setting.identifier, record.version):
        yield Problem(f"names another comparison or version than {layout.RECORD}", layout.MANIFEST)


def _check_expected(expect: str | None, fingerprint: str, since_locking: Iterable[Link]) -> Iterator[Problem]:
    if expect is None:
        return
    digits = "".join(expect.split()).lower()
    if not re.fullmatch(f"[0-9a-f]{{{SHORTEST_FINGERPRINT},64}}", digits):
        yield Problem(f"“{expect}” is not a fingerprint: give at least {SHORTEST_FINGERPRINT} of its first characters")
    elif not any(each.startswith(digits) for each in (fingerprint, *(link.head for link in since_locking))):
        yield Problem(f"its fingerprint is {fingerprint}, not the expected {digits}", layout.RESULT)


def _check_result(record: Record, plan: dict[str, Any], progress: Callable[[float], None] | None) -> Iterator[Problem]:
    if plan != plan_data(record.result.plan):
        yield Problem(f"is not the plan in {layout.RESULT}", layout.PLAN)
        return
    try:
        computed = evaluate(record.measurements, read_plan(plan), progress=progress)
    except InputError as error:
        yield from (Problem(f"cannot be evaluated: {problem}", layout.INPUT) for problem in error.problems)
        return
    found = list(islice(differences(record.result, computed), _MOST_DIFFERENCES))
    yield from (Problem(difference, layout.RESULT) for difference in found)
    if found and computed.software != record.result.software:
        versions = ", ".join(f"{name} {version}" for name, version in record.result.software.items())
        yield Problem(f"was computed with other software than is installed here: {versions}", layout.RESULT)


def _check_export(record: Record, stored: schema.Export) -> Iterator[Problem]:
    if _without_wording(stored) != _without_wording(export(record)):
        yield Problem(f"does not follow from {layout.RESULT} and {layout.RECORD}", layout.KCDB)


def _without_wording(data: schema.Export) -> schema.Export:
    """A later version may word these differently. The seal has shown that they are as they were locked."""
    silent = schema.Statements(reference="", equivalence="", linking="")
    measurands = tuple(
        replace(each, statements=silent, graph=None, results=tuple(replace(one, date="") for one in each.results))
        for each in data.measurands
    )
    return replace(data, warnings=(), draft=replace(data.draft, marking=""), measurands=measurands)
