"""A draft's files as the pages and the API hand them out."""

from pathlib import PurePosixPath

from django.http import HttpResponse

from comparisons.access import Seat, require
from comparisons.models import Comparison
from comparisons.views.base import download
from reports import access
from reports.archive import full_archive
from reports.files import content_type
from reports.models import Draft
from reports.models.drafts import BUNDLE

DOWNLOADS = {
    "report.pdf": "PDF",
    "report.docx": "Word",
    "kcdb.xlsx": "KCDB workbook",
    "kcdb.json": "KCDB data file",
    BUNDLE: "Bundle",
}


def as_download(draft: Draft, name: str) -> HttpResponse:
    require(name in draft.files)
    named = filename(draft.comparison, f"{draft.version}-{PurePosixPath(name).name}")
    return download(draft.read(name), named, content_type(name))


def as_archive(seat: Seat) -> HttpResponse:
    require(access.writes(seat))
    return download(full_archive(seat.comparison), filename(seat.comparison, "archive.zip"), "application/zip")


def filename(comparison: Comparison, name: str) -> str:
    return f"{comparison.slug}-{name}"
