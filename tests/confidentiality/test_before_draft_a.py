"""Before Draft A, nothing of LAB-A's result reaches anyone but LAB-A and a pilot who has reported."""

import pytest
from django.core import mail as outbox
from django.test import override_settings

from comparisons.notifying import mail, reminders
from tests.confidentiality.asking import ask, sign_everyone_in, words_of
from tests.confidentiality.permissions import ROWS
from tests.confidentiality.searching import crawl, places_of, texts_of
from tests.confidentiality.story import OF_THE_WITHDRAWN, VALUE, WITHDRAWN_EARLY, WORDS, Story, U, undone

pytestmark = [pytest.mark.django_db, pytest.mark.sweep]

KEPT_OUT = "CBWRXOSN"
NUMBERS = {"value": VALUE, "u": U, "U": 2 * U, "withdrawn value": WITHDRAWN_EARLY}
PLANTED = NUMBERS | WORDS | {"withdrawn laboratory's value": OF_THE_WITHDRAWN}
# The co-pilot helps to move the standard, and must know in what state it arrived.
KNOWN_TO = {"C": {"condition on arrival"}, "W": {"withdrawn laboratory's value"}}


@pytest.fixture(scope="module")
def story(django_db_setup, django_db_blocker):
    """With what each role saw before LAB-A's result was screened, queried, partly withdrawn and left out."""
    with django_db_blocker.unblock(), undone(), override_settings(EMAIL_URL="memorymail://"):
        story = sign_everyone_in(Story("ours", "reported"))
        story.earlier = {role: crawl(story, story.people[role]) for role in "CBR"}
        story.evaluate()
        story.fetched = {role: crawl(story, story.people.get(role)) for role in "P" + KEPT_OUT}
        yield story


def test_the_pilot_finds_all_that_was_planted(story):
    texts = texts_of(story.fetched["P"])
    assert [name for name, planted in PLANTED.items() if not places_of(planted, texts)] == []
    places = " ".join(places_of(VALUE, texts))
    for kind in ("/screening/", "/points/1/", "/api/", "results.csv", "report.pdf", ".docx ", ".zip "):
        assert kind in places


@pytest.mark.parametrize("role", KEPT_OUT)
def test_nobody_else_can_fetch_any_of_it(story, role):
    assert _found(role, texts_of(story.fetched[role])) == {}


@pytest.mark.parametrize("role", "CBWR")
def test_no_answer_to_a_form_holds_any_of_it(story, role):
    paths = [
        path for row in ROWS if "POST" in row.groups and "/ours/" in row.template and (path := row.path(story.ids))
    ]
    answers = {path: ask(story.people[role], "POST", path).response for path in paths}
    assert _found(role, texts_of(answers)) == {}


def test_a_blind_co_pilot_cannot_draw_it_out_by_previewing_a_table(story):
    table = {"pasted": "lab,point,value,u\nCO,1 V,1.0,0.002\nLAB-A,1 V,1.0,0.002"}
    preview = ask(story.co_pilot, "POST", "/c/ours/results/table/", table).response
    assert "LAB-A has reported already" in preview.text
    assert _found("C", texts_of({"preview": preview})) == {}


def test_the_audit_trail_cannot_be_searched_for_it(story):
    def finds(person):
        return "withdrew results" in ask(person, "GET", f"/c/ours/audit/?words={WITHDRAWN_EARLY}").response.text

    assert [role for role in "PACBWR" if finds(story.people[role])] == ["P", "A"]


def test_no_mail_holds_any_of_it_and_only_lab_a_hears_of_the_check(story, settings):
    settings.EMAIL_URL = "memorymail://"
    reminders.remind_everyone()
    mail.send_waiting()
    letters = {f"{each.to} {number}": f"{each.subject}\n{each.body}" for number, each in enumerate(outbox.outbox)}
    assert _found("", letters) == {}
    asked = {each.to[0] for each in outbox.outbox if "check your results" in each.subject}
    assert asked == {"a.ours@example.org", "colleague.ours@example.org"}


@pytest.mark.parametrize("role", "CBR")
def test_others_pages_stay_word_for_word_while_a_result_is_queried_and_left_out(story, role):
    """This catches what is derived from a result, and has no digit in common with it."""
    changed = [
        path
        for path, earlier in story.earlier[role].items()
        if "Content-Disposition" not in earlier and words_of(earlier) != words_of(story.fetched[role][path])
    ]
    # The trail counts the entries that it withholds, and a blind co-pilot is told why the plan is closed to them.
    plan_pages = ["/c/ours/evaluation/plan/", "/c/ours/evaluation/plan/edit/"] if role == "C" else []
    assert sorted(changed) == ["/c/ours/audit/", *plan_pages]


def _found(role, texts):
    secrets = PLANTED.keys() - KNOWN_TO.get(role, set())
    return {name: places for name in secrets if (places := places_of(PLANTED[name], texts))}
