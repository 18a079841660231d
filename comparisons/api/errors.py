"""Every error has one shape: {"error": {"code", "message", "problems": [{"place", "message"}]}}."""

from collections.abc import Iterator
from typing import Any

from django.http import Http404
from rest_framework import exceptions
from rest_framework.response import Response

from comparisons.errors import Refused, TooMany
from evaluation.errors import InputError, Problem


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    match error:
        case Http404() | exceptions.NotFound():
            return Response(NOT_FOUND, 404)
        case TooMany():
            return Response(body("too_many", str(error)), 429)
        case Refused():
            return Response(body("refused", str(error)), 409)
        case InputError():
            return Response(body("invalid", str(error), *error.problems), 400)
        case exceptions.ValidationError():
            return handle(InputError(*_problems(error.detail)), context)
        case exceptions.NotAuthenticated() | exceptions.AuthenticationFailed():
            return Response(body("not_authenticated", str(error.detail)), 401, headers={"WWW-Authenticate": "Bearer"})
        case exceptions.APIException():
            return Response(body(error.default_code, str(error.detail)), error.status_code)
    return None


def body(code: str, message: str, *problems: Problem) -> dict[str, Any]:
    listed = [{"place": problem.place, "message": problem.message} for problem in problems]
    return {"error": {"code": code, "message": message, "problems": listed}}


def _problems(detail: object, place: str = "") -> Iterator[Problem]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _problems(inner, f"{place}.{key}" if place else str(key))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _problems(inner, place if isinstance(inner, str) else f"{place}.{index}")
    else:
        yield Problem(str(detail), place)


NOT_FOUND = body("not_found", "There is nothing here that you may see.")
