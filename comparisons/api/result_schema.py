"""The part of a result that outside programs may rely on, for the OpenAPI schema. A result also holds its working."""

from typing import Any

from rest_framework import serializers

from evaluation.result import FORMAT


class ReferenceSerializer(serializers.Serializer[Any]):
    method = serializers.CharField(help_text="The one really used.")
    value = serializers.FloatField()
    exact = serializers.CharField(help_text="The value with all its digits.")
    u = serializers.FloatField(allow_null=True, help_text="Standard uncertainty.")
    tau = serializers.FloatField(allow_null=True, help_text="Dark uncertainty.")
    loop = serializers.CharField(required=False)


class ConsistencySerializer(serializers.Serializer[Any]):
    chi2 = serializers.FloatField()
    dof = serializers.IntegerField()
    p = serializers.FloatField()
    passes = serializers.BooleanField()


class DeviationSerializer(serializers.Serializer[Any]):
    lab = serializers.CharField()
    d = serializers.FloatField(help_text="In the point's unit, or a plain fraction where the point is relative.")
    U = serializers.FloatField(allow_null=True, help_text="Expanded uncertainty of d.")
    En = serializers.FloatField(allow_null=True)


class EquivalenceSerializer(DeviationSerializer):
    in_reference = serializers.BooleanField()


class PairSerializer(DeviationSerializer):
    other = serializers.CharField(help_text="d = lab − other.")


class FindingSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class PointResultSerializer(serializers.Serializer[Any]):
    point = serializers.CharField()
    unit = serializers.CharField(allow_blank=True)
    reference = ReferenceSerializer(allow_null=True, help_text="The first loop's.")
    references = ReferenceSerializer(many=True)
    consistency = ConsistencySerializer(allow_null=True)
    doe = EquivalenceSerializer(many=True)
    pairs = PairSerializer(many=True)
    findings = FindingSerializer(many=True)


class ResultSerializer(serializers.Serializer[Any]):
    format = serializers.CharField(help_text=f"`{FORMAT}`")
    points = PointResultSerializer(many=True)
    plan = serializers.DictField()
    seed = serializers.IntegerField()
    software = serializers.DictField(child=serializers.CharField())
