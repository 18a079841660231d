"""Starting a comparison: afresh, from a folder, or from another's set-up."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from comparisons import access, limits
from comparisons.access import Seat
from comparisons.actions.comparisons import create_comparison, doubt_about, edit_details
from comparisons.actions.copying import copy_comparison
from comparisons.actions.importing import import_folder
from comparisons.forms.creating import EditDetails, ImportFolder, NewComparison
from comparisons.models import Comparison
from comparisons.unpacking import unpacked
from comparisons.views.base import SignedInRequest, errors_on, page, posted, seated
from comparisons.views.editing import form_page, path_to
from evaluation.folder import read_files

_MOST_WARNINGS = 10


@login_required
def new(request: SignedInRequest) -> HttpResponse:
    seats = access.seats(request.user)
    usual = next((seat.laboratory for seat in seats if seat.laboratory), "")
    form = NewComparison(**posted(request), initial={"laboratory": usual})
    if form.is_valid():
        with errors_on(form):
            return _open(request, create_comparison(actor=request.user, **form.cleaned_data))
    return render(request, "protocol/new.html", {"form": form, "piloted": [seat for seat in seats if seat.is_pilot]})


@login_required
def from_folder(request: SignedInRequest) -> HttpResponse:
    form = ImportFolder(**posted(request))
    if form.is_valid():
        with errors_on(form, "folder"):
            limits.UPLOADS.spend(request.user)
            folder = read_files(unpacked(form.cleaned_data.pop("folder")))
            comparison = import_folder(actor=request.user, folder=folder, **form.cleaned_data)
            if folder.warnings:
                messages.warning(request, "\n".join(map(str, folder.warnings[:_MOST_WARNINGS])))
            return _open(request, comparison)
    return render(request, "protocol/import.html", {"form": form})


@seated
def copy(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    source = seat.comparison
    initial = {"title": source.title, "kind": source.kind, "area": source.area, "laboratory": seat.laboratory}
    form = NewComparison(**posted(request), initial=initial)
    if form.is_valid():
        with errors_on(form):
            return _open(request, copy_comparison(actor=seat, **form.cleaned_data))
    lead = (
        "The new comparison gets this one's protocol, laboratories, loops and undamaged standards, and its evaluation "
        "plan as it was before any result was seen. People, dates and results are not copied."
    )
    words = {"heading": "Copy the set-up", "lead": lead, "button": "Create the comparison"}
    return page(request, seat, "form_page.html", form=form, back=path_to(seat, "protocol"), **words)


@seated
def details(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    form = EditDetails(seat.comparison, **posted(request))
    if form.is_valid() and {"identifier", "kind"} & set(form.changed_data):
        _warn_of_identifier(request, form.cleaned_data["identifier"], form.cleaned_data["kind"])
    back = path_to(seat, "protocol")
    return form_page(
        request, seat, edit_details, form, heading="Edit the details", button="Save", done="Saved.", back=back
    )


def _open(request: HttpRequest, comparison: Comparison) -> HttpResponse:
    _warn_of_identifier(request, comparison.identifier, comparison.kind)
    return redirect(comparison)


def _warn_of_identifier(request: HttpRequest, identifier: str, kind: str) -> None:
    if doubt := doubt_about(identifier, kind):
        messages.warning(request, doubt)
