"""Loops, and making their schedules."""

from datetime import timedelta
from functools import partial
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from comparisons import access
from comparisons.access import Seat
from comparisons.actions import loops as actions
from comparisons.circulation import schedule
from comparisons.forms.loops import EditLoop, Generate, NewLoop, PasteVisits
from comparisons.forms.visits import NewVisit
from comparisons.models import Laboratory, Loop, Visit
from comparisons.views.base import errors_on, page, posted, seated
from comparisons.views.editing import form_page, path_to, previewed


@seated
def add(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    return form_page(
        request,
        seat,
        actions.add_loop,
        NewLoop(**posted(request)),
        heading="Add a loop",
        lead="A loop is one route, with its own standards and schedule. You can add one while others are under way.",
        button="Add the loop",
        done="The loop is added. Now give it a schedule.",
        back=path_to(seat, "circulation"),
    )


@seated
def edit(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    loop = _as_pilot(seat, pk)
    return form_page(
        request,
        seat,
        partial(actions.edit_loop, loop=loop),
        EditLoop(loop, **posted(request)),
        template="circulation/removable.html",
        heading=f"Edit {loop.in_words}",
        remove=path_to(seat, "remove-loop", pk),
        button="Save",
        done="Saved.",
        back=path_to(seat, "circulation"),
    )


@seated
def remove(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    loop = _as_pilot(seat, pk)
    return form_page(
        request,
        seat,
        partial(actions.remove_loop, loop=loop),
        heading=f"Remove {loop.in_words}",
        lead="Its planned visits go with it. A loop with standards, results or visits that have taken place stays.",
        button="Remove it",
        done="The loop is removed.",
        back=path_to(seat, "circulation"),
    )


@seated
def generate(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    loop = _as_pilot(seat, pk)
    laboratories = [each for each in seat.comparison.laboratories.all() if each.takes_part]
    pilot = next(each for each in laboratories if each.role == Laboratory.Role.PILOT)
    latest = loop.visits.exclude(arrived_on=None).last()
    start = latest.end + timedelta(days=7) if latest else timezone.localdate()
    initial = {"order": "\n".join(map(str, _suggested(seat, loop, laboratories))), "start": start}
    form = Generate(loop, laboratories, **posted(request), initial=initial)
    visits, preview = [], ""
    if form.is_valid():
        with errors_on(form):
            given = form.cleaned_data
            stops = schedule.route(given["order"], pilot=pilot, shape=given["shape"], petal=given["petal"])
            times = {name: given[name] for name in ("start", "days_to_measure", "days_in_transit")}
            # A loop that is under way goes on from where it is.
            visits = schedule.generate(stops[1:] if latest else stops, **times)
            preview, is_confirmed = previewed(request, form)
            if is_confirmed:
                with transaction.atomic():
                    actions.add_visits(actor=seat, loop=loop, visits=visits, replace=True, based_on=given["based_on"])
                    actions.edit_loop(actor=seat, loop=loop, name=loop.name, shape=given["shape"])
                messages.success(request, "The schedule is saved.")
                return redirect(path_to(seat, "circulation"))
    replaced = loop.visits.filter(arrived_on=None).count()
    return page(
        request,
        seat,
        "circulation/generate.html",
        form=form,
        loop=loop,
        visits=visits,
        preview=preview,
        replaced=replaced,
    )


@seated
def paste_visits(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    loop = _as_pilot(seat, pk)

    def add_pasted(*, actor: Seat, table: list[Visit], based_on: int | None, are_past: bool) -> None:
        actions.add_visits(actor=actor, loop=loop, visits=table, based_on=based_on)

    return form_page(
        request,
        seat,
        add_pasted,
        PasteVisits(loop, **posted(request)),
        heading=f"Paste a schedule for {loop.in_words}",
        lead="The visits are added to those that the loop has.",
        button="Add the visits",
        done="The visits are added.",
        back=path_to(seat, "circulation"),
    )


@seated
def add_visit(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    loop = _as_pilot(seat, pk)

    def add_one(*, actor: Seat, **values: Any) -> None:
        actions.add_visits(actor=actor, loop=loop, visits=[Visit(**values)])

    return form_page(
        request,
        seat,
        add_one,
        NewVisit(seat.comparison.laboratories.exclude(role=Laboratory.Role.LINKED), **posted(request)),
        heading=f"Add a visit to {loop.in_words}",
        lead="It takes its place by its dates. To make room for it, first delay the visit that is to follow it.",
        button="Add the visit",
        done="The visit is added.",
        back=path_to(seat, "circulation"),
    )


def _as_pilot(seat: Seat, pk: int) -> Loop:
    access.require(seat.is_pilot)
    return access.loop(seat, pk)


def _suggested(seat: Seat, loop: Loop, laboratories: list[Laboratory]) -> list[Laboratory]:
    """Those planned in this loop, then those that have no visit anywhere."""
    visits = list(access.visits(seat))
    planned = [visit.laboratory for visit in visits if visit.loop == loop and visit.arrived_on is None]
    visited = {visit.laboratory for visit in visits}
    candidates = planned + [each for each in laboratories if each.measures and each not in visited]
    return [each for each in candidates if each.takes_part and each.role != Laboratory.Role.PILOT]
