"""Declaring calibration and measurement capabilities (CMCs), to be checked against the results."""

from collections.abc import Mapping
from decimal import Decimal

from comparisons import access, audit
from comparisons.access import Seat
from comparisons.actions import acting
from comparisons.errors import Refused
from comparisons.models import Audience, Capability, Laboratory
from evaluation.hashing import hash_json

DECLARED = audit.Event("capabilities.declared", "declared the CMCs of {lab}, {count} in all", Audience.LABORATORY)


def declare_capabilities(
    *, actor: Seat, laboratory: Laboratory, u_by_point: Mapping[str, Decimal], based_on: str | None = None
) -> None:
    """Replace the laboratory's CMCs, given as standard uncertainties. `based_on` is the `revision` that was edited."""
    # CMCs are often reviewed only once the report is final, and they change nothing in it.
    with acting(actor, even_if_closed=True) as seat:
        access.require(may_declare(seat, laboratory))
        present = declared(laboratory)
        if present == u_by_point:
            return
        if based_on not in (None, revision(present)):
            raise Refused("Someone else changed these CMCs while you were editing. Saving again replaces theirs.")
        laboratory.capabilities.all().delete()
        Capability.objects.bulk_create(
            Capability(laboratory=laboratory, point=point, u=str(u)) for point, u in u_by_point.items()
        )
        audit.record(seat, DECLARED, laboratory=laboratory, count=len(u_by_point))


def may_declare(seat: Seat, laboratory: Laboratory) -> bool:
    return laboratory.comparison_id == seat.comparison.pk and (seat.is_pilot or seat.speaks_for(laboratory))


def declared(laboratory: Laboratory) -> dict[str, Decimal]:
    return {capability.point: Decimal(capability.u) for capability in laboratory.capabilities.all()}


def revision(u_by_point: Mapping[str, Decimal]) -> str:
    return hash_json(u_by_point)
