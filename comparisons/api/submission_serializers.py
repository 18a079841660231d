"""Submissions in the API. Reported numbers are text, so that no digit is lost."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from comparisons import access
from comparisons.api.schema import ProblemSerializer
from comparisons.models import ChangeRequest, Submission

CELL = {"oneOf": [{"type": "string"}, {"type": "number"}, {"type": "boolean"}], "nullable": True}


def _text(help_text: str = "", *, longest: int = 200) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=longest, help_text=help_text)


def _number(help_text: str = "") -> serializers.CharField:
    return serializers.CharField(allow_null=True, help_text=help_text)


@extend_schema_field({"type": "object", "additionalProperties": CELL})
class RowField(serializers.DictField):
    """Left as it is: the reader names a bad cell by row and column."""


class SentSerializer(serializers.Serializer[Any]):
    lab = _text("The caller's own, unless a pilot names another.")
    loop = _text("Of rows that name none, where the circulation leaves a choice.")
    standard = _text("Likewise.")
    run = _text("Likewise. Results replace earlier ones of the same loop, standard, run and point.")
    measured_from = serializers.DateField(required=False)
    measured_to = serializers.DateField(required=False)
    method = _text(longest=20_000)
    equipment = _text(longest=20_000)
    conditions = _text(longest=20_000)
    traceability = _text(longest=20_000)
    cause = _text("Needed from Draft A on, when a new version is put to the vote.", longest=20_000)
    corrects_transcription = serializers.BooleanField(
        required=False, help_text="From Draft A on: the pilot corrects results that it entered, with no vote."
    )


class RowsSerializer(SentSerializer):
    results = serializers.ListField(
        child=RowField(), allow_empty=False, help_text="Rows of the results table: point, value, and u or U with k."
    )
    budget = serializers.ListField(
        child=RowField(), required=False, help_text="Rows with point, component, and contribution or u and sensitivity."
    )


class FileSerializer(SentSerializer):
    file = serializers.FileField(required=False, max_length=255)
    budget_file = serializers.FileField(required=False, max_length=255, help_text="Alone, it is for earlier results.")
    budget_point = _text("The point of a budget that has no such column.")
    sheet = _text()
    encoding = _text()
    decimal_sign = serializers.ChoiceField([".", ","], required=False)
    k = _text("The coverage factor of uncertainties that the file does not label.")
    date_order = serializers.ChoiceField(["day", "month"], required=False, help_text="Which is first in 01/02/2027.")
    unit = _text("Of values that the file gives no unit for.")
    quantity = _text("Which quantity of a calibration certificate is the result, counted from 1.")
    column = serializers.ListField(child=serializers.CharField(), required=False, help_text="Each ROLE=HEADER.")


class ReportedResultSerializer(serializers.Serializer[Any]):
    point = serializers.CharField()
    value = serializers.CharField()
    u = serializers.CharField(help_text="The standard uncertainty, however it was reported.")
    unit = serializers.CharField()
    k = _number("Where an expanded uncertainty was reported.")
    dof = _number("Null is infinite.")
    nominal = _number()
    actual = _number()
    loop = serializers.CharField()
    standard = serializers.CharField()
    run = serializers.CharField()
    cycle = serializers.CharField()
    date = serializers.CharField(help_text="A day, a month or empty.")
    in_reference = serializers.BooleanField()
    reported = serializers.CharField(help_text="As the laboratory wrote it.")


class BudgetLineSerializer(serializers.Serializer[Any]):
    point = serializers.CharField()
    run = serializers.CharField()
    component = serializers.CharField()
    type = serializers.CharField()
    distribution = serializers.CharField()
    u = _number()
    sensitivity = _number()
    contribution = serializers.CharField()
    dof = _number()
    shared_source = serializers.CharField()


class SubmissionSerializer(serializers.Serializer[Submission]):
    id = serializers.IntegerField()
    lab = serializers.CharField(source="laboratory.acronym")
    version = serializers.IntegerField()
    created_at = serializers.DateTimeField()
    has_budget = serializers.BooleanField(help_text="For every one of its results.")
    on_behalf = serializers.BooleanField(help_text="Entered by the pilot.")
    confirmed = serializers.SerializerMethodField(help_text="Sent by the laboratory itself, or confirmed by it.")
    agreement = serializers.ChoiceField(
        ChangeRequest.State.choices,
        source="change_request.state",
        allow_null=True,
        help_text="Null before Draft A. From then on a version counts only once it is agreed.",
    )
    audit_code = serializers.CharField(source="receipt.head", help_text="The receipt: keep it.")

    def get_confirmed(self, submission: Submission) -> bool:
        return not submission.on_behalf or hasattr(submission, "confirmation")


class SubmissionDetailSerializer(SubmissionSerializer):
    measured_from = serializers.DateField(allow_null=True)
    measured_to = serializers.DateField(allow_null=True)
    method = serializers.CharField()
    equipment = serializers.CharField()
    conditions = serializers.CharField()
    traceability = serializers.CharField()
    filename = serializers.SerializerMethodField(help_text="Empty where the caller has no original file to fetch.")
    results = ReportedResultSerializer(many=True)
    budget = BudgetLineSerializer(many=True, source="budgets")

    def get_filename(self, submission: Submission) -> str:
        return submission.filename if access.sees_files(self.context["seat"], submission) else ""


class NewSubmissionSerializer(SubmissionDetailSerializer):
    replaces = serializers.SerializerMethodField(help_text="The versions that held results which this one replaces.")
    warnings = serializers.SerializerMethodField()

    def get_replaces(self, submission: Submission) -> list[int]:
        return sorted({each.submission.version for each in self.context["replaced"]})

    @extend_schema_field(ProblemSerializer(many=True))
    def get_warnings(self, submission: Submission) -> Any:
        return ProblemSerializer(self.context["warnings"], many=True).data
