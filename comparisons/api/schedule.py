from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from comparisons.api.base import ComparisonRoute
from comparisons.circulation import whereabouts
from comparisons.models import Loop, Standard, Visit
from comparisons.results import deadlines


class VisitSerializer(serializers.Serializer[Visit]):
    id = serializers.IntegerField()
    lab = serializers.CharField(source="laboratory")
    planned_arrival = serializers.DateField(allow_null=True)
    planned_departure = serializers.DateField(allow_null=True)
    days_delayed = serializers.IntegerField(help_text="How far delays have moved the planned departure.")
    delay_reason = serializers.CharField()
    arrived_on = serializers.DateField(allow_null=True)
    departed_on = serializers.DateField(allow_null=True)
    month_only = serializers.BooleanField(help_text="Of the actual dates only the month is known.")
    note = serializers.CharField()


class LoopSerializer(serializers.Serializer[whereabouts.Journey]):
    name = serializers.CharField(source="loop.name")
    shape = serializers.ChoiceField(Loop.Shape.choices, source="loop.shape")
    whereabouts = serializers.CharField(source="in_words")
    visits = VisitSerializer(many=True)


class StandardSerializer(serializers.Serializer[Standard]):
    name = serializers.CharField()
    loop = serializers.CharField(allow_null=True, help_text="Null if it travels in every loop.")
    description = serializers.CharField()
    damage = serializers.CharField()
    damaged_on = serializers.DateField(allow_null=True)
    replaces = serializers.CharField(allow_null=True)


class OwedSerializer(serializers.Serializer[deadlines.Owed]):
    lab = serializers.CharField(source="laboratory")
    due = serializers.DateField(allow_null=True)


class ScheduleSerializer(serializers.Serializer[Any]):
    loops = LoopSerializer(many=True)
    standards = StandardSerializer(many=True)
    results_due = OwedSerializer(many=True, help_text="Of every laboratory for a pilot; otherwise of the caller's.")
    conflicts = serializers.ListField(child=serializers.CharField(), help_text="Empty for all but pilots.")


class Schedule(ComparisonRoute):
    @extend_schema(responses=ScheduleSerializer, operation_id="schedule")
    def get(self, request: Request, **_: Any) -> Response:
        """Loops with their visits, planned and actual, and the travelling standards."""
        seat, comparison = self.seat, self.seat.comparison
        journeys = whereabouts.journeys([comparison])[comparison.pk]
        conflicts = whereabouts.conflicts(
            comparison, journeys, comparison.laboratories.all(), today=timezone.localdate()
        )
        owed = deadlines.owed([comparison])[comparison.pk]
        schedule = {
            "loops": journeys,
            "standards": comparison.standards.select_related("loop", "replaces"),
            "results_due": [each for each in owed if seat.is_pilot or seat.speaks_for(each.laboratory)],
            "conflicts": [each.text for each in conflicts if seat.is_pilot],
        }
        return Response(ScheduleSerializer(schedule).data)
