"""The Drafts tab, and a locked draft with its files."""

from typing import Any

import msgspec
from django.db.models import Exists, OuterRef, Q
from django.http import HttpRequest, HttpResponse
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_safe

from comparisons.access import Seat, change_requests
from comparisons.models import Job
from comparisons.views.base import page, seated
from reports import access, readiness
from reports.document.changes import change_blocks
from reports.document.record import Changes
from reports.document.render.html import render_block
from reports.downloads import DOWNLOADS, as_archive, as_download
from reports.forms import AnswerForm, CommentForm
from reports.models import Draft, PreviewFile
from reports.rounds import round_of, rounds
from reports.views.document import shown_document


@seated
@require_safe
def index(request: HttpRequest, seat: Seat) -> HttpResponse:
    readable = list(access.drafts(seat).select_related("locked_by").defer("files_json", "changes_json").reverse())
    pilots_part = _pilots_part(seat) if access.writes(seat) else {}
    return page(request, seat, "drafts/index.html", rounds=rounds(readable), **pilots_part)


@seated
@require_safe
def one_draft(request: HttpRequest, seat: Seat, version: str) -> HttpResponse:
    return draft_page(request, seat, access.draft(seat, version))


def draft_page(request: HttpRequest, seat: Seat, draft: Draft, **bound_forms: Any) -> HttpResponse:
    approval = round_of(draft)
    versions = list(access.drafts(seat).defer("files_json", "changes_json"))
    is_newest = not seat.comparison.drafts.filter(pk__gt=draft.pk).exists()
    requests = change_requests(seat).filter(created_at__gte=seat.comparison.disclosed_at).defer("earlier_json")
    return page(
        request,
        seat,
        "drafts/draft.html",
        draft=draft,
        later=versions[-1] if versions[-1] != draft else None,
        is_under_review=is_newest and not seat.comparison.is_closed,
        writes=access.writes(seat),
        downloads=DOWNLOADS,
        document=shown_document(request, draft.read("report.html"), files_at=f"{draft.get_absolute_url()}files/"),
        approval=approval,
        own=approval.party_of(seat),
        comments=draft.comments.select_related("user", "laboratory"),
        requests=requests,
        changes=_changes(draft),
        **{"answer_form": AnswerForm(), "comment_form": CommentForm(), **bound_forms},
    )


@seated
@require_safe
def changes(request: HttpRequest, seat: Seat, version: str) -> HttpResponse:
    draft = access.draft(seat, version)
    since = _changes(draft)
    blocks = mark_safe("".join(map(render_block, change_blocks(since) if since else ())))
    return page(request, seat, "drafts/changes.html", draft=draft, changes=since, blocks=blocks)


@seated
@require_safe
def draft_file(request: HttpRequest, seat: Seat, version: str, name: str) -> HttpResponse:
    return as_download(access.draft(seat, version), name)


@seated
@require_safe
def archive(request: HttpRequest, seat: Seat) -> HttpResponse:
    return as_archive(seat)


def _pilots_part(seat: Seat) -> dict[str, Any]:
    builds = access.builds(seat)
    lock = builds.filter(is_preview=False).last()
    is_locking = lock is not None and not lock.job.is_finished
    has_files = Exists(PreviewFile.objects.filter(build=OuterRef("pk")))
    return {
        "writes": True,
        "lock": lock,
        "choices": [] if is_locking else readiness.candidates(seat.comparison),
        "preview": builds.filter(has_files | Q(job__state__in=Job.UNFINISHED), is_preview=True).last(),
    }


def _changes(draft: Draft) -> Changes | None:
    return msgspec.json.decode(draft.changes_json, type=Changes) if draft.changes_json else None
