"""The steps from an evaluation to the Final report, for tests that start further on."""

import io
import zipfile
from decimal import Decimal

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from comparisons.actions.changes import vote, withdraw_results
from comparisons.actions.submissions import submit
from comparisons.results.papers import Original, Papers
from comparisons.results.slots import slot
from evaluation.inputs import ReportedResult
from reports.actions.locking import lock_draft
from reports.actions.reviewing import answer
from reports.document.record import read_record
from reports.models import Stage
from tests.cast import run_jobs

TAB = "/c/test/drafts/"
API = "/api/v1/comparisons/test/"


def lock(cast, stage=Stage.A, **options):
    build = lock_draft(actor=cast.pilot.seat, stage=stage, **options)
    run_jobs()
    build.refresh_from_db()
    cast.comparison.refresh_from_db()
    assert build.draft, build.job.error
    return build.draft


def everyone_approves(cast, draft):
    for person in (cast.pilot, cast.a, cast.b):
        answer(actor=person.seat, draft=draft, approves=True)


def lock_draft_b(cast):
    everyone_approves(cast, cast.comparison.drafts.last() or lock(cast))
    return lock(cast, Stage.B)


def lock_final(cast):
    answer(actor=cast.reviewer.seat, draft=lock_draft_b(cast), approves=True)
    return lock(cast, Stage.FINAL)


def result_of(person, point, value):
    return ReportedResult(
        lab=person.laboratory.acronym, point=point, value=Decimal(value), u=Decimal("0.002"), unit="V"
    )


def send(person, values, *, cause="", file=None):
    results = [result_of(person, point, value) for point, value in values.items()]
    papers = Papers(cause=cause, file=Original("results.csv", file) if file else None)
    return submit(actor=person.seat, laboratory=person.laboratory, results=results, papers=papers)


def withdraw(person, point, *, cause):
    slots = [slot(result_of(person, point, "0"))]
    return withdraw_results(actor=person.seat, laboratory=person.laboratory, cause=cause, slots=slots)


def everyone_votes(cast, request, *, agrees=True):
    for person in (cast.pilot, cast.a, cast.b):
        request.refresh_from_db()
        if request.state == "open" and person.laboratory != request.laboratory:
            vote(actor=person.seat, request=request, laboratory=person.laboratory, agrees=agrees)


def png():
    file = io.BytesIO()
    Image.new("RGB", (40, 30), "teal").save(file, "PNG")
    return SimpleUploadedFile("standard.png", file.getvalue())


def record_of(draft):
    return read_record(draft.record.read())


def unpacked(content):
    """Every file of a ZIP file by its name, and those of the ZIP files in it (Word files and workbooks are such)."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    for name in [name for name in files if name.endswith((".zip", ".docx", ".xlsx"))]:
        if zipfile.is_zipfile(io.BytesIO(files[name])):
            files |= {f"{name}/{inner}": inside for inner, inside in unpacked(files[name]).items()}
    return files
