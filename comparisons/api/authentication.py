from django.utils import timezone
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, PermissionDenied
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from comparisons.keys import hash_secret
from comparisons.models import Token, User


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        valid = Token.objects.filter(revoked_at=None, expires_at__gt=timezone.now(), user__is_active=True)
        token = valid.filter(secret_hash=hash_secret(secret.strip())).select_related("user").first()
        if token is None:
            raise AuthenticationFailed("This token is unknown, expired or revoked.")
        if token.read_only and request.method not in SAFE_METHODS:
            raise PermissionDenied("This token can only read.")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"
