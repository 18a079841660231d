"""Who sees which draft, and what never reaches them."""

import pytest

from comparisons.actions.laboratories import withdraw as withdraw_laboratory
from comparisons.models import Notice
from reports.actions.reviewing import add_comment, answer
from tests.reports.drafts.steps import API, TAB, everyone_votes, lock, lock_draft_b, lock_final, send, unpacked

ONLY_IN_A1 = "1.0047311"


def statuses(person, version):
    pages = [f"{TAB}{version}/{rest}" for rest in ("", "changes/", "files/report.pdf", "files/bundle.zip")]
    routes = [f"{API}drafts/{version}/{rest}" for rest in ("", "comments/", "files/report.pdf")]
    answers = [*map(person.client.get, pages), *map(person.api.get, routes)]
    return {response.status_code for response in answers}


def test_draft_a_is_for_the_participants_and_later_ones_for_the_reviewers_too(cast, evaluation):
    gone = cast.join("gone", "GONE")
    withdraw_laboratory(actor=gone.seat, laboratory=gone.laboratory, reason="No staff.")
    lock_final(cast)

    for version in ("A1", "B1", "Final"):
        assert statuses(cast.pilot, version) == statuses(cast.a, version) == {200}
        assert statuses(cast.reviewer, version) == {404 if version == "A1" else 200}
        for person in (gone, cast.outsider, cast.administrator):
            assert statuses(person, version) == {404}
    assert "GONE does not" in gone.client.get(TAB).text
    assert not gone.user.notices.filter(path__startswith=TAB).exists()


def test_a_reviewer_cannot_write_to_a_draft_a(cast, evaluation):
    draft = lock(cast)

    assert cast.reviewer.client.post(f"{TAB}A1/comment/", {"text": "Hello."}).status_code == 404
    assert cast.reviewer.client.post(f"{TAB}A1/answer/", {"outcome": "approved"}).status_code == 404
    assert not draft.comments.exists()


@pytest.mark.parametrize("path", ["text/", "text/abstract/", "text/standards/pictures/", "lock/", "archive.zip"])
def test_the_working_text_the_lock_and_the_archive_are_for_pilots(cast, evaluation, path):
    lock(cast)

    assert cast.pilot.client.get(TAB + path).status_code == 200
    assert cast.a.client.get(TAB + path).status_code == cast.reviewer.client.get(TAB + path).status_code == 404


def test_a_reviewer_finds_no_number_or_comment_that_only_draft_a_held(cast, use_real_documents):
    cast.everyone_reports()
    send(cast.a, {"1 V": ONLY_IN_A1})
    cast.evaluate()
    first = lock(cast)
    add_comment(actor=cast.b.seat, draft=first, text=f"Is {ONLY_IN_A1} a slip?")
    everyone_votes(cast, send(cast.a, {"1 V": "1.0007"}, cause=f"{ONLY_IN_A1} was a slip.").change_request)
    cast.evaluate()
    second = lock(cast)
    answer(actor=cast.a.seat, draft=second, approves=False, note=f"Still thinking of {ONLY_IN_A1}.")
    use_real_documents()
    lock_draft_b(cast)

    reviewer = cast.reviewer
    seen = unpacked(reviewer.api.get(f"{API}bundle.zip").content)
    seen |= {path: reviewer.client.get(path).content for path in ("/", TAB, f"{TAB}B1/", f"{TAB}B1/changes/")}
    seen |= {path: reviewer.api.get(API + path).content for path in ("audit/", "drafts/", "drafts/B1/")}
    seen["notices"] = str(list(Notice.objects.values_list("subject", "body"))).encode()

    assert ONLY_IN_A1.encode() in unpacked(first.read("bundle.zip"))["input.json"]
    assert b"was a slip" in seen["record.json"]
    for secret in (
        ONLY_IN_A1,
        "1.0047",
        "1.004 7",
        "1.004\u202f7",
        "1.004\u20097",
        first.fingerprint,
        "Still thinking",
    ):
        assert [name for name, content in seen.items() if secret.encode() in content] == []
