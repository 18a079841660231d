from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from icalendar import Calendar

from comparisons.actions.loops import add_visits
from comparisons.circulation import schedule
from comparisons.circulation.timeline import timeline
from comparisons.circulation.whereabouts import journeys
from comparisons.results import deadlines
from comparisons.setting import setting
from tests.comparisons.protocol.pages import path, read, send, shown, subjects, text


def plan(loop):
    return [(each.laboratory.acronym, str(each.planned_arrival)) for each in loop.visits.all()]


def conflicts(cast):
    return cast.pilot.api.get(path(cast.pilot, "api-schedule")).json()["conflicts"]


@pytest.mark.parametrize(
    ("order", "shape", "expected"),
    [
        ("abc", "ring", "PabcP"),
        ("abc", "star", "PaPbPcP"),
        ("abcde", "petal", "PabPcdPeP"),
        ("PaPbcP", "petal", "PaPbcP"),
    ],
)
def test_the_pilot_checks_the_standard_as_often_as_the_shape_asks(order, shape, expected):
    assert "".join(schedule.route(order, pilot="P", shape=shape, petal=2)) == expected


def test_a_generated_schedule_is_saved_only_as_it_was_previewed(cast, loop):
    before = plan(loop)
    typed = {"order": "lab-b", "start": "2030-01-01", "days_to_measure": 7, "days_in_transit": 3}
    mark = send(cast.pilot, "generate-schedule", loop.pk, **typed).context["preview"]
    send(cast.pilot, "generate-schedule", loop.pk, **typed | {"days_to_measure": 8}, confirm=mark)
    assert plan(loop) == before
    send(cast.pilot, "generate-schedule", loop.pk, **typed, confirm=mark)
    assert plan(loop) == [("PILOT", "2030-01-01"), ("LAB-B", "2030-01-11"), ("PILOT", "2030-01-21")]
    assert conflicts(cast) == ["LAB-A has no visit in any loop."]


def test_a_misspelt_laboratory_is_named_with_its_line(cast, loop):
    assert "Line 2: “LAB-X” is not" in text(send(cast.pilot, "generate-schedule", loop.pk, order="LAB-A\nLAB-X"))


def test_past_visits_are_pasted_by_month_for_one_loop_of_a_table(cast, loop):
    send(cast.pilot, "add-loop", name="B")
    second = cast.comparison.loops.get(name="B")
    table = "lab,loop,date\nLAB-A,A,2016-01\nLAB-B,B,2016-02"
    for _ in range(2):
        send(cast.pilot, "paste-visits", second.pk, table=table, are_past="on")
    assert second.visits.get().actual_in_words == "Feb 2016"
    assert setting(cast.comparison).visits[-1].departed == "2016-02"


def test_a_delay_is_previewed_and_then_moves_later_visits_and_deadlines_once(cast, loop):
    visit = loop.visits.all()[2]
    typed = shown(cast.pilot, "delay", visit.pk) | {"days": 5, "reason": "Customs"}
    address = path(cast.pilot, "delay", visit.pk)
    preview = cast.pilot.client.post(address, typed)
    assert "15 Apr 2020 to 25 Apr 2020" in text(preview)
    assert plan(loop)[2] == ("LAB-B", "2020-04-10")

    for _ in range(2):
        cast.pilot.client.post(address, typed | {"confirm": preview.context["preview"]})

    assert [day for _, day in plan(loop)] == ["2020-03-01", "2020-03-21", "2020-04-15", "2020-05-05"]
    assert deadlines.owed([cast.comparison])[cast.comparison.pk][2].due == date(2020, 6, 6)
    assert (len(subjects(cast.a)), len(subjects(cast.b))) == (1, 2)
    assert setting(cast.comparison).visits[2].note == "Delayed: Customs"


def test_visits_are_added_edited_and_removed_and_an_overlap_is_flagged(cast, loop):
    dates = {"planned_arrival": "2020-03-25", "planned_departure": "2020-03-24"}
    assert "before the arrival" in text(
        send(cast.pilot, "add-visit", loop.pk, laboratory=cast.b.laboratory.pk, **dates)
    )
    send(cast.pilot, "edit-visit", loop.visits.all()[2].pk, planned_arrival="2020-03-25")
    assert "LAB-B expects the standard on 25 Mar 2020, but LAB-A has it until 31 Mar 2020." in conflicts(cast)
    send(cast.pilot, "remove-visit", loop.visits.all()[1].pk)
    send(
        cast.pilot,
        "add-visit",
        loop.pk,
        laboratory=cast.a.laboratory.pk,
        planned_arrival="2020-04-22",
        planned_departure="2020-04-28",
    )
    assert [acronym for acronym, _ in plan(loop)] == ["PILOT", "LAB-B", "LAB-A", "PILOT"]


def test_a_withdrawal_drops_only_the_visits_after_it(cast, loop):
    for person in (cast.a, cast.b):
        send(cast.pilot, "withdraw-laboratory", person.laboratory.pk, reason="No staff", on="2020-04-01")
    assert [acronym for acronym, _ in plan(loop)] == ["PILOT", "LAB-A", "PILOT"]
    assert "LAB-A does not take part, but still has a visit." in conflicts(cast)


def test_a_laboratory_owes_results_again_only_for_a_visit_after_its_submission(cast, loop):
    cast.everyone_reports()
    assert deadlines.owed([cast.comparison]) == {cast.comparison.pk: []}
    again = schedule.generate([cast.a.laboratory], start=date(2100, 1, 1), days_to_measure=1, days_in_transit=0)
    add_visits(actor=cast.pilot.seat, loop=loop, visits=again)
    (owed,) = deadlines.owed([cast.comparison])[cast.comparison.pk]
    assert (owed.laboratory, owed.due, owed.has_begun) == (cast.a.laboratory, date(2100, 2, 13), False)


def test_the_timeline_draws_days_to_one_scale(cast, loop):
    drawn = timeline(journeys([cast.comparison])[cast.comparison.pk][0], today=date(2020, 3, 21), is_running=True)
    (bar,) = drawn.rows[1].marks
    # 70 days and a margin of 4 on each side.
    assert (bar.x, bar.width, drawn.today) == (f"{24 / 78:.3%}", f"{10 / 78:.3%}", bar.x)
    assert "LAB-A,A,2020-03-21,2020-03-31" in read(cast.a, "schedule-table", loop.pk)


def test_a_calendar_file_holds_a_laboratorys_visit_and_deadline(cast, loop):
    address = path(cast.a, "calendar", cast.a.laboratory.pk)
    events = Calendar.from_ical(cast.a.client.get(address).content).walk("VEVENT")
    days = [(each.decoded("dtstart"), each.decoded("dtend")) for each in events]
    assert days == [(date(2020, 3, 21), date(2020, 4, 1)), (date(2020, 5, 12), date(2020, 5, 13))]
    assert cast.b.client.get(address).status_code == 404


@pytest.mark.parametrize("page", ["circulation", "participants", "protocol", "invite", "comparison", "api-schedule"])
def test_queries_do_not_grow_with_the_laboratories(cast, loop, page):
    client = cast.pilot.api if page.startswith("api") else cast.pilot.client

    def queries():
        with CaptureQueriesContext(connection) as made:
            assert client.get(path(cast.pilot, page)).status_code == 200
        return len(made)

    queries()
    few = queries()
    more = [cast.join(f"p{number}", f"L{number}").laboratory for number in range(6)]
    visits = schedule.generate(more, start=date(2021, 1, 1), days_to_measure=5, days_in_transit=1)
    add_visits(actor=cast.pilot.seat, loop=loop, visits=visits)
    assert queries() == few
