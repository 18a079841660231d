import re
from decimal import Decimal

from django.db import connection
from django.test.utils import CaptureQueriesContext

from comparisons.actions.plans import change_plan
from comparisons.actions.submissions import submit
from comparisons.models import Comparison, Status, to_json
from comparisons.todos.evaluations import evaluation_todos
from evaluation.inputs import Point, ReportedResult
from evaluation.plan import read_plan
from tests.cast import POINTS, run_jobs
from tests.comparisons.evaluations.helpers import TAB, disclose, words


def test_the_map_has_a_link_a_result_and_marks_inequivalence_in_text(cast, evaluation):
    page = cast.pilot.client.get(TAB)
    cells = re.findall(r'<td[^>]*><a href="[^"]*/points/(\d)/" tabindex="-1">([^<]*)', page.text)
    # E_n = (x − mean) / (2 × 0.002 × √(2/3))
    assert sorted(cells) == sorted(
        [("1", "0.10"), ("1", "0.41"), ("1", "−0.51"), ("2", "−1.94*"), ("2", "4.18*"), ("2", "−2.25*")]
    )
    assert "3 of 6 results equivalent" in words(page)
    assert "Lock as a draft" in words(page)


def test_a_new_result_makes_it_out_of_date_and_takes_the_lock_away(cast, evaluation):
    cast.a.report("1.001", "10.002")
    shown = words(cast.pilot.client.get(TAB))
    assert "Out of date" in shown
    assert "Lock as a draft" not in shown


def test_a_double_click_starts_one_evaluation_and_a_later_click_another(cast):
    cast.everyone_reports()
    cast.pilot.client.post(f"{TAB}run/", {"newest_seen": 0})
    run_jobs()
    cast.pilot.client.post(f"{TAB}run/", {"newest_seen": 0})
    assert cast.comparison.evaluations.count() == 1
    page = cast.pilot.client.post(f"{TAB}run/", {"newest_seen": 1}, follow=True)
    assert "Evaluation 2: waiting for a worker" in words(page)
    assert "Evaluation 2 is cancelled" in words(cast.pilot.client.post(f"{TAB}2/cancel/", follow=True))


def test_a_trial_neither_replaces_the_evaluation_nor_offers_the_lock(cast, evaluation):
    trial = cast.pilot.client.post(f"{TAB}run/", {"method": "mean"})
    run_jobs()
    assert "Lock as a draft" not in words(cast.pilot.client.get(trial.url))
    assert cast.pilot.client.get(TAB).context["evaluation"] == evaluation


def test_a_failed_evaluation_gives_its_cause_to_the_pilot_alone(cast):
    cast.everyone_reports()
    impossible = {"stated": [{"lab": "LAB-A", "other": "LAB-B", "covariance": "1"}]}
    change_plan(actor=cast.pilot.seat, plan=read_plan({"correlations": impossible}), reason="A shared standard.")
    error = cast.evaluate().job.error
    assert "LAB-A" in error
    assert " ".join(error.splitlines()[0].split()) in words(cast.pilot.client.get(TAB))
    assert "failed" not in words(cast.b.client.get(TAB))


def test_before_a_draft_others_are_told_why_there_is_nothing_and_find_nothing_deeper(cast, evaluation):
    blind = cast.join("co-pilot", "CO", "co-pilot")
    for person, why in ((cast.b, "from Draft A on"), (cast.reviewer, "from Draft B on"), (blind, "your own results")):
        shown = words(person.client.get(TAB))
        assert why in shown
        assert "LAB-A" not in shown
        for path in ("1/", "1/points/1/", "1/points/1/results.svg", "1/files/en-map.csv", "1/progress/", "run/"):
            assert person.client.get(TAB + path).status_code == 404


def test_a_participant_reads_a_disclosed_evaluation_and_learns_nothing_of_later_work(cast, evaluation):
    disclose(evaluation)
    change_plan(actor=cast.pilot.seat, plan=read_plan({"reference": {"method": "mean"}}), reason="Second thoughts.")
    cast.evaluate()
    for path in ("", "1/", "1/points/2/", "plan/"):
        shown = words(cast.b.client.get(TAB + path))
        assert not re.search("(?i)out of date|evaluation 2|second thoughts|leave a result out", shown)
    for path in ("2/", "1/difference/2/", "1/methods/", "1/points/2/leave-out/", "plan/edit/"):
        assert cast.b.client.get(TAB + path).status_code == 404


def test_the_pilots_next_step_follows_the_evaluation(cast):
    def steps():
        return [todo.text for todo in evaluation_todos([cast.pilot.seat, cast.a.seat])]

    cast.everyone_reports()
    Comparison.objects.update(status=Status.MEASURED)
    assert steps() == ["Evaluate the results"]
    cast.evaluate()
    assert steps() == []
    cast.a.report("1.002", "10.002")
    assert steps() == ["Evaluate the results"]


def test_names_stay_text_and_queries_do_not_grow_with_laboratories_or_points(cast, evaluation):
    def visit(number):
        with CaptureQueriesContext(connection) as queries:
            paths = ("", f"{number}/points/1/", f"laboratories/{laboratory}/", "plan/edit/", f"{number}/methods/")
            return "".join(cast.pilot.client.get(TAB + path).text for path in paths), len(queries)

    laboratory = cast.a.laboratory.pk
    cast.evaluate()
    visit(2)
    _, few = visit(2)
    points = (*POINTS, *(Point(name=f"<u>P{number}</u>", unit="V") for number in range(5)))
    cast.comparison.protocols.update(points_json=to_json(points))
    for number in range(18):
        person = cast.join(f"lab{number}", f"<u>L{number}</u>")
        own = person.laboratory
        results = [
            ReportedResult(lab=own.acronym, point=each.name, value=Decimal(number), u=Decimal(1)) for each in points
        ]
        submit(actor=person.seat, laboratory=own, results=results)
    pages, many = visit(cast.evaluate().number)
    assert many == few
    assert "<u>" not in pages
    assert "&lt;u&gt;L17" in pages
    assert "Pairwise degrees" in words(cast.pilot.client.get(f"{TAB}3/points/1/tables/pairs/"))
