"""SHA-256 over canonical JSON (RFC 8785), so that a hash does not depend on who wrote the JSON."""

import hashlib

import msgspec
import rfc8785


def canonical_json(value: object) -> bytes:
    """Refuses infinity, NaN and integers from 2⁵³, which JSON readers do not agree on."""
    return rfc8785.dumps(msgspec.to_builtins(value))


def hash_bytes(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def hash_json(value: object) -> str:
    return hash_bytes(canonical_json(value))
