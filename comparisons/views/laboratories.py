"""The laboratories of a comparison."""

from collections import defaultdict
from functools import partial

from django.http import HttpRequest, HttpResponse

from comparisons import access, current
from comparisons.access import Seat
from comparisons.actions import laboratories as actions
from comparisons.actions.people import may_end, roles_in
from comparisons.forms.editing import ReasonForm
from comparisons.forms.laboratories import EditLaboratory, NewLaboratory, PasteLaboratories, Withdrawal
from comparisons.models import Laboratory
from comparisons.views.base import page, posted, seated
from comparisons.views.editing import form_page, path_to, warn_of_unused


@seated
def participants(request: HttpRequest, seat: Seat) -> HttpResponse:
    members = list(seat.comparison.members.select_related("user", "laboratory"))
    people, invited = defaultdict(list), defaultdict(list)
    for member in members:
        if member.ended_at is None:
            may_change = seat.is_pilot and len(roles_in(member.laboratory)) > 1
            people[member.laboratory_id].append(
                {"member": member, "may_end": may_end(seat, member), "may_change": may_change}
            )
    for invitation in access.invitations(seat):
        invited[invitation.laboratory_id].append(invitation)
    protocol = current.protocol(seat.comparison)
    acknowledged = set(protocol.acknowledgements.values_list("laboratory", flat=True))
    return page(
        request,
        seat,
        "people/participants.html",
        rows=[
            {
                "laboratory": each,
                "people": people[each.pk],
                "invited": invited[each.pk],
                "acknowledged": each.pk in acknowledged,
            }
            for each in seat.comparison.laboratories.all()
        ],
        reviewers={"people": people[None], "invited": invited[None]},
        former=[member for member in members if member.ended_at],
        protocol=protocol,
        may_edit=seat.is_pilot and not seat.comparison.is_closed,
    )


@seated
def paste(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)

    def add(*, actor: Seat, table: tuple[list[dict[str, str]], list[str]]) -> None:
        actions.list_laboratories(actor=actor, rows=table[0])
        warn_of_unused(request, table[1])

    return form_page(
        request,
        seat,
        add,
        PasteLaboratories(**posted(request)),
        heading="Paste a table of laboratories",
        lead="A laboratory that is listed already takes the details of its row. Nobody is invited yet.",
        button="Add the laboratories",
        done="The laboratories are listed.",
        back=path_to(seat, "participants"),
    )


@seated
def add(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    return form_page(
        request,
        seat,
        actions.add_laboratory,
        NewLaboratory(**posted(request)),
        heading="Add a laboratory",
        lead="A laboratory can join until Draft A is locked.",
        button="Add the laboratory",
        done="The laboratory is listed. Invite its people, and give it a visit under Circulation.",
        back=path_to(seat, "participants"),
    )


@seated
def edit(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    laboratory = _as_pilot(seat, pk)
    return form_page(
        request,
        seat,
        partial(actions.edit_laboratory, laboratory=laboratory),
        EditLaboratory(laboratory, **posted(request)),
        template="people/laboratory.html",
        heading=f"Edit {laboratory}",
        laboratory=laboratory,
        button="Save",
        done="Saved.",
        back=path_to(seat, "participants"),
    )


@seated
def remove(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    laboratory = _as_pilot(seat, pk)
    return form_page(
        request,
        seat,
        partial(actions.remove_laboratory, laboratory=laboratory),
        heading=f"Remove {laboratory}",
        lead="This is for a laboratory that was listed by mistake. One with people or visits withdraws instead.",
        button="Remove it",
        done=f"{laboratory} is removed.",
        back=path_to(seat, "participants"),
    )


@seated
def withdraw(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    laboratory = access.laboratory(seat, pk)
    access.require(seat.is_pilot or seat.speaks_for(laboratory))
    return form_page(
        request,
        seat,
        partial(actions.withdraw, laboratory=laboratory),
        Withdrawal(**posted(request)),
        heading=f"Withdraw {laboratory}",
        lead="Its results stay on record but no longer count, its later visits are dropped, and its people will not "
        "see the drafts. Every member sees that it withdrew. Until Draft A the pilot can let it take part again.",
        button="Withdraw the laboratory",
        done=f"{laboratory} has withdrawn.",
        back=path_to(seat, "participants"),
    )


@seated
def reinstate(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    laboratory = _as_pilot(seat, pk)
    return form_page(
        request,
        seat,
        partial(actions.reinstate, laboratory=laboratory),
        heading=f"Let {laboratory} take part again",
        lead="Any results that it reported count again. Visits that were dropped have to be planned anew.",
        button="Let it take part",
        done=f"{laboratory} takes part again.",
        back=path_to(seat, "participants"),
    )


@seated
def waive_budget(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    laboratory = _as_pilot(seat, pk)
    return form_page(
        request,
        seat,
        partial(actions.waive_budget, laboratory=laboratory),
        ReasonForm(**posted(request), initial={"reason": laboratory.budget_waiver}),
        heading=f"Waive the uncertainty budget of {laboratory}",
        lead="Its results then count as complete without a budget. The report says so, with your reason.",
        button="Waive the budget",
        done=f"{laboratory} needs no uncertainty budget.",
        back=path_to(seat, "participants"),
    )


@seated
def require_budget(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    laboratory = _as_pilot(seat, pk)
    return form_page(
        request,
        seat,
        partial(actions.require_budget, laboratory=laboratory),
        heading=f"Require an uncertainty budget of {laboratory}",
        lead="The waiver ends, and results without a budget are incomplete again.",
        button="Require a budget",
        done=f"{laboratory} needs an uncertainty budget.",
        back=path_to(seat, "participants"),
    )


def _as_pilot(seat: Seat, pk: int) -> Laboratory:
    access.require(seat.is_pilot)
    return access.laboratory(seat, pk)
