"""Previewing the next version, and locking it."""

from pathlib import PurePosixPath

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from comparisons.access import Seat, evaluations, require
from comparisons.models import Evaluation, Job
from comparisons.notifying import notices
from comparisons.views.base import download, errors_on, page, posted, progress, seated
from reports import access, readiness
from reports.actions import locking
from reports.downloads import filename
from reports.files import content_type
from reports.forms import LockForm, VersionChoice
from reports.models import Build, Stage
from reports.views.document import shown_document


@seated
def lock(request: HttpRequest, seat: Seat) -> HttpResponse:
    comparison = seat.comparison
    under_way = access.builds(seat).filter(is_preview=False, job__state__in=Job.UNFINISHED).first()
    if under_way and request.method != "POST":
        return redirect("build", comparison.slug, under_way.pk)
    stage, chosen = _asked_for(request, seat)
    candidate = readiness.candidate(comparison, stage, chosen)
    evaluation = candidate.evaluation
    if evaluation is None or (candidate.obstacle and request.method != "POST"):
        return page(request, seat, "drafts/cannot_lock.html", candidate=candidate)
    incomplete = readiness.incomplete(comparison)
    previous = access.builds(seat).last()
    form = LockForm(
        **posted(request),
        stage=stage,
        needs_waiver=bool(incomplete),
        has_methods=evaluation.method_comparisons.filter(job__state=Job.State.DONE).exists(),
        initial={
            "reply_by": timezone.localdate() + locking.TIME_TO_REPLY,
            "with_methods": previous is not None and previous.with_methods,
            "version": candidate.version,
        },
    )
    if form.is_valid():
        with errors_on(form):
            build = locking.lock_draft(actor=seat, evaluation=evaluation, stage=stage, **form.cleaned_data)
            return redirect("build", comparison.slug, build.pk)
    return page(
        request,
        seat,
        "drafts/lock.html",
        candidate=candidate,
        form=form,
        incomplete=incomplete,
        gaps=readiness.gaps(comparison),
        laboratories=[laboratory for laboratory in comparison.laboratories.all() if laboratory.takes_part],
        reviewers=notices.reviewers(comparison),
        newest=comparison.drafts.last(),
        has_text=access.sections(seat).exclude(text="").exists(),
    )


@seated
@require_POST
def preview(request: HttpRequest, seat: Seat) -> HttpResponse:
    require(access.writes(seat))
    stage, evaluation = _asked_for(request, seat)
    if "stage" not in request.GET:
        stage = next((each.stage for each in readiness.candidates(seat.comparison) if not each.obstacle), stage)
    with_methods = "with_methods" in request.POST
    build = locking.preview_draft(actor=seat, evaluation=evaluation, stage=stage, with_methods=with_methods)
    return redirect("build", seat.comparison.slug, build.pk)


@seated
@require_safe
def one_build(request: HttpRequest, seat: Seat, id: int) -> HttpResponse:
    """Progress, and then what came of it: the draft, the preview, or why there is neither."""
    build = _build(seat, id)
    if build.draft:
        return redirect(build.draft)
    fragment = build.files.filter(name="report.html").first()
    files_at = f"{request.path}files/"
    return page(
        request,
        seat,
        "drafts/build.html",
        build=build,
        document=shown_document(request, bytes(fragment.content), files_at=files_at) if fragment else None,
    )


@seated
@require_safe
def build_progress(request: HttpRequest, seat: Seat, id: int) -> HttpResponse:
    build = _build(seat, id)
    return progress(request, build.job, str(build))


@seated
@require_POST
def cancel(request: HttpRequest, seat: Seat, id: int) -> HttpResponse:
    build = _build(seat, id)
    if not locking.cancel_build(actor=seat, build=build) and build.job.state != Job.State.CANCELLED:
        messages.warning(request, "It was too late to cancel: the work had already ended.")
    return redirect("build", seat.comparison.slug, build.pk)


@seated
@require_safe
def preview_file(request: HttpRequest, seat: Seat, id: int, name: str) -> HttpResponse:
    require(name.isprintable())
    file = get_object_or_404(_build(seat, id).files, name=name)
    named = filename(seat.comparison, f"preview-{PurePosixPath(name).name}")
    return download(bytes(file.content), named, content_type(name))


def _build(seat: Seat, id: int) -> Build:
    return get_object_or_404(access.builds(seat), pk=id)


def _asked_for(request: HttpRequest, seat: Seat) -> tuple[Stage, Evaluation | None]:
    """A form names its evaluation in its address, so that the one locked is the one that the pilot was shown."""
    choice = VersionChoice(request.GET)
    require(choice.is_valid())
    stage, number = Stage(choice.cleaned_data["stage"] or Stage.A), choice.cleaned_data["evaluation"]
    return stage, get_object_or_404(evaluations(seat), number=number) if number else None
