"""Travelling standards."""

from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from comparisons import access
from comparisons.access import Seat
from comparisons.actions import standards as actions
from comparisons.forms.standards import Damage, EditStandard, NewStandard, PasteStandards
from comparisons.models import Standard
from comparisons.views.base import posted, seated
from comparisons.views.editing import form_page, path_to, warn_of_unused
from evaluation import setting


@seated
def add(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    form = NewStandard(**posted(request))
    form.offer_loops(seat.comparison)
    words = {"heading": "Add a travelling standard", "button": "Add the standard", "done": "The standard is listed."}
    return form_page(request, seat, actions.add_standard, form, back=path_to(seat, "circulation"), **words)


@seated
def paste(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)

    def add_pasted(*, actor: Seat, table: tuple[list[setting.Standard], list[str]]) -> None:
        actions.list_standards(actor=actor, rows=table[0])
        warn_of_unused(request, table[1])

    return form_page(
        request,
        seat,
        add_pasted,
        PasteStandards(**posted(request)),
        heading="Paste a table of standards",
        lead="A standard that is listed already takes the loop and description of its row.",
        button="Add the standards",
        done="The standards are listed.",
        back=path_to(seat, "circulation"),
    )


@seated
def edit(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    standard = _as_pilot(seat, pk)
    form = EditStandard(standard, **posted(request))
    form.offer_loops(seat.comparison)
    return form_page(
        request,
        seat,
        partial(actions.edit_standard, standard=standard),
        form,
        template="circulation/removable.html",
        heading=f"Edit the standard {standard}",
        lead="If a fixed protocol names the standard, a new name makes a new version of the protocol.",
        remove=path_to(seat, "remove-standard", pk),
        button="Save",
        done="Saved.",
        back=path_to(seat, "circulation"),
    )


@seated
def remove(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    standard = _as_pilot(seat, pk)
    return form_page(
        request,
        seat,
        partial(actions.remove_standard, standard=standard),
        heading=f"Remove the standard {standard}",
        lead="This is for a standard that was listed by mistake. For one that broke, record the damage instead.",
        button="Remove it",
        done="The standard is removed.",
        back=path_to(seat, "circulation"),
    )


@seated
def damage(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    standard = _as_pilot(seat, pk)
    return form_page(
        request,
        seat,
        partial(actions.record_damage, standard=standard),
        Damage(standard, **posted(request)),
        template="circulation/damage.html",
        standard=standard,
        heading=f"Damage to the standard {standard}",
        lead="The laboratories of its loop are told.",
        button="Record the damage",
        done="The damage is on record.",
        back=path_to(seat, "circulation"),
    )


@seated
@require_POST
def retract_damage(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    actions.retract_damage(actor=seat, standard=_as_pilot(seat, pk))
    messages.success(request, "The standard is on record as sound, and its results count.")
    return redirect(path_to(seat, "circulation"))


def _as_pilot(seat: Seat, pk: int) -> Standard:
    access.require(seat.is_pilot)
    return access.standard(seat, pk)
