"""What the pages of a comparison share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header, url_has_allowed_host_and_scheme
from django_htmx.http import HttpResponseClientRefresh

from comparisons import access
from comparisons.access import Seat
from comparisons.models import Job, User
from evaluation.errors import InputError

View = Callable[..., HttpResponseBase]


class SignedInRequest(HttpRequest):
    user: User


def seated(view: View) -> View:
    """Give the view the visitor's seat in the place of the slug. A refusal that it lets pass becomes a message."""

    @login_required
    @wraps(view)
    def with_seat(request: HttpRequest, slug: str, **arguments: Any) -> HttpResponseBase:
        seat = access.seat(request.user, slug)
        try:
            return view(request, seat, **arguments)
        except InputError as error:
            messages.error(request, str(error))
            return redirect(_previous_page(request) or seat.comparison)

    return with_seat


def page(request: HttpRequest, seat: Seat, template: str, **context: Any) -> HttpResponse:
    return render(request, template, {"seat": seat, "comparison": seat.comparison, **context})


def posted(request: HttpRequest) -> dict[str, Any]:
    """A form's `data` and `files`, so that it is bound on POST and blank otherwise."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


@contextmanager
def errors_on(form: BaseForm, field: str | None = None) -> Iterator[None]:
    """Show an action's refusal on the form, which keeps what was typed. A place that names a field goes there."""
    try:
        yield
    except InputError as error:
        for problem in error.problems:
            if problem.place in form.fields:
                form.add_error(problem.place, problem.message)
            else:
                form.add_error(field, str(problem))


def download(content: bytes, filename: str, content_type: str = "application/octet-stream") -> HttpResponse:
    """Always an attachment, so that an uploaded file never runs as one of our pages."""
    printable = "".join(character if character.isprintable() else "_" for character in filename)
    disposition = content_disposition_header(as_attachment=True, filename=printable)
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": str(disposition)})


def progress(request: HttpRequest, job: Job, label: str) -> HttpResponse:
    """Answer the poll of parts/progress.html."""
    if job.is_finished:
        return HttpResponseClientRefresh()
    return render(request, "parts/progress.html", {"job": job, "label": label, "poll": request.path})


def _previous_page(request: HttpRequest) -> str:
    referer = request.headers.get("Referer", "")
    ours = url_has_allowed_host_and_scheme(referer, allowed_hosts={request.get_host()})
    return referer if ours and request.method == "POST" else ""
