"""Errors that no view answered: our own page for a person, and the API's one shape for a program."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views import defaults

from comparisons.api import errors


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if _is_api(request):
        return JsonResponse(errors.body("invalid", "The request is too large or malformed."), status=400)
    return defaults.bad_request(request, exception)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if _is_api(request):
        return JsonResponse(errors.NOT_FOUND, status=404, json_dumps_params={"separators": (",", ":")})
    return defaults.page_not_found(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    if _is_api(request):
        message = "The site could not do this, perhaps because its database is away or full. Try again later."
        return JsonResponse(errors.body("server_error", message), status=500)
    return defaults.server_error(request)


def _is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")
