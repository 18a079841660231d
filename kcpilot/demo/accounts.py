"""The demo's accounts, in demo-accounts.json. `serve` never names that file, so it never offers them."""

import secrets
from pathlib import Path
from typing import Literal

import msgspec
from django.conf import settings
from django.utils.text import slugify

from comparisons.access import Seat
from comparisons.actions.people import accept_invitation, invite
from comparisons.actions.tokens import create_token
from comparisons.keys import hash_secret
from comparisons.models import Comparison, Laboratory, Role, Token, User
from kcpilot.site.data import write_private

DOMAIN = "@demo.example.org"
PRACTICE = "practice"
TOKEN_DAYS = 3650


class Account(msgspec.Struct, frozen=True, kw_only=True):
    email: str
    password: str
    token: str
    comparison: str
    lab: str | None
    role: Literal["pilot", "participant", "outsider"]


def create_user(handle: str, name: str) -> User:
    """Without a password yet: `write_accounts` gives it one."""
    user = User(email=f"{handle}{DOMAIN}", name=name)
    user.set_unusable_password()
    user.save()
    return user


def join(pilot: Seat, laboratory: Laboratory) -> Seat:
    user = create_user(f"{slugify(laboratory.acronym)}.{pilot.comparison.slug}", "Demo participant")
    return accept_invitation(actor=user, secret=invite(actor=pilot, email=user.email, laboratory=laboratory))


def write_accounts() -> None:
    """Keep the secrets that the file has; make those that it lacks, as after a restore into another folder."""
    known = {account.email: account for account in read_accounts() if _belongs_to_this_site(account)}
    users = User.objects.filter(email__endswith=DOMAIN).order_by("pk")
    accounts = [known.get(user.email) or _with_new_secrets(user) for user in users]
    write_private(Path(settings.DEMO_ACCOUNTS), msgspec.json.format(msgspec.json.encode(accounts)).decode() + "\n")


def read_accounts() -> list[Account]:
    if not settings.DEMO_ACCOUNTS:
        return []
    try:
        return msgspec.json.decode(Path(settings.DEMO_ACCOUNTS).read_bytes(), type=list[Account])
    except (FileNotFoundError, msgspec.DecodeError):
        return []


def offered_roles() -> list[dict[str, object]]:
    accounts = read_accounts()
    comparisons = Comparison.objects.in_bulk({account.comparison for account in accounts}, field_name="slug")
    return [{"comparison": comparisons.get(account.comparison), "account": account} for account in accounts]


def _belongs_to_this_site(account: Account) -> bool:
    return Token.objects.filter(secret_hash=hash_secret(account.token), user__email=account.email).exists()


def _with_new_secrets(user: User) -> Account:
    password = secrets.token_urlsafe(12)
    user.set_password(password)
    user.save()
    member = user.memberships.first()
    return Account(
        email=user.email,
        password=password,
        token=create_token(actor=user, name="Demo", days=TOKEN_DAYS),
        comparison=member.comparison.slug if member else PRACTICE,
        lab=str(member.laboratory) if member else None,
        role="outsider" if member is None else "pilot" if member.role == Role.PILOT else "participant",
    )
