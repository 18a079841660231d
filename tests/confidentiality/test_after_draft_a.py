"""Draft A is for the participants alone, and a result that was withdrawn is in no later draft."""

import pytest

from tests.confidentiality.asking import sign_everyone_in
from tests.confidentiality.searching import crawl, places_of, texts_of, unpacked
from tests.confidentiality.story import (
    OF_THE_WITHDRAWN,
    VALUE,
    WITHDRAWN_EARLY,
    WORDS,
    WORDS_OF_DRAFT_A,
    Story,
    U,
    undone,
)

pytestmark = [pytest.mark.django_db, pytest.mark.sweep]

IN_NO_DRAFT = [WITHDRAWN_EARLY, OF_THE_WITHDRAWN, WORDS["file name"], WORDS["file content"]]
IN_DRAFT_A1 = [VALUE, U, WORDS["budget component"]]
OF_DRAFT_A = [*IN_DRAFT_A1, *WORDS_OF_DRAFT_A.values()]


@pytest.fixture(scope="module")
def story(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), undone():
        story = sign_everyone_in(Story("ours", "draft A", previews=False))
        story.during_draft_a = {role: texts_of(crawl(story, story.people[role])) for role in "RW"}
        story.lock_draft_b()
        story.approve()
        yield story


@pytest.mark.parametrize("role", "RW")
def test_draft_a_shows_nothing_to_a_reviewer_or_a_laboratory_that_left(story, role):
    secrets = [each for each in (*OF_DRAFT_A, *IN_NO_DRAFT) if (role, each) != ("W", OF_THE_WITHDRAWN)]
    assert _found(secrets, story.during_draft_a[role]) == {}


def test_a_reviewer_gets_nothing_of_draft_a_even_once_the_report_is_final(story):
    texts = texts_of(crawl(story, story.reviewer))
    assert places_of(WORDS["report text"], texts)
    assert _found([*OF_DRAFT_A, *IN_NO_DRAFT], texts) == {}


def test_another_laboratory_reads_draft_a_but_not_what_was_withdrawn_before_it(story):
    texts = texts_of(crawl(story, story.b))
    assert list(_found(OF_DRAFT_A, texts)) == OF_DRAFT_A
    assert _found(IN_NO_DRAFT, texts) == {}


@pytest.mark.parametrize(("version", "held"), [("A1", IN_DRAFT_A1), ("A2", []), ("B1", []), ("Final", [])])
def test_a_withdrawn_result_is_in_no_later_bundle(story, version, held):
    bundle = story.comparison.drafts.get(version=version).read("bundle.zip")
    found = _found([*IN_DRAFT_A1, *IN_NO_DRAFT], dict(unpacked(bundle)))
    assert list(found) == held, found


def _found(planted, texts):
    return {each: places for each in planted if (places := places_of(each, texts))}
