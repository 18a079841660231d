"""What the models share."""

import msgspec
from django.db import models


class Permanent(models.Model):
    """A row that is written once. Database triggers refuse to change or remove it (see triggers.py)."""

    class Meta:
        abstract = True


def to_json(value: object) -> str:
    """JSON goes into text columns: PostgreSQL's jsonb rewrites numbers and key order, and hashes depend on both."""
    return msgspec.json.encode(value).decode()
