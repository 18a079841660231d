from comparisons.actions.plans import change_plan
from comparisons.models import Job, MethodComparison
from evaluation.plan import METHOD_LABELS, read_plan
from tests.cast import PLAN, run_jobs
from tests.comparisons.evaluations.helpers import TAB, disclose, words


def test_methods_are_compared_once_in_the_background_and_the_plan_stays(cast):
    change_plan(actor=cast.pilot.seat, plan=read_plan(PLAN | {"monte_carlo": {"trials": 1000}}), reason="Quicker.")
    cast.everyone_reports()
    evaluation = cast.evaluate()
    for _ in range(2):
        page = cast.pilot.client.post(f"{TAB}1/methods/2/", follow=True)
    assert "Methods compared at 10 V: waiting" in words(page)
    run_jobs()
    shown = words(cast.pilot.client.get(f"{TAB}1/methods/2/"))
    assert all(METHOD_LABELS[method] in shown for method in ("weighted-mean", "median-mc", "bayes-laplace"))
    assert MethodComparison.objects.get().result.point("10 V").advice.text in shown
    assert words(cast.pilot.client.get(f"{TAB}1/methods/")).count("Not compared yet") == 1
    assert cast.comparison.plans.latest() == evaluation.plan_version
    assert cast.pilot.client.get(f"{TAB}1/methods/2/methods.svg").status_code == 200
    assert cast.pilot.client.get(f"{TAB}1/methods/1/methods.svg").status_code == 404
    disclose(evaluation)
    assert cast.a.client.get(f"{TAB}1/methods/2/methods.svg").status_code == 404
    assert cast.a.client.post(f"{TAB}1/methods/").status_code == 404


def test_a_cancelled_comparison_can_be_started_again(cast, evaluation):
    cast.pilot.client.post(f"{TAB}1/methods/")
    page = cast.pilot.client.post(f"{TAB}1/methods/runs/{MethodComparison.objects.get().pk}/cancel/", follow=True)
    assert "cancelled" in words(page)
    cast.pilot.client.post(f"{TAB}1/methods/")
    assert [each.job.state for each in MethodComparison.objects.all()] == [Job.State.QUEUED, Job.State.CANCELLED]
