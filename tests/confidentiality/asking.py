"""Asking the site as one of the story's people, and noticing what it stores meanwhile."""

import os
import re
from typing import NamedTuple

from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.db import connection
from django.http import HttpResponse
from django.test import Client

from tests.confidentiality.story import undone

THOROUGH = bool(os.environ.get("KCPILOT_THOROUGH"))

_WRITE = re.compile(r'(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "?(\w+)')
_BOOKKEEPING = {"django_session", "cache", "comparisons_ratelimithit"}
_client = Client(raise_request_exception=False)


class Answer(NamedTuple):
    response: HttpResponse
    tables_written: set[str]


def ask(person, method, path, data=None):
    """With the person's token on the API and their session elsewhere; None is nobody. Nothing stays stored."""
    is_api, written = path.startswith("/api/"), set()
    headers = {"Cookie": ""}
    if person and is_api:
        headers["Authorization"] = f"Bearer {person.token}"
    elif person:
        headers["Cookie"] = f"sessionid={person.client.cookies['sessionid'].value}"

    def note_writes(execute, sql, *arguments):
        if write := _WRITE.match(sql):
            written.add(write[1])
        return execute(sql, *arguments)

    with undone(), connection.execute_wrapper(note_writes):
        if method == "GET":
            response = _client.get(path, headers=headers)
        else:
            as_json = {"content_type": "application/json"} if is_api else {}
            response = _client.post(path, data or {}, headers=headers, **as_json)
    return Answer(response, written - _BOOKKEEPING)


def sign_everyone_in(story):
    """Sessions and tokens must be as old as the story, or the first test's rollback would take them away."""
    for person in story.people.values():
        assert person.client and person.token
    TOTP.activate(story.people["S"].user, generate_totp_secret())
    RecoveryCodes.activate(story.people["S"].user)
    return story


def words_of(response):
    """Without the CSRF token and a form's one-time key, which differ at each request."""
    return re.sub(r'(name="(?:csrfmiddlewaretoken|once|form_key)" value=)"[^"]*"', r"\1", response.text)
