"""The fixed cast of the site's tests: a pilot, laboratories A and B, a reviewer, an outsider and an administrator."""

from decimal import Decimal
from functools import cached_property

from django.test import Client
from django.utils import timezone

from comparisons import access
from comparisons.actions.evaluations import start_evaluation
from comparisons.actions.submissions import submit
from comparisons.actions.tokens import create_token
from comparisons.jobs import running
from comparisons.models import Comparison, Job, Role, Status, User, to_json
from evaluation.inputs import Point, ReportedResult

PASSWORD = "a password for tests"
POINTS = (
    Point(name="1 V", unit="V", nominal=Decimal(1), nominal_unit="V"),
    Point(name="10 V", unit="V", nominal=Decimal(10), nominal_unit="V"),
)
PLAN = {"reference": {"method": "weighted-mean"}}


class Person:
    def __init__(self, handle, comparison, **fields):
        self.comparison = comparison
        self.user = User(email=f"{handle}@example.org", name=f"Test {handle}", **fields)
        self.user.set_password(PASSWORD)
        self.user.save()

    @property
    def seat(self):
        return access.seat(self.user, self.comparison.slug)

    @property
    def laboratory(self):
        return self.seat.laboratory

    @cached_property
    def client(self):
        client = Client()
        client.force_login(self.user)
        return client

    @cached_property
    def token(self):
        return create_token(actor=self.user, name="test", days=1)

    @cached_property
    def api(self):
        return Client(headers={"Authorization": f"Bearer {self.token}"})

    def report(self, *values, u="0.002"):
        """Submit one value a point, in the order of POINTS."""
        results = [
            ReportedResult(lab=self.laboratory.acronym, point=point.name, value=Decimal(value), u=Decimal(u), unit="V")
            for point, value in zip(POINTS, values, strict=False)
        ]
        return submit(actor=self.seat, laboratory=self.laboratory, results=results)


class Cast:
    """A comparison whose protocol is fixed and whose results are yet to come. Budgets are waived."""

    def __init__(self):
        self.comparison = Comparison.objects.create(slug="test", identifier="TEST.EM-S1", status=Status.IN_PROGRESS)
        self.comparison.protocols.create(points_json=to_json(POINTS), fixed_at=timezone.now())
        self.pilot = self.join("pilot", "PILOT", Role.PILOT)
        self.comparison.plans.create(plan_json=to_json(PLAN), author=self.pilot.user)
        self.a = self.join("a", "LAB-A")
        self.b = self.join("b", "LAB-B")
        self.reviewer = self.join("reviewer", None, Role.REVIEWER)
        self.outsider = Person("outsider", self.comparison)
        self.administrator = Person("administrator", self.comparison, is_administrator=True)

    def join(self, handle, acronym, role=Role.PARTICIPANT):
        person = Person(handle, self.comparison)
        laboratory = None
        if acronym:
            defaults = {"role": role, "budget_waiver": "Not needed in tests."}
            laboratory, _ = self.comparison.laboratories.get_or_create(acronym=acronym, defaults=defaults)
        self.comparison.members.create(user=person.user, laboratory=laboratory, role=role)
        return person

    def everyone_reports(self):
        self.pilot.report("1.000", "10.000")
        self.a.report("1.001", "10.002")
        self.b.report("0.998", "9.999")

    def evaluate(self):
        evaluation = start_evaluation(actor=self.pilot.seat)
        run_jobs()
        return self.comparison.evaluations.get(pk=evaluation.pk)


def run_jobs():
    """Do a worker's part, in this thread."""
    while job := Job.objects.filter(state=Job.State.QUEUED).order_by("pk").first():
        running.run(job.pk)
