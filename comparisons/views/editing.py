"""The page that is one form for one action."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from comparisons.access import Seat
from comparisons.views.base import errors_on, page, posted
from evaluation.hashing import hash_json


def path_to(seat: Seat, name: str, *arguments: object) -> str:
    return reverse(name, args=[seat.comparison.slug, *arguments])


def form_page(
    request: HttpRequest,
    seat: Seat,
    action: Callable[..., object],
    form: forms.Form | None = None,
    *,
    done: str,
    back: str,
    template: str = "form_page.html",
    **context: Any,
) -> HttpResponse:
    """The action is called with the actor and the form's values. Without a form the page only asks to confirm."""
    form = forms.Form(**posted(request)) if form is None else form
    if form.is_valid():
        with errors_on(form):
            action(actor=seat, **form.cleaned_data)
            messages.success(request, done)
            return redirect(back)
    return page(request, seat, template, form=form, back=back, **context)


def warn_of_unused(request: HttpRequest, columns: Sequence[str]) -> None:
    if columns:
        messages.warning(request, f"These columns were not used: {', '.join(columns)}.")


def previewed(request: HttpRequest, form: forms.Form) -> tuple[str, bool]:
    """A mark of what the form holds, and whether the button pressed was the one under the preview of just that."""
    mark = hash_json([str(form[name].data).replace("\r\n", "\n") for name in form.fields])
    return mark, request.POST.get("confirm") == mark
