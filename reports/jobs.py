"""Making a version's documents on the worker."""

from typing import NamedTuple

from django.db.models import QuerySet

from comparisons.jobs.kinds import JobKind, Progress
from comparisons.models import Job
from reports.actions.locking import store_draft
from reports.document.record import Record
from reports.files import build_files
from reports.models import PreviewFile
from reports.recording import draw_up

RECORD_DONE, FILES_DONE = 0.05, 0.95


class Documents(NamedTuple):
    record: Record
    files: dict[str, bytes]


def make_documents(job: Job, progress: Progress) -> Documents:
    record = draw_up(job.build)
    progress(RECORD_DONE)
    files = build_files(record, progress=lambda done: progress(RECORD_DONE + done * (FILES_DONE - RECORD_DONE)))
    return Documents(record, files)


def _store_draft(job: Job, documents: Documents) -> None:
    store_draft(build=job.build, record=documents.record, files=documents.files)
    _previews(job).delete()


def _store_preview(job: Job, documents: Documents) -> None:
    _previews(job).delete()
    rows = [PreviewFile(build=job.build, name=name, content=content) for name, content in documents.files.items()]
    PreviewFile.objects.bulk_create(rows, batch_size=100)


def _previews(job: Job) -> QuerySet[PreviewFile]:
    return PreviewFile.objects.filter(build__comparison=job.comparison)


JobKind(name="draft", queue="documents", compute=make_documents, store=_store_draft)
JobKind(name="preview", queue="documents", compute=make_documents, store=_store_preview)
