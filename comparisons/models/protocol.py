from functools import cached_property

import msgspec
from django.db import models
from django.utils import timezone

from comparisons.models.accounts import User
from comparisons.models.base import Permanent
from comparisons.models.comparison import Comparison
from comparisons.models.editable import Editable
from comparisons.models.files import StoredFile
from comparisons.models.people import Laboratory
from evaluation.inputs import Point
from evaluation.plan import Plan, read_plan


class Protocol(Editable):
    """One version of the protocol. The first is edited until it is fixed; each later change makes a new one."""

    class Uncertainty(models.TextChoices):
        EXPANDED = "U", "Expanded uncertainty U, with its coverage factor k"
        STANDARD = "u", "Standard uncertainty u"
        RELATIVE_EXPANDED = "U_rel", "Relative expanded uncertainty, with its coverage factor k"
        RELATIVE_STANDARD = "u_rel", "Relative standard uncertainty"

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="protocols")
    version = models.PositiveIntegerField(default=1)
    fixed_at = models.DateTimeField(null=True)
    reason = models.TextField(blank=True)
    points_json = models.TextField(default="[]")
    conditions = models.TextField(blank=True)
    handling = models.TextField(blank=True)
    reporting = models.TextField(blank=True, help_text="What laboratories report, and in which form.")
    uncertainty = models.CharField(max_length=10, choices=Uncertainty, default=Uncertainty.EXPANDED)
    runs = models.PositiveIntegerField(default=1)
    cycles = models.PositiveIntegerField(default=1)
    days_to_report = models.PositiveIntegerField(default=42)
    report_by = models.DateField(null=True, help_text="The deadline of laboratories that have no visit.")
    pilot_is_blind = models.BooleanField(default=True, help_text="Pilots see values only once their own are in.")

    class Meta:
        get_latest_by = "version"
        constraints = [models.UniqueConstraint(fields=["comparison", "version"], name="one_protocol_a_version")]

    def __str__(self) -> str:
        return f"Protocol, version {self.version}"

    @cached_property
    def points(self) -> tuple[Point, ...]:
        return msgspec.json.decode(self.points_json, type=tuple[Point, ...])


class PlanVersion(Permanent):
    """The evaluation plan. It is versioned apart from the protocol, since a late change can betray a result."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="plans")
    version = models.PositiveIntegerField(default=1)
    plan_json = models.TextField(default="{}")
    reason = models.TextField(blank=True, help_text="Required once the protocol is fixed, and then reported.")
    informed = models.BooleanField(default=False, help_text="Written by someone who had seen results.")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        get_latest_by = "version"
        constraints = [models.UniqueConstraint(fields=["comparison", "version"], name="one_plan_a_version")]

    def __str__(self) -> str:
        return f"Plan, version {self.version}"

    @cached_property
    def plan(self) -> Plan:
        return read_plan(msgspec.json.decode(self.plan_json))


class Attachment(models.Model):
    protocol = models.ForeignKey(Protocol, models.PROTECT, related_name="attachments")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    filename = models.CharField(max_length=255)

    def __str__(self) -> str:
        return self.filename


class Acknowledgement(Permanent):
    protocol = models.ForeignKey(Protocol, models.PROTECT, related_name="acknowledgements")
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, related_name="acknowledgements")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["protocol", "laboratory"], name="acknowledged_once")]

    def __str__(self) -> str:
        return f"{self.laboratory}: {self.protocol}"
