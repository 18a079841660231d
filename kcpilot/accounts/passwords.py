"""A reset shuts out whoever had the account before: Django ends their sessions, and we end their tokens."""

from allauth.account.signals import password_reset
from allauth.mfa.models import Authenticator
from django.db import transaction
from django.dispatch import receiver
from django.utils import timezone

from comparisons.models import User


@transaction.atomic
def reset_password(user: User, password: str, *, remove_second_factor: bool) -> None:
    user.set_password(password)
    user.save()
    revoke_tokens(user=user)
    if remove_second_factor:
        Authenticator.objects.filter(user=user).delete()


@receiver(password_reset)
def revoke_tokens(*, user: User, **_: object) -> None:
    user.tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
