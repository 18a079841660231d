from decimal import Decimal

import pytest

from comparisons.models import Comparison, Evaluation, Job, Status, to_json
from evaluation import evaluate
from evaluation.inputs import Measurements, ReportedResult
from evaluation.plan import read_plan
from tests.cast import PLAN, POINTS
from tests.comparisons.evaluations.helpers import TAB, as_sent, words

LINK = f"{TAB}plan/link/"


@pytest.fixture
def target(cast):
    """A Final result of 1.103 V, the mean of LAB-A's 1.101 V and LAB-Z's 1.105 V."""
    other = Comparison.objects.create(slug="key", identifier="TEST.EM-K1", status=Status.APPROVED)
    values = {"LAB-A": "1.101", "LAB-Z": "1.105"}
    results = tuple(
        ReportedResult(lab=lab, point="1 V", value=Decimal(x), u=Decimal("0.002")) for lab, x in values.items()
    )
    return other.evaluations.create(
        number=1,
        job=other.jobs.create(kind="evaluation", state=Job.State.DONE, started_by=cast.outsider.user),
        plan_version=other.plans.create(author=cast.outsider.user),
        overview_json=to_json(evaluate(Measurements(points=POINTS[:1], results=results), read_plan(PLAN))),
        is_final=True,
    )


def test_a_link_through_one_laboratory_carries_its_degree_of_equivalence_over(cast, target):
    for person, value in ((cast.pilot, "1.000"), (cast.a, "1.001"), (cast.b, "0.998")):
        person.report(value)
    typed = as_sent(cast.pilot.client.get(f"{LINK}key/").context["form"]) | {"point-1": "", "reason": "K1 is Final."}
    assert "took part in both" in words(cast.pilot.client.post(f"{LINK}key/", typed)).partition("Which")[0]
    assert cast.pilot.client.post(f"{LINK}key/", typed | {f"lab-{cast.a.laboratory.pk}": "LAB-A"}).status_code == 302
    evaluation = cast.evaluate()
    assert not evaluation.job.error
    degrees = {each.lab: each.d for each in evaluation.result.point("1 V").doe}
    # LAB-A is 0.002 V below the target's reference value, and LAB-B 0.003 V below LAB-A.
    assert degrees["LAB-B"] == pytest.approx(-0.005)
    assert "Links" in words(cast.pilot.client.get(f"{TAB}1/points/1/"))


def test_only_a_final_result_is_offered_and_only_to_pilots(cast, target):
    assert "TEST.EM-K1" in words(cast.pilot.client.get(LINK))
    assert cast.a.client.get(f"{LINK}key/").status_code == 404
    Evaluation.objects.update(is_final=False, readers=Evaluation.Readers.REVIEWERS)
    assert "TEST.EM-K1" not in words(cast.pilot.client.get(LINK))
    assert cast.pilot.client.get(f"{LINK}key/").status_code == 404
