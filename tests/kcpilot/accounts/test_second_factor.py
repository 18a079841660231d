import re

import pytest
from allauth.mfa.models import Authenticator
from django.test import Client

from tests import totp
from tests.cast import PASSWORD


def after_the_password():
    client = Client()
    client.post("/accounts/login/", {"login": "a@example.org", "password": PASSWORD})
    return client


@pytest.fixture
def secret(cast):
    client = after_the_password()
    assert "Confirm" in client.get("/accounts/2fa/totp/activate/", follow=True).text
    client.post("/accounts/reauthenticate/", {"password": PASSWORD})
    secret = re.search(r'value="([A-Z2-7]{32})"', client.get("/accounts/2fa/totp/activate/").text)[1]
    client.post("/accounts/2fa/totp/activate/", {"code": totp.code(secret)})
    return secret


def test_the_password_alone_no_longer_signs_in(secret):
    client = after_the_password()
    assert client.get("/").status_code == 302
    client.post("/accounts/2fa/authenticate/", {"code": totp.code(secret, steps_ahead=1)})
    assert client.get("/").status_code == 200


def test_a_recovery_code_works_once(secret):
    code = Authenticator.objects.get(type="recovery_codes").wrap().get_unused_codes()[0]
    for status in (200, 302):
        client = after_the_password()
        client.post("/accounts/2fa/authenticate/", {"code": code})
        assert client.get("/").status_code == status


def test_the_secret_is_not_stored_in_clear(secret):
    assert secret not in str(Authenticator.objects.get(type="totp").data)


def test_a_site_can_require_it(secret, cast):
    cast.administrator.client.post("/administration/second-factor/", {"required": "yes"})
    assert cast.b.client.get("/c/test/").url == "/accounts/2fa/totp/activate/"
    assert cast.a.client.get("/c/test/").status_code == 200


def test_a_required_one_cannot_be_turned_off_and_the_page_says_why(secret, cast):
    cast.administrator.client.post("/administration/second-factor/", {"required": "yes"})
    cast.a.client.post("/accounts/reauthenticate/", {"password": PASSWORD})
    assert "This site requires a second factor" in cast.a.client.post("/accounts/2fa/totp/deactivate/").text
    assert Authenticator.objects.filter(type="totp").exists()
