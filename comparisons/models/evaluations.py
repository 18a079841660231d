from functools import cached_property, lru_cache

import msgspec
from django.db import models
from django.urls import reverse

from comparisons.models.base import Permanent
from comparisons.models.comparison import Comparison
from comparisons.models.jobs import Job
from comparisons.models.people import Laboratory
from comparisons.models.protocol import PlanVersion
from evaluation.compare import records
from evaluation.inputs import Measurements
from evaluation.plan import Plan, read_plan
from evaluation.result import PointResult, Result


@lru_cache(maxsize=4)
def _read_overview(text: str) -> Result:
    """Every page of an evaluation reads it, and it is thousands of frozen records."""
    return msgspec.json.decode(text, type=Result)


class Evaluation(models.Model):
    """One run of the plan on a frozen input."""

    class Readers(models.TextChoices):
        PILOTS = "pilots"
        PARTICIPANTS = "participants"
        REVIEWERS = "reviewers"

    LARGE_FIELDS = ("measurements_json", "plan_json", "overview_json", "description_json")

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="evaluations")
    number = models.PositiveIntegerField()
    job = models.OneToOneField(Job, models.PROTECT, related_name="evaluation")
    plan_version = models.ForeignKey(PlanVersion, models.PROTECT, related_name="+")
    basis = models.CharField(max_length=64, help_text="current.basis() when it was started.")
    measurements_json = models.TextField()
    plan_json = models.TextField(default="{}", help_text="The plan as it was run.")
    is_trial = models.BooleanField(default=False, help_text="It departs from the plan, and so cannot be locked.")
    summary = models.TextField(blank=True, help_text="The result in one sentence.")
    description_json = models.TextField(default="[]", help_text="What was done, in words.")
    overview_json = models.TextField(blank=True, help_text="The result without what only a point's page shows.")
    readers = models.CharField(max_length=20, choices=Readers, default=Readers.PILOTS, help_text="A draft widens it.")
    is_final = models.BooleanField(default=False, help_text="Of the Final report, so other comparisons may link to it.")

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["comparison", "number"], name="one_evaluation_a_number")]

    def __str__(self) -> str:
        return f"{'Trial evaluation' if self.is_trial else 'Evaluation'} {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("one-evaluation", args=[self.comparison.slug, self.number])

    @property
    def is_done(self) -> bool:
        return self.job.state == Job.State.DONE

    @cached_property
    def measurements(self) -> Measurements:
        return msgspec.json.decode(self.measurements_json, type=Measurements)

    @cached_property
    def plan(self) -> Plan:
        return read_plan(msgspec.json.decode(self.plan_json))

    @cached_property
    def overview(self) -> Result:
        return _read_overview(self.overview_json)

    @cached_property
    def result(self) -> Result:
        return msgspec.structs.replace(self.overview, points=tuple(point.result for point in self.points.all()))


class EvaluatedPoint(Permanent):
    """One point of a result, counted from 1. Pairs make a whole result megabytes long, and a page needs one point."""

    evaluation = models.ForeignKey(Evaluation, models.PROTECT, related_name="points")
    number = models.PositiveIntegerField()
    result_json = models.TextField()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["evaluation", "number"], name="one_point_a_number")]

    def __str__(self) -> str:
        return f"Point {self.number}"

    @cached_property
    def result(self) -> PointResult:
        return msgspec.json.decode(self.result_json, type=PointResult)


class MethodComparison(models.Model):
    """Every method on the input of one evaluation."""

    evaluation = models.ForeignKey(Evaluation, models.PROTECT, related_name="method_comparisons")
    job = models.OneToOneField(Job, models.PROTECT, related_name="method_comparison")
    point = models.TextField(blank=True, help_text="The name of one point; empty means all of them.")
    result_json = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Methods compared at {self.point or 'every point'}"

    @cached_property
    def result(self) -> records.MethodComparison:
        return msgspec.json.decode(self.result_json, type=records.MethodComparison)


class Capability(models.Model):
    """A calibration and measurement capability (CMC) that a laboratory declares at a point."""

    laboratory = models.ForeignKey(Laboratory, models.PROTECT, related_name="capabilities")
    point = models.TextField()
    u = models.TextField(help_text="The standard uncertainty in the point's unit, as decimal text.")

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["laboratory", "point"], name="one_capability_a_point")]

    def __str__(self) -> str:
        return f"{self.laboratory} at {self.point}"
