"""Commenting on a draft, approving it, and recording a reply that came by other means."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from comparisons.access import Seat, require
from comparisons.views.base import errors_on, page, posted, seated
from reports import access
from reports.actions import reviewing
from reports.forms import AnswerForm, CommentForm, RecordedReplyForm
from reports.models import Reply, Stage
from reports.rounds import round_of
from reports.views.drafts import draft_page


@seated
@require_POST
def comment(request: HttpRequest, seat: Seat, version: str) -> HttpResponse:
    draft = access.draft(seat, version)
    form = CommentForm(request.POST)
    if form.is_valid():
        with errors_on(form):
            reviewing.add_comment(actor=seat, draft=draft, text=form.cleaned_data["text"])
            return redirect(f"{draft.get_absolute_url()}#comments")
    return draft_page(request, seat, draft, comment_form=form)


@seated
@require_POST
def answer(request: HttpRequest, seat: Seat, version: str) -> HttpResponse:
    draft = access.draft(seat, version)
    form = AnswerForm(request.POST)
    if form.is_valid():
        approves = form.cleaned_data["outcome"] == Reply.Outcome.APPROVED
        with errors_on(form):
            reply = reviewing.answer(actor=seat, draft=draft, approves=approves, note=form.cleaned_data["note"])
            messages.success(request, f"{reply.name} has {'approved' if approves else 'objected to'} {draft}.")
            return redirect(draft)
    return draft_page(request, seat, draft, answer_form=form)


@seated
def record_reply(request: HttpRequest, seat: Seat, version: str) -> HttpResponse:
    draft = access.draft(seat, version)
    require(access.writes(seat) and draft.stage != Stage.FINAL)
    form = RecordedReplyForm(**posted(request), approval=round_of(draft))
    if form.is_valid():
        given = dict(form.cleaned_data)
        approves = given.pop("outcome") == Reply.Outcome.APPROVED
        with errors_on(form):
            reply = reviewing.record_reply(actor=seat, draft=draft, approves=approves, **given)
            messages.success(request, f"Recorded for {reply.name}: {reply.get_outcome_display().lower()}.")
            return redirect(draft)
    return page(
        request,
        seat,
        "form_page.html",
        heading=f"Record a reply to {draft}",
        lead="They will be told, and the audit trail and the report will say that you recorded it. It stays on record.",
        form=form,
        button="Record it",
        back=draft.get_absolute_url(),
    )
