"""Second factors: their secrets are stored encrypted, and a site can require one."""

import base64
from typing import Any

from allauth.mfa.models import Authenticator
from cryptography.fernet import Fernet
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.crypto import salted_hmac

from comparisons.models import Site, User
from kcpilot.middleware import Handler

ENCRYPTED_FIELDS = ("secret", "seed")
OPEN_WITHOUT = ("/accounts/2fa/", "/accounts/reauthenticate/", "/accounts/logout/", "/api/", "/healthz")


def key() -> str:
    """Derived from the site's key, so that a backup can carry it without the power to sign anything."""
    return base64.urlsafe_b64encode(salted_hmac("kcpilot second factor", "", algorithm="sha256").digest()).decode()


def encrypt(text: str) -> str:
    return Fernet(key()).encrypt(text.encode()).decode()


def decrypt(text: str, *, other_key: str = "") -> str:
    return Fernet(other_key or key()).decrypt(text).decode()


def under_our_key(stored: dict[str, Any], other_key: str) -> dict[str, Any]:
    """Re-encrypt what allauth stored for an authenticator on another site."""
    return stored | {
        name: encrypt(decrypt(stored[name], other_key=other_key)) for name in ENCRYPTED_FIELDS if name in stored
    }


def is_set_up(user: User) -> bool:
    return bool(Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).exists())


def is_required() -> bool:
    return Site.objects.filter(requires_second_factor=True).exists()


def require_where_the_site_does(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path.startswith(OPEN_WITHOUT) or not isinstance(request.user, User):
            return get_response(request)
        if is_required() and not is_set_up(request.user):
            messages.info(request, "This site requires a second factor. Set one up to go on.")
            return redirect("mfa_activate_totp")
        return get_response(request)

    return middleware
