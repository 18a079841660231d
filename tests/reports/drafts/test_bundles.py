"""Bundles and the archive as the site hands them out, with the real documents."""

import io
import json

import jsonschema
import pytest
from django.test import Client
from pypdf import PdfReader

from comparisons.actions.checks import request_check
from comparisons.actions.laboratories import withdraw as withdraw_laboratory
from comparisons.actions.people import invite
from evaluation.hashing import hash_bytes
from kcpilot.cli import main
from reports.actions.reviewing import answer
from reports.actions.writing import add_picture
from reports.bundle import verify_bundle
from reports.models import Stage
from tests.reports.drafts.steps import API, TAB, everyone_votes, lock, lock_draft_b, png, send, unpacked, withdraw

REPLACED, WITHDRAWN, OF_A_LEAVER = "7.1717171", "10.0036363", "1.0082828"
FILE_OF_A = b"point,value,u\n1 V,1.001,0.002\n10 V,10.002,0.002\n# a private note"
FILE_OF_B = f"point,value,u\n1 V,0.998,0.002\n10 V,{WITHDRAWN},0.002\n".encode()


@pytest.fixture
def eventful(cast, use_real_documents):
    """A slip corrected before Draft A, a laboratory that left, and a result withdrawn between A1 and A2."""
    gone = cast.join("gone", "GONE")
    invite(actor=cast.pilot.seat, email="colleague@example.org", laboratory=cast.a.laboratory)
    cast.pilot.report("1.000", "10.000")
    send(cast.a, {"1 V": REPLACED})
    request_check(actor=cast.pilot.seat, laboratory=cast.a.laboratory)
    send(cast.a, {"1 V": "1.001", "10 V": "10.002"}, file=FILE_OF_A)
    send(cast.b, {"1 V": "0.998", "10 V": WITHDRAWN}, file=FILE_OF_B)
    send(gone, {"1 V": OF_A_LEAVER})
    withdraw_laboratory(actor=gone.seat, laboratory=gone.laboratory, reason="No staff.")
    cast.evaluate()
    lock(cast)
    everyone_votes(cast, withdraw(cast.b, "10 V", cause=f"{WITHDRAWN} was read with a loose cable."))
    cast.evaluate()
    use_real_documents()
    return lock(cast)


def test_a_bundle_verifies_against_the_fingerprint_on_the_page_and_withholds_the_rest(cast, eventful, tmp_path):
    bundle = tmp_path / "bundle.zip"
    bundle.write_bytes(cast.a.client.get(f"{TAB}A2/files/bundle.zip").content)
    assert f"--expect {eventful.fingerprint}" in cast.a.client.get(f"{TAB}A2/").text

    assert main(["verify", str(bundle), "--expect", eventful.fingerprint]) == 0
    assert main(["verify", str(bundle), "--expect", cast.comparison.drafts.first().fingerprint]) == 1

    files = unpacked(bundle.read_bytes())
    files["text of the PDF"] = "".join(page.extract_text() for page in PdfReader(io.BytesIO(files["report.pdf"])).pages)
    for name, content in files.items():
        text = "".join((content if isinstance(content, str) else content.decode(errors="replace")).split())
        for secret in (REPLACED, WITHDRAWN, WITHDRAWN[:7], OF_A_LEAVER, "aprivatenote", "checks.requested", "@example"):
            assert secret not in text, (secret, name)
    chain = json.loads(files["audit-chain.json"])
    stored = {entry.number: entry for entry in cast.comparison.audit_entries.all()}
    assert {stored[link["number"]].audience for link in chain if link["content"]} == {"members", "participants"}
    withheld = json.loads(files["manifest.json"])["withheld"]
    assert withheld["original file of LAB-A (1)"] == hash_bytes(FILE_OF_A)
    assert hash_bytes(FILE_OF_B) not in withheld.values()
    assert {"receipt for withdrawn results of LAB-B (1)", "receipt for withdrawn results of GONE (1)"} < set(withheld)


def test_the_archive_verifies_and_holds_everything(cast, eventful):
    archive = cast.pilot.api.get(f"{API}archive.zip").content

    verified = verify_bundle(io.BytesIO(archive), expect=eventful.fingerprint)

    assert all(link.content for link in verified.chain)
    files = unpacked(archive)
    assert FILE_OF_A in files.values()
    assert files["archive/drafts/A1/bundle.zip"] == cast.comparison.drafts.first().read("bundle.zip")
    submissions = b"".join(content for name, content in files.items() if name.endswith("submission.json"))
    assert all(value.encode() in submissions for value in (REPLACED, WITHDRAWN, OF_A_LEAVER))
    assert cast.a.api.get(f"{API}archive.zip").status_code == 404


def test_there_is_an_archive_before_any_draft(cast, evaluation):
    files = unpacked(cast.pilot.client.get(f"{TAB}archive.zip").content)

    assert len(json.loads(files["audit-trail.json"])) == cast.comparison.audit_entries.count()
    assert json.loads(files["evaluations/1/result.json"])["format"] == "kcpilot.evaluation/1"


def test_the_final_files_come_by_the_api_and_the_export_fits_the_public_schema(cast, evaluation, use_real_documents):
    add_picture(actor=cast.pilot.seat, key="standards", content=png().read(), caption="The standard")
    answer(actor=cast.reviewer.seat, draft=lock_draft_b(cast), approves=True)
    use_real_documents()
    final = lock(cast, Stage.FINAL)
    api = cast.reviewer.api

    export = api.get(f"{API}kcdb.json").json()
    jsonschema.validate(export, Client().get("/api/v1/kcdb.schema.json").json())
    assert (export["draft"]["version"], export["draft"]["approved"]) == ("Final", True)
    assert api.get(f"{API}report.pdf")["Content-Type"] == "application/pdf"
    assert api.get(f"{API}kcdb.xlsx").content == final.read("kcdb.xlsx")
    for folder in ("figures/", "tables/"):
        name = next(name for name in final.files if name.startswith(folder))
        assert api.get(API + name).content == final.read(name)
    assert api.get(f"{API}drafts/Final/files/pictures/picture-1.png")["Content-Type"] == "image/png"
    verify_bundle(io.BytesIO(api.get(f"{API}bundle.zip").content), expect=final.fingerprint)
