"""The page that an invitation's link leads to."""

from typing import cast

from allauth.account.utils import perform_login
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from comparisons import access
from comparisons.access import Seat
from comparisons.actions import people
from comparisons.forms.people import NewAccount
from comparisons.models import User
from comparisons.views.base import errors_on, posted
from comparisons.views.editing import path_to
from evaluation.errors import InputError


def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    """It makes a new account, or attaches the one that is signed in. It never signs anyone in to an existing one."""
    invited = access.invitation(secret)
    user = request.user if isinstance(request.user, User) else None
    is_member = user is not None and invited.comparison.members.filter(user=user, ended_at=None).exists()
    if not invited.is_open:
        if is_member:
            return redirect(invited.comparison)
        return render(request, "people/invitation_over.html", {"message": people.NO_LONGER_VALID}, status=410)
    form = None
    if user and request.method == "POST":
        try:
            return redirect(_first_page(people.accept_invitation(actor=user, secret=secret)))
        except InputError as error:
            messages.error(request, str(error))
    elif not user and not people.has_account(invited.email):
        form = NewAccount(**posted(request))
        if form.is_valid():
            with errors_on(form):
                name, password = form.cleaned_data["name"], form.cleaned_data["password"]
                seat = people.join_with_new_account(secret=secret, name=name, password=password)
                return cast(
                    HttpResponse, perform_login(request, seat.user, redirect_url=_first_page(seat), signup=True)
                )
    return render(request, "people/invitation.html", {"invitation": invited, "form": form, "is_member": is_member})


def _first_page(seat: Seat) -> str:
    """The protocol, if it awaits this laboratory's acknowledgement."""
    protocol = seat.comparison.protocols.latest()
    is_awaited = (
        seat.comparison.is_circulating and not protocol.acknowledgements.filter(laboratory=seat.laboratory).exists()
    )
    return path_to(seat, "protocol" if seat.takes_part and is_awaited else "comparison")
