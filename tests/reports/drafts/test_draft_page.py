from django.db import connection
from django.test.utils import CaptureQueriesContext

from reports.actions.reviewing import add_comment, answer
from reports.actions.writing import edit_section
from reports.views import document
from tests.reports.drafts.steps import TAB, lock, withdraw

MARKUP = "<b>Český</b>"


def test_it_shows_the_document_with_its_figures_and_users_text_as_text(cast, evaluation, use_real_documents):
    use_real_documents()
    edit_section(actor=cast.pilot.seat, key="conclusions", text=MARKUP)
    draft = lock(cast)
    add_comment(actor=cast.a.seat, draft=draft, text=MARKUP)
    answer(actor=cast.a.seat, draft=draft, approves=False, note=MARKUP)

    page = cast.b.client.get(f"{TAB}A1/").text

    assert MARKUP not in page
    assert page.count("&lt;b&gt;Český&lt;/b&gt;") == 3
    figure = page.partition(f'<img src="{TAB}A1/files/figures/')[2].partition('"')[0]
    assert cast.b.client.get(f"{TAB}A1/files/figures/{figure}")["Content-Type"] == "image/svg+xml"


def test_it_links_the_requests_and_a_newer_version(cast, evaluation):
    lock(cast)
    request = withdraw(cast.a, "10 V", cause="A loose cable.")
    lock(cast)

    page = cast.b.client.get(f"{TAB}A1/").text

    assert f'{request.pk}/">LAB-A: Withdrawal of result at 10 V</a>' in page
    assert f'The newest is <a href="{TAB}A2/">' in page
    assert "Approve Draft A1" not in page


def test_an_objection_without_a_reason_is_refused_at_the_field(cast, evaluation):
    lock(cast)

    response = cast.a.client.post(f"{TAB}A1/answer/", {"outcome": "objected"})

    assert list(response.context["answer_form"].errors) == ["note"]


def test_a_comment_on_a_version_that_was_just_replaced_is_handed_back(cast, evaluation):
    lock(cast)
    lock(cast)

    page = cast.a.client.post(f"{TAB}A1/comment/", {"text": "A long thought."}).text

    assert "A later version has taken the place of Draft A1" in page
    assert "A long thought.</textarea>" in page


def test_a_very_long_report_ends_after_its_contents_until_the_whole_is_asked_for(cast, evaluation, monkeypatch):
    lock(cast)
    monkeypatch.setattr(document, "LONGEST_SHOWN_AT_ONCE", 10)

    assert "The report of Draft A1" not in cast.a.client.get(f"{TAB}A1/").text
    assert "The report of Draft A1" in cast.a.client.get(f"{TAB}A1/?whole").text


def test_queries_do_not_grow_with_laboratories_replies_or_versions(cast, evaluation):
    def queries(path):
        with CaptureQueriesContext(connection) as captured:
            assert client.get(path).status_code == 200
        return len(captured)

    client = cast.pilot.client
    lock(cast)
    few = queries(TAB), queries(f"{TAB}A1/"), queries(f"{TAB}lock/")
    newest = lock(cast)
    for number in range(5):
        person = cast.join(f"more{number}", f"MORE-{number}")
        answer(actor=person.seat, draft=newest, approves=True)
        add_comment(actor=person.seat, draft=newest, text="Fine.")

    assert (queries(TAB), queries(f"{TAB}A2/"), queries(f"{TAB}lock/")) == few
