"""Secrets that are shown once and stored only as a hash: API tokens and invitation links."""

import secrets

from evaluation.hashing import hash_bytes


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def hash_secret(secret: str) -> str:
    """256 random bits need no salt and no slow hash."""
    return hash_bytes(secret.encode(errors="replace"))
