import re

from django.test import Client
from django.utils import timezone

from comparisons.models import Token


def new_token(person, **fields):
    text = person.client.post("/accounts/tokens/", {"name": "Script", "days": 7, **fields}, follow=True).text
    secret = re.search(r"kcp_[\w-]+", text)[0]
    return secret, Client(headers={"Authorization": f"Bearer {secret}"})


def status(api):
    return api.get("/api/v1/comparisons/").status_code


def test_a_token_is_shown_once_and_stored_as_a_hash(cast):
    secret, api = new_token(cast.a)
    assert status(api) == 200
    assert secret not in cast.a.client.get("/accounts/tokens/").text
    assert secret not in str(list(Token.objects.values()))


def test_only_its_owner_revokes_a_token(cast):
    _, api = new_token(cast.a)
    revoke = f"/accounts/tokens/{Token.objects.get().pk}/revoke/"
    cast.b.client.post(revoke)
    assert status(api) == 200
    cast.a.client.post(revoke)
    assert status(api) == 401


def test_a_token_expires(cast):
    _, api = new_token(cast.a)
    Token.objects.update(expires_at=timezone.now())
    assert status(api) == 401


def test_a_read_only_token_cannot_write(cast):
    cast.everyone_reports()
    _, api = new_token(cast.pilot, read_only="on")
    assert status(api) == 200
    assert api.post("/api/v1/comparisons/test/evaluations/", {}, content_type="application/json").status_code == 403
