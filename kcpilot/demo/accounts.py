"""The demo's accounts, in demo-accounts.json. `serve` never names that file, so it never offers them."""

import secrets
from collections.abc import Iterable
from pathlib import Path
from typing import Literal, NamedTuple

import msgspec
from django.conf import settings

from comparisons.actions.tokens import create_token
from comparisons.keys import hash_secret
from comparisons.models import Comparison, Token, User
from kcpilot.site.data import write_private

TOKEN_DAYS = 3650

DemoRole = Literal["pilot", "participant", "outsider"]


class Part(NamedTuple):
    """Who someone is in the demo."""

    email: str
    comparison: str
    lab: str | None
    role: DemoRole


class Account(msgspec.Struct, frozen=True, kw_only=True):
    email: str
    password: str
    token: str
    comparison: str
    lab: str | None
    role: DemoRole


def create_user(email: str, name: str) -> User:
    user = User(email=email, name=name)
    user.set_unusable_password()
    user.save()
    return user


def write_accounts(parts: Iterable[Part]) -> None:
    """Keep the secrets that the file has; make those that it lacks, as after a restore into another folder."""
    known = {account.email: account for account in read_accounts() if _belongs_to_this_site(account)}
    accounts = [known.get(part.email) or _with_new_secrets(part) for part in parts]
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


def _with_new_secrets(part: Part) -> Account:
    user = User.objects.get(email=part.email)
    password = secrets.token_urlsafe(12)
    user.set_password(password)
    user.save()
    return Account(**part._asdict(), password=password, token=create_token(actor=user, name="Demo", days=TOKEN_DAYS))
