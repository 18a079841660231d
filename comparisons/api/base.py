from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from comparisons import access
from comparisons.access import Seat
from comparisons.api.idempotency import idempotent


class Route(GenericAPIView[Any]):
    def page(self, rows: QuerySet[Any] | list[Any], serializer: type[BaseSerializer[Any]]) -> Response:
        shown = self.paginate_queryset(rows)  # type: ignore[arg-type]  # it takes any sequence
        return self.get_paginated_response(serializer(shown, many=True).data)


class ComparisonRoute(Route):
    """A route under /api/v1/comparisons/{slug}/."""

    @cached_property
    def seat(self) -> Seat:
        return access.seat(self.request.user, self.kwargs["slug"])

    def initial(self, request: Request, *arguments: Any, **named: Any) -> None:
        super().initial(request, *arguments, **named)
        # The seat comes first, so that an outsider learns nothing from how a request is refused.
        if self.seat and request.method == "POST" and hasattr(self, "post"):
            vars(self)["post"] = idempotent(self.post)
