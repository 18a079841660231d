"""The first account of an empty site, which becomes its administrator."""

from urllib.parse import urlsplit

from allauth.account.utils import perform_login
from django.conf import settings
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from comparisons.models import Site, User
from comparisons.views.base import posted
from kcpilot.accounts.forms import FirstAccountForm


def first_account_hint() -> str:
    if User.objects.exists():
        return ""
    query = f"?code={_code()}" if _needs_code() else ""
    return f"Create the first account at {settings.SITE_URL}{reverse('first-account')}{query}\n"


def first_account(request: HttpRequest) -> HttpResponse:
    if User.objects.exists():
        return redirect("account_login")
    if _needs_code() and not constant_time_compare(request.GET.get("code", ""), _code()):
        return render(request, "accounts/first.html", status=403)
    form = FirstAccountForm(**posted(request))
    if not form.is_valid():
        return render(request, "accounts/first.html", {"form": form})
    with transaction.atomic():
        Site.objects.select_for_update().get(pk=Site.current().pk)
        if User.objects.exists():
            return redirect("account_login")
        user = User(email=form.cleaned_data["email"].lower(), name=form.cleaned_data["name"], is_administrator=True)
        user.set_password(form.cleaned_data["password"])
        user.save()
    response: HttpResponse = perform_login(request, user)
    return response


def _needs_code() -> bool:
    """On a network, the first visitor need not be the one who installed the site."""
    return urlsplit(settings.SITE_URL).hostname not in ("127.0.0.1", "localhost", "::1")


def _code() -> str:
    return salted_hmac("kcpilot first account", "", algorithm="sha256").hexdigest()[:32]
