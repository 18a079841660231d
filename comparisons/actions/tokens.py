"""API tokens. They belong to a person and to no comparison, so they enter no audit chain."""

from datetime import timedelta

from django.utils import timezone

from comparisons.keys import hash_secret, new_secret
from comparisons.models import User


def create_token(*, actor: User, name: str, days: int, read_only: bool = False) -> str:
    """Return the secret, which cannot be had again."""
    secret = f"kcp_{new_secret()}"
    actor.tokens.create(
        name=name,
        secret_hash=hash_secret(secret),
        read_only=read_only,
        expires_at=timezone.now() + timedelta(days=days),
    )
    return secret


def revoke_token(*, actor: User, token_id: int) -> None:
    actor.tokens.filter(pk=token_id, revoked_at=None).update(revoked_at=timezone.now())
