from typing import Any

import msgspec
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from comparisons import access
from comparisons.actions.evaluations import cancel_evaluation, start_evaluation
from comparisons.api.base import ComparisonRoute
from comparisons.api.result_schema import ResultSerializer
from comparisons.models import Evaluation, Job
from evaluation.plan import CONSENSUS_METHODS


class EvaluationSerializer(serializers.Serializer[Evaluation]):
    id = serializers.IntegerField()
    number = serializers.IntegerField(help_text="As the pages and the audit trail call it.")
    state = serializers.ChoiceField(Job.State.choices, source="job.state")
    progress = serializers.FloatField(source="job.progress", help_text="From 0 to 1.")
    error = serializers.CharField(source="job.error", allow_blank=True, help_text="Why it failed.")
    is_trial = serializers.BooleanField(help_text="It departs from the plan, and so cannot be locked as a draft.")
    summary = serializers.CharField(allow_blank=True, help_text="The result in one sentence.")
    created_at = serializers.DateTimeField(source="job.created_at")
    finished_at = serializers.DateTimeField(source="job.finished_at", allow_null=True)


class EvaluationWithResultSerializer(EvaluationSerializer):
    result = ResultSerializer(allow_null=True, help_text="Null until the state is `done`.")


class StartSerializer(serializers.Serializer[Any]):
    """An empty object runs the plan. Anything that differs from the plan makes a trial."""

    method = serializers.ChoiceField(CONSENSUS_METHODS, required=False)
    trials = serializers.IntegerField(required=False, min_value=100, max_value=100_000_000)
    seed = serializers.IntegerField(required=False, min_value=0, max_value=2**53 - 1)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        """A misspelt option must not quietly run the plan."""
        if unknown := [ascii(key) for key in self.initial_data if key not in self.fields]:
            raise serializers.ValidationError(f"Unknown: {', '.join(unknown)}. Known: {', '.join(self.fields)}.")
        return attrs


class EvaluationsRoute(ComparisonRoute):
    def evaluations(self) -> QuerySet[Evaluation]:
        """Before a draft is disclosed there is not even an empty list."""
        readable = access.evaluations(self.seat)
        access.require(self.seat.sees_values or readable.exists())
        return readable.defer(*Evaluation.LARGE_FIELDS)

    def evaluation(self) -> Evaluation:
        return get_object_or_404(self.evaluations(), pk=self.kwargs["id"])


class Evaluations(EvaluationsRoute):
    @extend_schema(responses=EvaluationSerializer(many=True), operation_id="evaluations_list")
    def get(self, request: Request, **_: Any) -> Response:
        """Newest first. Participants and reviewers get those of the drafts that they may read."""
        return self.page(self.evaluations(), EvaluationSerializer)

    @extend_schema(request=StartSerializer, responses={202: EvaluationSerializer}, operation_id="evaluations_start")
    def post(self, request: Request, **_: Any) -> Response:
        """Evaluate the present results in the background. For pilots."""
        access.require(self.seat.sees_values)
        options = StartSerializer(data=request.data)
        options.is_valid(raise_exception=True)
        evaluation = start_evaluation(actor=self.seat, **options.validated_data)
        location = reverse("api-evaluation", args=[self.seat.comparison.slug, evaluation.pk])
        return Response(EvaluationSerializer(evaluation).data, 202, headers={"Location": location})


class OneEvaluation(EvaluationsRoute):
    @extend_schema(responses=EvaluationWithResultSerializer, operation_id="evaluations_read")
    def get(self, request: Request, **_: Any) -> HttpResponse:
        """With its result, once it is done."""
        evaluation = self.evaluation()
        result = None
        if evaluation.is_done:
            # The points go out as they are stored: there may be a million pairs.
            points = [msgspec.Raw(text) for text in evaluation.points.values_list("result_json", flat=True)]
            result = msgspec.json.decode(evaluation.overview_json, type=dict[str, msgspec.Raw]) | {"points": points}
        content = msgspec.json.encode({**EvaluationSerializer(evaluation).data, "result": result})
        return HttpResponse(content, content_type="application/json")


class CancelEvaluation(EvaluationsRoute):
    @extend_schema(request=None, responses=EvaluationSerializer, operation_id="evaluations_cancel")
    def post(self, request: Request, **_: Any) -> Response:
        """Stop an evaluation that is queued or running. For pilots."""
        evaluation = self.evaluation()
        cancel_evaluation(actor=self.seat, evaluation=evaluation)
        return Response(EvaluationSerializer(evaluation).data)
