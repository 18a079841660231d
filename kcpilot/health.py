from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse

from comparisons.models import Site


def healthz(request: HttpRequest) -> HttpResponse:
    """Redis is not asked: the site serves without it, and jobs wait in the database."""
    try:
        Site.objects.exists()
    except DatabaseError:
        return HttpResponse("database unavailable\n", content_type="text/plain", status=503)
    return HttpResponse("ok\n", content_type="text/plain")
