"""Setting a comparison up, and acknowledging its protocol."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils import timezone

from comparisons.access import Seat
from comparisons.models import Acknowledgement, Invitation, Laboratory, Member, Protocol, Status, Submission, Visit
from comparisons.todos import Todo, source


@source
def setting_up(seats: Sequence[Seat]) -> Iterator[Todo]:
    planned = [seat for seat in seats if seat.comparison.status == Status.PLANNED]
    keys = [seat.comparison.pk for seat in planned if seat.is_pilot]
    with_points = set(
        Protocol.objects.filter(comparison__in=keys).exclude(points_json="[]").values_list("comparison", flat=True)
    )
    others = Laboratory.objects.filter(comparison__in=keys).exclude(role=Laboratory.Role.PILOT)
    with_others = set(others.values_list("comparison", flat=True))
    with_visits = set(Visit.objects.filter(loop__comparison__in=keys).values_list("loop__comparison", flat=True))
    for seat in planned:
        key = seat.comparison.pk
        if not seat.is_pilot:
            yield Todo(seat=seat, text="Waiting for the pilot to fix the protocol", order=10)
            continue
        if key not in with_points:
            yield _step(seat, "Write the protocol, with its points", "edit-protocol", order=0)
        if key not in with_others:
            yield _step(seat, "List the participating laboratories", "participants", order=2)
        if key not in with_visits:
            yield _step(seat, "Plan the circulation", "circulation", order=4)
        if key in with_points:
            yield _step(seat, "Fix the protocol", "fix-protocol", order=10)


@source
def inviting(seats: Sequence[Seat]) -> Iterator[Todo]:
    """Not for a laboratory whose results the pilot has entered: that pilot may be working alone."""
    pilots = [
        seat
        for seat in seats
        if seat.is_pilot and (seat.comparison.is_circulating or seat.comparison.status == Status.PLANNED)
    ]
    its_own = {"laboratory": OuterRef("pk")}
    invited = Invitation.objects.filter(**its_own, accepted_at=None, revoked_at=None, expires_at__gt=timezone.now())
    unreached = defaultdict(list)
    for laboratory in Laboratory.objects.filter(
        ~Exists(Member.objects.filter(**its_own, ended_at=None)),
        ~Exists(invited),
        ~Exists(Submission.objects.filter(**its_own)),
        comparison__in=[seat.comparison.pk for seat in pilots],
    ):
        if laboratory.takes_part:
            unreached[laboratory.comparison_id].append(laboratory)
    for seat in pilots:
        if waiting := unreached[seat.comparison.pk]:
            whose = waiting[0] if len(waiting) == 1 else f"{len(waiting)} laboratories"
            yield _step(seat, f"Invite the people of {whose}", "invite", order=12)


@source
def acknowledging(seats: Sequence[Seat]) -> Iterator[Todo]:
    asked = [seat for seat in seats if seat.takes_part and seat.comparison.status != Status.PLANNED]
    versions = Protocol.objects.filter(comparison__in=[seat.comparison.pk for seat in asked]).order_by("version")
    newest = {key: (pk, version) for key, pk, version in versions.values_list("comparison", "pk", "version")}
    own = Acknowledgement.objects.filter(laboratory__in=[seat.laboratory for seat in asked])
    acknowledged = set(own.values_list("protocol", flat=True))
    for seat in asked:
        pk, version = newest[seat.comparison.pk]
        if pk not in acknowledged and (seat.comparison.is_circulating or version > 1):
            text = (
                "Read and acknowledge the protocol"
                if version == 1
                else f"Acknowledge version {version} of the protocol"
            )
            # Once measuring is over it must not stand in the way of a draft's approval.
            yield _step(seat, text, "protocol", order=15 if seat.comparison.is_circulating else 100)


def _step(seat: Seat, text: str, page: str, *, order: int) -> Todo:
    return Todo(seat=seat, text=text, path=reverse(page, args=[seat.comparison.slug]), order=order)
