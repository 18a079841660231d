from typing import Any, cast

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from comparisons import access
from comparisons.access import Seat
from comparisons.api.base import ComparisonRoute, Route
from comparisons.models import Kind, Role, Status, User


class ComparisonSerializer(serializers.Serializer[Seat]):
    slug = serializers.CharField(source="comparison.slug")
    identifier = serializers.CharField(source="comparison.identifier")
    title = serializers.CharField(source="comparison.title")
    kind = serializers.ChoiceField(Kind.choices, source="comparison.kind")
    area = serializers.CharField(source="comparison.area")
    status = serializers.ChoiceField(Status.choices, source="comparison.status")
    role = serializers.ChoiceField(Role.choices, help_text="The caller's.")
    lab = serializers.CharField(source="laboratory", allow_null=True, help_text="The caller's.")


class Comparisons(Route):
    @extend_schema(responses=ComparisonSerializer(many=True), operation_id="comparisons_list")
    def get(self, request: Request) -> Response:
        """The comparisons in which the caller has a role."""
        return self.page(access.seats(cast(User, request.user)), ComparisonSerializer)


class OneComparison(ComparisonRoute):
    @extend_schema(responses=ComparisonSerializer)
    def get(self, request: Request, **_: Any) -> Response:
        return Response(ComparisonSerializer(self.seat).data)
