"""A draft with all that anyone needs to check and recompute it, offline."""

from reports.bundle.verifying import Verified, verify_bundle
from reports.bundle.writing import seal, write_bundle

__all__ = ["Verified", "seal", "verify_bundle", "write_bundle"]
