from django.db import models

from comparisons.models.base import Permanent
from evaluation.hashing import hash_bytes


class StoredFile(Permanent):
    """Bytes under their hash. In the database there is one thing to back up, and workers need no shared disk."""

    sha256 = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.sha256

    @classmethod
    def keep(cls, content: bytes) -> str:
        """Store the bytes unless they are there already, and return their hash."""
        sha256 = hash_bytes(content)
        if not cls.objects.filter(pk=sha256).exists():
            StoredFile.objects.bulk_create([StoredFile(sha256=sha256, content=content)], ignore_conflicts=True)
        return sha256

    def read(self) -> bytes:
        return bytes(self.content)
