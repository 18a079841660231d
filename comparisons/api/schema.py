"""What the OpenAPI schema says of every route: the token, the errors and the Idempotency-Key."""

from typing import Any

from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers

from comparisons.api.idempotency import HEADER

ERRORS = {"401": "No valid token.", "404": "It does not exist, or the caller may not see it."}
ERRORS_OF_POST = {
    "400": "The input cannot be used; `problems` says where and why.",
    "403": "The token can only read.",
    "409": "The comparison's rules do not allow this now.",
    "415": "The body is of a kind that this route does not read.",
    "429": "A rate limit was reached.",
}


class ProblemSerializer(serializers.Serializer[Any]):
    place = serializers.CharField()
    message = serializers.CharField()


class ErrorDetailSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()
    problems = ProblemSerializer(many=True)


class ErrorSerializer(serializers.Serializer[Any]):
    error = ErrorDetailSerializer()


class AutoSchema(openapi.AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        if self.method != "POST":
            return []
        description = "Any text. Repeating the request with the same key gives the first answer and creates nothing."
        return [OpenApiParameter(HEADER, str, OpenApiParameter.HEADER, description=description)]

    def get_operation(self, *arguments: Any, **named: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*arguments, **named)
        if operation:
            content = {"application/json": {"schema": self.resolve_serializer(ErrorSerializer(), "response").ref}}
            for status, description in (ERRORS | (ERRORS_OF_POST if self.method == "POST" else {})).items():
                operation["responses"].setdefault(status, {"description": description, "content": content})
        return operation


class BearerScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "comparisons.api.authentication.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: openapi.AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
