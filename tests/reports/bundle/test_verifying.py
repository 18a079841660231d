import io
import json
import zipfile
from decimal import Decimal

import pytest
from msgspec.structs import replace

from comparisons.chain import Content, extend
from evaluation.errors import InputError
from evaluation.hashing import hash_bytes
from reports.bundle import verify_bundle, write_bundle
from reports.document.zipping import zipped
from reports.files import build_files
from tests.reports.records import EXAMPLE_NAMES, chain_locking, example, example_files, record_of

SUBMITTED = extend(None, Content(salt="1", at="2027-01-01", actor="A", action="submitted", details={"x": "0.98765"}))


@pytest.fixture(scope="module")
def record():
    return record_of(audit_head=SUBMITTED.head)


@pytest.fixture(scope="module")
def files(record):
    return build_files(record)


def packed(record, files, **options):
    chain = chain_locking(record, files, after=[replace(SUBMITTED, content=None)])
    return write_bundle(record, files, chain, **options)


def unpacked(bundle):
    with zipfile.ZipFile(io.BytesIO(bundle)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_new_manifest(contents):
    manifest = json.loads(contents["manifest.json"])
    manifest["files"] = {name: hash_bytes(content) for name, content in contents.items() if name != "manifest.json"}
    return contents | {"manifest.json": json.dumps(manifest).encode()}


def faults(bundle, **options):
    with pytest.raises(InputError) as refusal:
        verify_bundle(io.BytesIO(bundle), **options)
    return str(refusal.value)


def with_first_degree(record, **changes):
    point = record.result.points[0]
    point = replace(point, doe=(replace(point.doe[0], **changes), *point.doe[1:]))
    return replace(record, result=replace(record.result, points=(point,)))


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_every_example_verifies(name):
    verified = verify_bundle(io.BytesIO(packed(example(name), example_files(name))))
    assert verified.record == example(name)


def test_a_bundle_is_the_same_each_time_and_shows_what_is_withheld_only_as_a_hash(record, files):
    bundle = packed(record, files, withheld={"originals/a.csv": "ab" * 32})
    assert bundle == packed(record, files, withheld={"originals/a.csv": "ab" * 32})
    assert json.loads(unpacked(bundle)["manifest.json"])["withheld"] == {"originals/a.csv": "ab" * 32}
    assert b"0.98765" not in unpacked(bundle)["audit-chain.json"]


def test_an_archive_keeps_uploads_inside_its_folder_and_verifies(record, files):
    uploads = {"../../a.csv": b"1", "x/b:c": b"2", "x/b?c": b"3"}
    bundle = write_bundle(record, files, chain_locking(record, files, after=[SUBMITTED]), extra_files=uploads)
    assert [name for name in unpacked(bundle) if "archive" in name] == [
        "archive/_/_/a.csv",
        "archive/x/_b_c",
        "archive/x/b_c",
    ]
    assert verify_bundle(io.BytesIO(bundle)).archived == 3


def test_any_altered_or_missing_file_fails_with_its_name(record, files):
    contents = unpacked(packed(record, files))
    for name in contents:
        assert faults(zipped(contents | {name: contents[name] + b"x"})).startswith(f"{name}: ")
        assert faults(zipped({each: contents[each] for each in contents if each != name})).startswith(
            f"{name}: is missing"
        )


@pytest.mark.parametrize("remake", [dict, with_new_manifest])
@pytest.mark.parametrize("name", ["x.txt", "archive/x.txt"])
def test_an_extra_file_fails_with_its_name(record, files, remake, name):
    contents = remake(unpacked(packed(record, files)) | {name: b""})
    assert faults(zipped(contents)).startswith(f"{name}: is an extra file")


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("result.json", b'"En": 1.1', b'"En": 0.9'),
        ("input.json", b'"10.5"', b'"10.1"'),
        ("plan.json", b"weighted-mean", b"mean"),
        ("record.json", b"Draft A1", b"Final"),
        ("kcdb.json", b'"approved": false', b'"approved": true'),
        ("report.html", b"1.19", b"0.91"),
        ("audit-chain.json", b"Pilot", b"Other"),
        ("README.txt", b"FINGERPRINT", b"0123456789ab"),
    ],
)
def test_a_change_with_a_remade_manifest_fails(record, files, name, old, new):
    contents = unpacked(packed(record, files))
    assert old in contents[name]
    assert faults(zipped(with_new_manifest(contents | {name: contents[name].replace(old, new)}))).startswith(
        f"{name}: "
    )


@pytest.mark.parametrize("change", [{"d": -0.0501}, {"U": 0.156}, {"En": None}, {"in_reference": False}])
def test_a_changed_result_fails_even_with_everything_else_remade(record, change):
    forged = with_first_degree(record, **change)
    assert f"result.json: points “10 V”, doe “A”, {next(iter(change))} is" in faults(
        packed(forged, build_files(forged))
    )


def test_a_changed_input_fails_even_with_everything_else_remade(record):
    first, *others = record.measurements.results
    measurements = replace(record.measurements, results=(replace(first, value=Decimal("10.01")), *others))
    forged = replace(record, measurements=measurements)
    assert "is computed" in faults(packed(forged, build_files(forged)))


def test_a_changed_export_fails_even_with_the_chain_remade(record, files):
    forged = files | {"kcdb.json": files["kcdb.json"].replace(b"1.19", b"0.91")}
    assert faults(packed(record, forged)).startswith("kcdb.json: does not follow")


def test_the_last_bits_of_another_processor_are_allowed(record):
    other = with_first_degree(record, d=record.result.points[0].doe[0].d + 1e-7)
    assert verify_bundle(io.BytesIO(packed(other, build_files(other)))).fingerprint != record.fingerprint


def test_another_chain_than_the_report_names_fails(record, files):
    assert "not the chain whose head" in faults(write_bundle(record, files, chain_locking(record, files)))


def test_files_that_no_entry_seals_cannot_be_bundled(record, files):
    with pytest.raises(ValueError, match="seal"):
        write_bundle(record, files, [SUBMITTED])


def test_the_expected_fingerprint_or_chain_head_must_match(record, files):
    bundle = packed(record, files)
    head = verify_bundle(io.BytesIO(bundle), expect=record.fingerprint[:12].upper()).sealed_by.head
    assert verify_bundle(io.BytesIO(bundle), expect=head).fingerprint == record.fingerprint
    assert "not the expected" in faults(bundle, expect=SUBMITTED.head)
    for useless in ("", record.fingerprint[:4]):
        assert "is not a fingerprint" in faults(bundle, expect=useless)


def test_a_damaged_zip_file_is_refused(record, files):
    bundle = packed(record, files)
    middle = bundle.index(b"report.docx") + 500
    assert "cut short" in faults(bundle[:-100])
    assert faults(bundle[:middle] + b"\0" * 8 + bundle[middle + 8 :]).startswith("report.docx: is damaged")


def test_another_zip_file_is_said_to_be_no_bundle(files):
    assert "this is not a bundle" in faults(files["report.docx"])
    assert "is of the kind kcpilot.backup/1" in faults(zipped({"manifest.json": b'{"format": "kcpilot.backup/1"}'}))
