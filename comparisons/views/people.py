"""Inviting people, their roles, and the end of a membership."""

from functools import partial

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from comparisons import access
from comparisons.access import Seat
from comparisons.actions import people as actions
from comparisons.forms.people import ChangeRole, Invite
from comparisons.models import Laboratory
from comparisons.notifying import notices
from comparisons.views.base import errors_on, page, posted, seated
from comparisons.views.editing import form_page, path_to


@seated
def invite(request: HttpRequest, seat: Seat) -> HttpResponse:
    """The links are shown in the answer itself, so that they are stored nowhere."""
    access.require(seat.is_pilot or seat.takes_part)
    listed = [each for each in seat.comparison.laboratories.all() if each.takes_part]
    reached = {each.laboratory_id for each in notices.members(seat.comparison)}
    reached |= {each.laboratory_id for each in access.invitations(seat) if each.is_open}
    offered: list[Laboratory | None] = [*listed, None] if seat.is_pilot else [seat.laboratory]
    form = Invite(offered, unreached=[each for each in listed if each.pk not in reached], **posted(request))
    if form.is_valid():
        with errors_on(form), transaction.atomic():
            by_mail, once = form.cleaned_data.get("by_mail", False), form.cleaned_data["once"]
            links = []
            for laboratory, field in form.rows():
                for email in form.cleaned_data[field.name]:
                    secret = actions.invite(actor=seat, email=email, laboratory=laboratory, by_mail=by_mail, once=once)
                    links.append((email, laboratory, _address(request, reverse("invitation", args=[secret]))))
            return page(
                request, seat, "people/links.html", links=links, by_mail=by_mail, days=actions.INVITATIONS_LAST.days
            )
    return page(request, seat, "people/invite.html", form=form)


@seated
@require_POST
def revoke(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    invitation = get_object_or_404(access.invitations(seat), pk=pk)
    actions.revoke_invitation(actor=seat, invitation=invitation)
    messages.success(request, f"The link for {invitation.email} no longer works.")
    return redirect(path_to(seat, "participants"))


@seated
def change_role(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    access.require(seat.is_pilot)
    member = access.member(seat, pk)
    return form_page(
        request,
        seat,
        partial(actions.change_role, member=member),
        ChangeRole(actions.roles_in(member.laboratory), **posted(request), initial={"role": member.role}),
        heading=f"Change the role of {member.user}",
        lead="A participant reports for the laboratory, and sees no other's results before Draft A.",
        button="Change the role",
        done="The role is changed.",
        back=path_to(seat, "participants"),
    )


@seated
def end_membership(request: HttpRequest, seat: Seat, pk: int) -> HttpResponse:
    member = access.member(seat, pk)
    access.require(actions.may_end(seat, member))
    is_own = member.user == seat.user
    return form_page(
        request,
        seat,
        partial(actions.end_membership, member=member),
        heading="Leave the comparison" if is_own else f"End the membership of {member.user}",
        lead="Access ends at once, by API token too, and invitations that this person made and nobody has accepted "
        "are revoked. All that they did stays on record. Only a new invitation brings them back.",
        button="Leave" if is_own else "End the membership",
        done="The membership has ended.",
        back=reverse("home") if is_own else path_to(seat, "participants"),
    )


def _address(request: HttpRequest, path: str) -> str:
    """A site on one computer may run on any port; one with a public address is known by that."""
    is_local = "//127.0.0.1" in settings.SITE_URL
    return request.build_absolute_uri(path) if is_local else settings.SITE_URL + path
