import re

from django.test import Client

from comparisons.models import User
from comparisons.notifying import mail
from kcpilot.accounts.first import first_account_hint
from tests.cast import PASSWORD

FIRST = {"name": "First Person", "email": "First@example.org", "password": "a long enough password"}


def test_an_empty_site_leads_to_the_first_account_and_only_one(db, client):
    assert client.get("/", follow=True).redirect_chain[-1][0] == "/setup/"
    assert "My tasks" in client.post("/setup/", FIRST, follow=True).text
    Client().post("/setup/", FIRST | {"email": "second@example.org"})
    assert list(User.objects.values_list("email", "is_administrator")) == [("first@example.org", True)]


def test_on_a_network_the_first_account_needs_the_printed_link(db, client, settings):
    settings.SITE_URL = "https://kcpilot.example.org"
    assert client.post("/setup/", FIRST).status_code == 403
    assert client.post(first_account_hint().split(".org")[1].strip(), FIRST).status_code == 302


def test_a_short_password_is_refused_and_the_rest_is_kept(db, client):
    text = client.post("/setup/", FIRST | {"password": "short"}).text
    assert "too short" in text
    assert 'value="First Person"' in text


def test_nobody_can_sign_up_or_use_the_demos_one_click(cast, client):
    assert client.get("/accounts/signup/").status_code == 404
    assert client.post("/accounts/demo/", {"email": "a@example.org"}).status_code == 404
    assert "Choose a role" not in client.get("/accounts/login/").text


def test_repeated_wrong_passwords_lock_the_sign_in(cast, client):
    right = {"login": "A@example.org", "password": PASSWORD}
    assert Client().post("/accounts/login/", right).status_code == 302
    for _ in range(5):
        client.post("/accounts/login/", right | {"password": "wrong"})
    assert "Too many failed" in client.post("/accounts/login/", right).text


def test_a_reset_by_mail_sets_the_password_and_ends_sessions_and_tokens(cast, client, settings, mailoutbox):
    settings.EMAIL_URL = "smtp://127.0.0.1"
    assert cast.a.client.get("/").status_code == cast.a.api.get("/api/v1/comparisons/").status_code == 200
    client.post("/accounts/password/reset/", {"email": "a@example.org"})
    mail.send_waiting()
    link = re.search(r"http://127.0.0.1:8000(\S+)", mailoutbox[0].body)[1]
    new = "another long password"
    client.post(client.get(link).url, {"password1": new, "password2": new})
    assert User.objects.get(email="a@example.org").check_password(new)
    assert cast.a.client.get("/").status_code == 302
    assert cast.a.api.get("/api/v1/comparisons/").status_code == 401


def test_without_mail_the_reset_page_says_whom_to_ask(cast, client):
    assert "kcpilot reset-password" in client.get("/accounts/password/reset/").text


def test_a_form_from_elsewhere_is_refused(cast):
    client = Client(enforce_csrf_checks=True)
    client.force_login(cast.a.user)
    assert client.post("/accounts/", {"name": "Forged"}).status_code == 403


def test_pages_carry_a_strict_policy_and_are_not_cached(cast):
    headers = cast.a.client.get("/").headers
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"]
    assert "no-store" in headers["Cache-Control"]
