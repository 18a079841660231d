from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from comparisons import access, current
from comparisons.api.base import ComparisonRoute
from comparisons.models import Attachment, Protocol
from comparisons.views.base import download


class ProtocolPointSerializer(serializers.Serializer[Any]):
    point = serializers.CharField(source="name")
    measurand = serializers.CharField()
    nominal = serializers.CharField(allow_null=True, help_text="A decimal number, as text so that no digit is lost.")
    nominal_unit = serializers.CharField()
    unit = serializers.CharField(help_text="Of the results and of the tolerance.")
    tolerance = serializers.CharField(allow_null=True, help_text="A half-width, as decimal text.")
    standards = serializers.ListField(child=serializers.CharField(), help_text="Empty means all.")


class AttachmentSerializer(serializers.Serializer[Attachment]):
    id = serializers.IntegerField()
    filename = serializers.CharField()
    sha256 = serializers.CharField(source="file_id")


class ProtocolSerializer(serializers.Serializer[Protocol]):
    version = serializers.IntegerField()
    fixed_at = serializers.DateTimeField(allow_null=True, help_text="Null while the pilot may still edit it freely.")
    reason = serializers.CharField(help_text="Why this version was made.")
    points = ProtocolPointSerializer(many=True)
    conditions = serializers.CharField()
    handling = serializers.CharField()
    reporting = serializers.CharField()
    uncertainty = serializers.ChoiceField(Protocol.Uncertainty.choices)
    runs = serializers.IntegerField()
    cycles = serializers.IntegerField()
    days_to_report = serializers.IntegerField(help_text="From the day the standard leaves a laboratory.")
    report_by = serializers.DateField(allow_null=True, help_text="For laboratories that have no visit.")
    pilot_is_blind = serializers.BooleanField()
    attachments = AttachmentSerializer(many=True)
    acknowledged_by = serializers.SerializerMethodField()

    def get_acknowledged_by(self, protocol: Protocol) -> list[str]:
        return list(protocol.acknowledgements.order_by("pk").values_list("laboratory__acronym", flat=True))


class NewestProtocol(ComparisonRoute):
    @extend_schema(responses=ProtocolSerializer, operation_id="protocol_newest")
    def get(self, request: Request, **_: Any) -> Response:
        """The newest version of the protocol."""
        return Response(ProtocolSerializer(current.protocol(self.seat.comparison)).data)


class ProtocolVersion(ComparisonRoute):
    @extend_schema(responses=ProtocolSerializer, operation_id="protocol_version")
    def get(self, request: Request, number: int, **_: Any) -> Response:
        return Response(ProtocolSerializer(get_object_or_404(self.seat.comparison.protocols, version=number)).data)


class ProtocolAttachment(ComparisonRoute):
    @extend_schema(responses={(200, "application/octet-stream"): bytes}, operation_id="protocol_attachment")
    def get(self, request: Request, id: int, **_: Any) -> HttpResponse:
        attached = access.attachment(self.seat, id)
        return download(attached.file.read(), attached.filename)
