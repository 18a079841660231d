"""The pilot's full archive: the newest bundle with nothing withheld, and the rest of the comparison's record."""

import re
from collections.abc import Iterator
from typing import Any

import msgspec
from django.db.models import QuerySet

from comparisons.models import Comparison, Job, Photo, StoredFile, Vote
from comparisons.setting import setting
from reports.bundle import write_bundle
from reports.document.record import read_record
from reports.document.zipping import zipped
from reports.models import Comment, Reply
from reports.models.drafts import BUNDLE

Files = Iterator[tuple[str, bytes]]
LONGEST_NAME = 80


def full_archive(comparison: Comparison) -> bytes:
    """Once a draft is locked, this passes `kcpilot verify` as that draft's bundle does."""
    draft = comparison.drafts.last()
    chain = [entry.link() for entry in comparison.audit_entries.all()]
    parts = (_protocols, _submissions, _evaluations, _drafts)
    rest = {name: content for part in parts for name, content in part(comparison)}
    if draft is None:
        return zipped({"audit-trail.json": _json(chain), **rest})
    stored = StoredFile.objects.in_bulk(draft.files.values())
    files = {name: stored[sha256].read() for name, sha256 in draft.files.items() if name != BUNDLE}
    return write_bundle(read_record(draft.record.read()), files, chain, extra_files=rest)


def _protocols(comparison: Comparison) -> Files:
    yield "setting.json", _json(setting(comparison))
    for protocol in comparison.protocols.order_by("version"):
        folder = f"protocols/{protocol.version}"
        yield f"{folder}/protocol.json", _rows(comparison.protocols.filter(pk=protocol.pk))
        for attachment in protocol.attachments.select_related("file"):
            yield f"{folder}/{attachment.pk}-{_plain(attachment.filename)}", attachment.file.read()
    yield "plans.json", _rows(comparison.plans.order_by("version"), "author__email")
    for photo in Photo.objects.filter(visit__loop__comparison=comparison).select_related("file", "visit__laboratory"):
        yield f"photos/{photo.pk}-{_plain(f'{photo.visit.laboratory}-{photo.filename}')}", photo.file.read()


def _submissions(comparison: Comparison) -> Files:
    for submission in comparison.submissions.select_related("laboratory", "file", "budget_file"):
        laboratory = submission.laboratory
        folder = f"submissions/{laboratory.pk}-{_plain(laboratory.acronym)}/{submission.version}"
        itself = comparison.submissions.filter(pk=submission.pk)
        yield f"{folder}/submission.json", _rows(itself, "laboratory__acronym", "sender__email", "receipt__head")
        if submission.file:
            yield f"{folder}/original-{_plain(submission.filename)}", submission.file.read()
        if submission.budget_file:
            yield f"{folder}/budget-{_plain(submission.budget_filename)}", submission.budget_file.read()
    yield "requests.json", _rows(comparison.change_requests.all(), "laboratory__acronym")
    yield "votes.json", _rows(Vote.objects.filter(request__comparison=comparison), "laboratory__acronym")


def _evaluations(comparison: Comparison) -> Files:
    for evaluation in comparison.evaluations.filter(job__state=Job.State.DONE).iterator(chunk_size=1):
        yield f"evaluations/{evaluation.number}/input.json", evaluation.measurements_json.encode()
        yield f"evaluations/{evaluation.number}/result.json", msgspec.json.encode(evaluation.result)


def _drafts(comparison: Comparison) -> Files:
    for draft in comparison.drafts.all():
        yield f"drafts/{draft.version}/{BUNDLE}", draft.read(BUNDLE)
        comments = Comment.objects.filter(draft=draft)
        yield f"drafts/{draft.version}/comments.json", _rows(comments, "user__email", "laboratory__acronym")
        yield f"drafts/{draft.version}/replies.json", _rows(Reply.objects.filter(draft=draft), "user__email")


def _rows(rows: QuerySet[Any], *related: str) -> bytes:
    """Every column, with those that hold JSON as values rather than as text."""
    columns = [field.attname for field in rows.model._meta.concrete_fields]
    return _json(
        [
            {
                name.removesuffix("_json"): msgspec.Raw(value) if name.endswith("_json") else value
                for name, value in row.items()
            }
            for row in rows.values(*columns, *related)
        ]
    )


def _json(value: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(value))


def _plain(name: str) -> str:
    """A user's name for a file, as one that is safe to unpack anywhere."""
    return re.sub(r"[^\w.-]+", "_", name)[-LONGEST_NAME:].strip(".")
