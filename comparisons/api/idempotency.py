"""A POST repeated with the same Idempotency-Key gets the first answer again, and creates nothing."""

import json
from collections.abc import Callable
from typing import Any, cast

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import QueryDict
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.encoders import JSONEncoder

from comparisons.errors import Refused
from comparisons.keys import hash_secret
from comparisons.models import RememberedAnswer, User
from evaluation.hashing import hash_bytes

HEADER = "Idempotency-Key"

Handler = Callable[..., Response]


def idempotent(post: Handler) -> Handler:
    def post_once(request: Request, *arguments: Any, **named: Any) -> Response:
        key = request.headers.get(HEADER)
        if not key:
            return post(request, *arguments, **named)
        request_hash = _hash(request)
        # A repeat that comes meanwhile waits at the unique key. A refusal rolls the key back, so it can be tried again.
        with transaction.atomic():
            remembered, is_first = RememberedAnswer.objects.get_or_create(
                user=cast(User, request.user), key_hash=hash_secret(key), defaults={"request_hash": request_hash}
            )
            if is_first:
                response = post(request, *arguments, **named)
                remembered.status = response.status_code
                remembered.answer_json = json.dumps(response.data, cls=JSONEncoder)
                remembered.save()
                return response
        if remembered.request_hash != request_hash:
            raise Refused(f"This {HEADER} was used for a different request.")
        return Response(json.loads(remembered.answer_json), remembered.status)

    return post_once


def _hash(request: Request) -> str:
    """Of what was meant and not of the bytes, since a multipart boundary differs every time."""
    content = sorted(request.data.lists()) if isinstance(request.data, QueryDict) else request.data
    return hash_secret(json.dumps([request.path, content], sort_keys=True, default=_text))


def _text(value: object) -> str:
    if not isinstance(value, UploadedFile):
        return str(value)
    content = value.read()
    value.seek(0)
    return hash_bytes(content)
