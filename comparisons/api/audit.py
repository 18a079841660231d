from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from comparisons import access, audit
from comparisons.api.base import ComparisonRoute
from comparisons.models import AuditEntry


class AuditContentSerializer(serializers.Serializer[Any]):
    salt = serializers.CharField()
    at = serializers.CharField()
    actor = serializers.CharField()
    action = serializers.CharField()
    details = serializers.DictField()


class AuditEntrySerializer(serializers.Serializer[AuditEntry]):
    number = serializers.IntegerField()
    digest = serializers.CharField(help_text="SHA-256 of `content` as RFC 8785 JSON.")
    head = serializers.CharField(help_text="SHA-256 of [the previous head, number, digest].")
    content = AuditContentSerializer()
    sentence = serializers.SerializerMethodField()

    def get_sentence(self, entry: AuditEntry) -> str:
        return audit.sentence(entry.content)


class AuditEntries(ComparisonRoute):
    @extend_schema(responses=AuditEntrySerializer(many=True))
    def get(self, request: Request, **_: Any) -> Response:
        """The audit entries that the caller may read, oldest first."""
        return self.page(access.audit_entries(self.seat), AuditEntrySerializer)
