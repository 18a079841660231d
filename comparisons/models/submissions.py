from functools import cached_property

import msgspec
from django.db import models
from django.utils import timezone

from comparisons.models.accounts import User
from comparisons.models.audit import AuditEntry
from comparisons.models.base import Permanent
from comparisons.models.comparison import Comparison
from comparisons.models.files import StoredFile
from comparisons.models.people import Laboratory
from evaluation.inputs import BudgetLine, ReportedResult


class Submission(Permanent):
    """What a laboratory reported. A later version replaces the results that it holds again, and no others."""

    comparison = models.ForeignKey(Comparison, models.PROTECT, related_name="submissions")
    laboratory = models.ForeignKey(Laboratory, models.PROTECT, related_name="submissions")
    version = models.PositiveIntegerField()
    results_json = models.TextField()
    budgets_json = models.TextField(default="[]")
    has_budget = models.BooleanField(default=False, help_text="For every one of its results.")
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    filename = models.CharField(max_length=255, blank=True)
    budget_file = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    budget_filename = models.CharField(max_length=255, blank=True)
    files_for_pilots = models.BooleanField(default=False, help_text="They may hold other laboratories' results.")
    measured_from = models.DateField(null=True)
    measured_to = models.DateField(null=True)
    method = models.TextField(blank=True)
    equipment = models.TextField(blank=True)
    conditions = models.TextField(blank=True)
    traceability = models.TextField(blank=True)
    sender = models.ForeignKey(User, models.PROTECT, related_name="+")
    on_behalf = models.BooleanField(default=False, help_text="Entered by the pilot, for the laboratory to confirm.")
    needs_agreement = models.BooleanField(default=False, help_text="Sent after Draft A: counts only once agreed.")
    form_key = models.CharField(max_length=64, blank=True, help_text="Tells a form sent twice from a new version.")
    receipt = models.OneToOneField(AuditEntry, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["laboratory", "version"], name="one_submission_a_version")]

    def __str__(self) -> str:
        return f"{self.laboratory}, version {self.version}"

    @cached_property
    def results(self) -> tuple[ReportedResult, ...]:
        return msgspec.json.decode(self.results_json, type=tuple[ReportedResult, ...])

    @cached_property
    def budgets(self) -> tuple[BudgetLine, ...]:
        return msgspec.json.decode(self.budgets_json, type=tuple[BudgetLine, ...])


class Confirmation(Permanent):
    """A laboratory's word that what the pilot entered for it is right."""

    submission = models.OneToOneField(Submission, models.PROTECT, related_name="confirmation")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return str(self.submission)


class ReportingState(models.Model):
    """What a laboratory's submissions add up to. Actions keep it current, so that lists need read no results."""

    laboratory = models.OneToOneField(Laboratory, models.PROTECT, related_name="reporting_state")
    reported_at = models.DateTimeField(help_text="When its first results came.")
    result_count = models.PositiveIntegerField()
    lacks_budget = models.BooleanField()
    unconfirmed = models.ForeignKey(Submission, models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return str(self.laboratory)


class CheckRequest(models.Model):
    """The pilot's neutral request that a laboratory check its results for numerical errors."""

    laboratory = models.ForeignKey(Laboratory, models.PROTECT, related_name="check_requests")
    created_at = models.DateTimeField(default=timezone.now)
    answered_at = models.DateTimeField(null=True)
    result_stands = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.laboratory)
