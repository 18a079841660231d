"""Every route is asked by every role at every status, and must answer as permissions.py says."""

import pytest
from django.urls import URLResolver, get_resolver, resolve

from tests.confidentiality.asking import ask, sign_everyone_in, words_of
from tests.confidentiality.permissions import ROLES, ROWS
from tests.confidentiality.story import STATUSES, Story, instant_documents, undone

pytestmark = [pytest.mark.django_db, pytest.mark.sweep]

# By the end of a path: what a route needs before it will act. Others answer 404 whatever is sent.
SENT = {
    "/plan/edit/": {"based_on": 1},
    "/plan/link/theirs/": {"based_on": 1},
    "/acknowledge/": {"version": 1},
    "/requests/{request}/": {"agrees": "yes"},
    "/comment/": {"text": "A comment."},
    "/comments/": {"text": "A comment."},
    "/answer/": {"outcome": "approved"},
    "/replies/": {"approves": True},
    "/submissions/": {"results": [{"point": "2 V", "value": "2.001", "u": "0.002"}], "cause": "A slip."},
    "/ours/drafts/": {"waiver": "Budgets are not asked for."},
}
# They know of the object, so they are told why they cannot, and not that there is nothing.
TOLD_WHY = {
    "/c/ours/drafts/{B1}/answer/": "PCAB",
    "/api/v1/comparisons/ours/drafts/{B1}/replies/": "PCAB",
    "/api/v1/comparisons/ours/submissions/": "W",
}
NUMBERED_WITHIN_A_COMPARISON = {"1", "2", "3", "A1", "B1", "Final"}


@pytest.fixture(scope="module")
def theirs(django_db_setup, django_db_blocker):
    """The ids in an approved comparison of other people."""
    with django_db_blocker.unblock(), undone(), instant_documents():
        story = Story("theirs", "draft B")
        ids = dict(story.ids)
        story.approve()
        yield ids | story.ids


@pytest.fixture(scope="module", params=STATUSES)
def ours(request, theirs):
    with undone():
        yield sign_everyone_in(Story("ours", request.param))


def test_every_route_has_a_row(theirs):
    """The story gives each row its objects at some status, so no row goes untried."""
    listed = {resolve(row.path(theirs)).route for row in ROWS}
    assert set(_routes(get_resolver())) - listed == set()


def test_the_table_has_every_method_of_the_api(theirs):
    for row in (row for row in ROWS if row.template.startswith("/api/")):
        view = resolve(row.path(theirs)).func.cls
        assert {method for method in ("GET", "POST", "PUT", "PATCH", "DELETE") if hasattr(view, method.lower())} == set(
            row.groups
        ), row.template


def test_each_role_gets_what_the_table_says_and_no_more(ours):
    faults = [
        f"{role} {method} {row.template}: {fault}"
        for row in ROWS
        if (path := row.path(ours.ids))
        for method in row.groups
        for role in ROLES
        if (fault := _fault(ours, row, role, method, path))
    ]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("ours", ["draft B"], indirect=True)
def test_what_is_refused_with_a_reason_would_have_been_stored_for_another(ours):
    """Otherwise their storing nothing would prove nothing."""
    for row in (row for row in ROWS if row.template in TOLD_WHY):
        person = ours.people[min(row.allowed("POST", ours.status))]
        assert "comparisons_auditentry" in ask(person, "POST", row.path(ours.ids), _sent(row)).tables_written


@pytest.mark.parametrize("ours", ["draft B"], indirect=True)
def test_a_method_that_the_table_does_not_list_changes_nothing(ours):
    for row in ROWS:
        for method in {"GET", "POST"} - row.groups.keys() if row.path(ours.ids) else ():
            (listed,) = row.groups
            person = ours.people.get(next((role for role in ROLES if role in row.allowed(listed, ours.status)), "N"))
            assert not ask(person, method, row.path(ours.ids)).tables_written, row.template


@pytest.mark.parametrize("ours", ["draft B"], indirect=True)
def test_another_comparisons_objects_are_not_found_under_ones_own_address(ours, theirs):
    answers = {
        (role, method, path): ask(ours.people[role], method, path, _sent(row))
        for row in ROWS
        for name in set(row.objects) - NUMBERED_WITHIN_A_COMPARISON
        if "/ours/" in row.template and (path := row.path(ours.ids | {name: theirs[name]}))
        for method in row.groups
        for role in "PA"
    }
    assert len(answers) > 100
    assert [asked for asked, answer in answers.items() if answer.tables_written] == []
    found = [asked for asked, answer in answers.items() if answer.response.status_code != 404]
    # A second click on this button finds no picture either, and is led back without a word.
    assert found == [("P", "POST", f"/c/ours/drafts/pictures/{theirs['picture']}/remove/")]


@pytest.mark.parametrize("ours", ["draft B"], indirect=True)
@pytest.mark.parametrize("folder", ["/c/{}/results/{}/", "/api/v1/comparisons/{}/submissions/{}/"])
def test_what_may_not_be_seen_looks_exactly_like_what_does_not_exist(ours, theirs, folder):
    paths = [("ours", ours.ids["submission"]), ("ours", 10**9), ("theirs", theirs["submission"]), ("none", 1)]
    assert len({words_of(ask(ours.b, "GET", folder.format(*path)).response) for path in paths}) == 1


def _fault(story, row, role, method, path):
    response, written = ask(story.people.get(role), method, path, _sent(row))
    status = response.status_code
    is_sent_to_sign_in = response.get("Location", "").startswith("/accounts/login/?next=")
    is_allowed = role in row.allowed(method, story.status)
    if written and (method == "GET" or not is_allowed):
        return f"wrote to {', '.join(written)}"
    if is_allowed or (method == "POST" and role in TOLD_WHY.get(row.template, "")):
        expected = (200, 302) if method == "GET" else (200, 201, 202, 302, 400, 409)
        return "" if status in expected and not is_sent_to_sign_in else f"refused with {status}"
    if role == "N" and row.groups[method] != "nobody":
        return "" if status == 401 or is_sent_to_sign_in else f"answered {status} without signing in"
    return "" if status == 404 else f"answered {status}"


def _sent(row):
    return next((data for end, data in SENT.items() if row.template.endswith(end)), {})


def _routes(resolver, prefix=""):
    for entry in resolver.url_patterns:
        route = prefix + str(entry.pattern).removeprefix("^")
        yield from _routes(entry, route) if isinstance(entry, URLResolver) else [route]
