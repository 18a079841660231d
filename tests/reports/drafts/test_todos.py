from datetime import timedelta

from django.utils import timezone

from comparisons.models import Status
from reports.actions.reviewing import answer
from reports.models import Stage
from reports.todos import report_todos
from tests.reports.drafts.steps import TAB, everyone_approves, everyone_votes, lock, withdraw


def steps(person):
    return [todo.text for todo in report_todos([person.seat])]


def test_everyone_has_a_next_step_from_the_evaluation_to_the_final_report(cast, evaluation):
    cast.comparison.status = Status.MEASURED
    cast.comparison.save()
    assert steps(cast.pilot) == ["Write the report and lock Draft A"]
    assert steps(cast.a) == ["Waiting for the pilot to send Draft A"]

    draft = lock(cast)
    [todo] = report_todos([cast.a.seat])
    assert (todo.text, todo.path, todo.due) == ("Approve Draft A1", f"{TAB}A1/", draft.reply_by)
    assert steps(cast.reviewer) == ["Waiting for the participants to approve Draft A"]

    answer(actor=cast.a.seat, draft=draft, approves=True)
    assert steps(cast.a) == ["Waiting for PILOT, LAB-B to approve Draft A1"]

    everyone_approves(cast, draft)
    assert steps(cast.pilot) == ["Lock Draft B for the reviewers"]
    assert steps(cast.a) == ["Waiting for the pilot's next version"]

    draft = lock(cast, Stage.B)
    assert steps(cast.reviewer) == ["Approve Draft B1"]
    assert steps(cast.pilot) == steps(cast.a) == ["Waiting for Test reviewer to approve Draft B1"]

    answer(actor=cast.reviewer.seat, draft=draft, approves=True)
    assert steps(cast.pilot) == ["Lock the Final report"]


def test_the_pilot_is_told_of_silence_objections_and_changed_results(cast, evaluation, monkeypatch):
    draft = lock(cast)
    monkeypatch.setattr(timezone, "localdate", lambda: draft.reply_by + timedelta(days=1))
    assert steps(cast.pilot)[0] == "Record the missing replies to Draft A1"

    answer(actor=cast.a.seat, draft=draft, approves=False, note="No.")
    assert steps(cast.pilot)[0] == "Read the objection of LAB-A to Draft A1"

    everyone_votes(cast, withdraw(cast.a, "10 V", cause="A loose cable."))
    assert steps(cast.pilot)[0].endswith("lock a new Draft A")


def test_queries_do_not_grow_with_the_seats(cast, evaluation, django_assert_num_queries):
    lock(cast)
    seats = [person.seat for person in (cast.pilot, cast.a, cast.b, cast.reviewer)]

    for some in (seats[:1], seats):
        with django_assert_num_queries(6):
            list(report_todos(some))
