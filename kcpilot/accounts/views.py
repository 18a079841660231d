"""Signing in, and a person's own account and tokens."""

from allauth.account.views import LoginView, PasswordResetView
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from comparisons.actions.tokens import create_token, revoke_token
from comparisons.models import User
from comparisons.views.base import SignedInRequest, View, posted
from kcpilot.accounts import second_factor
from kcpilot.accounts.forms import NameForm, TokenForm
from kcpilot.demo.accounts import offered_roles


def sign_in(request: HttpRequest) -> HttpResponseBase:
    if not User.objects.exists():
        return redirect("first-account")
    view: View = LoginView.as_view(extra_context={"demo_roles": offered_roles()})
    return view(request)


def forgot_password(request: HttpRequest) -> HttpResponseBase:
    if not settings.EMAIL_URL:
        return render(request, "accounts/no_mail.html")
    view: View = PasswordResetView.as_view()
    return view(request)


@login_required
def account(request: SignedInRequest) -> HttpResponse:
    form = NameForm(**posted(request), initial={"name": request.user.name})
    if form.is_valid():
        User.objects.filter(pk=request.user.pk).update(name=form.cleaned_data["name"])
        messages.success(request, "Your name is saved.")
        return redirect("account")
    context = {"form": form, "has_second_factor": second_factor.is_set_up(request.user)}
    return render(request, "accounts/account.html", context)


@login_required
def tokens(request: SignedInRequest) -> HttpResponse:
    form = TokenForm(**posted(request))
    if form.is_valid():
        # In a cookie for one redirect: a reload then makes no second token, and the secret never rests in a session.
        response = redirect("tokens")
        secret = create_token(actor=request.user, **form.cleaned_data)
        response.set_signed_cookie(
            "new_token",
            secret,
            max_age=60,
            path=request.path,
            httponly=True,
            samesite="Strict",
            secure=request.is_secure(),
        )
        return response
    context = {
        "form": form,
        "secret": request.get_signed_cookie("new_token", default=None, max_age=60),
        "tokens": request.user.tokens.filter(revoked_at=None).order_by("-pk"),
        "now": timezone.now(),
        "site_url": settings.SITE_URL,
    }
    shown = render(request, "accounts/tokens.html", context)
    shown.delete_cookie("new_token", path=request.path)
    return shown


@login_required
@require_POST
def revoke(request: SignedInRequest, token_id: int) -> HttpResponse:
    revoke_token(actor=request.user, token_id=token_id)
    messages.success(request, "The token no longer works.")
    return redirect("tokens")
