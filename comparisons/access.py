"""Who may see what. Views get their objects only from here, and what one may not see does not exist.

Running the site opens nothing: only a seat in a comparison does.
"""

from dataclasses import dataclass

from django.contrib.auth.models import AnonymousUser
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.http import Http404
from django.shortcuts import get_object_or_404

from comparisons.keys import hash_secret
from comparisons.models import (
    Attachment,
    Audience,
    AuditEntry,
    ChangeRequest,
    CheckRequest,
    Comparison,
    Evaluation,
    Invitation,
    Kind,
    Laboratory,
    Loop,
    Member,
    PlanVersion,
    Protocol,
    Role,
    Standard,
    Status,
    Submission,
    User,
    Visit,
)


@dataclass(frozen=True)
class Seat:
    """A person's place in one comparison."""

    user: User
    comparison: Comparison
    role: Role
    laboratory: Laboratory | None
    has_reported: bool
    pilot_is_blind: bool

    @property
    def is_pilot(self) -> bool:
        """Pilot or co-pilot."""
        return self.role in (Role.PILOT, Role.CO_PILOT)

    @property
    def is_reviewer(self) -> bool:
        return self.role == Role.REVIEWER

    @property
    def takes_part(self) -> bool:
        return self.laboratory is not None and self.laboratory.takes_part

    @property
    def sees_values(self) -> bool:
        """Whether this person may see every laboratory's results, and what is derived from them."""
        if not self.is_pilot or self.laboratory is None:
            return False
        return (
            self.has_reported  # nothing seen now can steer their own result
            or not self.laboratory.measures
            or not self.pilot_is_blind
            or self.comparison.is_disclosed
        )

    def speaks_for(self, laboratory: Laboratory) -> bool:
        return self.laboratory is not None and self.laboratory.pk == laboratory.pk


def require(allowed: bool) -> None:
    if not allowed:
        raise Http404


def seats(user: User) -> list[Seat]:
    return [_seat(user, member) for member in _memberships(user).order_by("-comparison_id")]


def seat(user: User | AnonymousUser, slug: str) -> Seat:
    if not isinstance(user, User):
        raise Http404
    return _seat(user, get_object_or_404(_memberships(user), comparison__slug=slug))


def submissions(seat: Seat) -> QuerySet[Submission]:
    """Others' submissions stay closed even after Draft A, which shows results but not files or earlier versions."""
    every = seat.comparison.submissions.select_related("laboratory")
    if seat.sees_values:
        return every
    return every.filter(laboratory=seat.laboratory) if seat.laboratory else every.none()


def check_requests(seat: Seat) -> QuerySet[CheckRequest]:
    """That a laboratory was asked to check says that its result stands out."""
    every = CheckRequest.objects.filter(laboratory__comparison=seat.comparison).select_related("laboratory")
    if seat.sees_values:
        return every
    return every.filter(laboratory=seat.laboratory) if seat.laboratory else every.none()


def change_requests(seat: Seat) -> QuerySet[ChangeRequest]:
    """Those made before Draft A need no vote, and so concern only the laboratory and the pilot."""
    every = seat.comparison.change_requests.select_related("laboratory")
    if seat.sees_values:
        return every
    if seat.laboratory is None:
        return every.none()
    visible = Q(laboratory=seat.laboratory)
    if seat.takes_part and seat.comparison.disclosed_at:
        visible |= Q(created_at__gte=seat.comparison.disclosed_at)
    return every.filter(visible)


def evaluations(seat: Seat) -> QuerySet[Evaluation]:
    every = seat.comparison.evaluations.select_related("job")
    if seat.sees_values:
        return every
    if seat.is_reviewer:
        return every.filter(readers=Evaluation.Readers.REVIEWERS)
    if seat.takes_part:
        return every.exclude(readers=Evaluation.Readers.PILOTS)
    return every.none()


def link_targets(seat: Seat) -> QuerySet[Evaluation]:
    """A Final report is published, so any pilot may link to its result. A pilot study's stays with its members."""
    finals = Evaluation.objects.filter(is_final=True, comparison__status=Status.APPROVED).select_related("comparison")
    finals = finals.filter(
        ~Q(comparison__kind=Kind.PILOT_STUDY) | Q(comparison__in=_memberships(seat.user).values("comparison"))
    )
    return finals.exclude(comparison=seat.comparison) if seat.is_pilot else finals.none()


def plans(seat: Seat) -> QuerySet[PlanVersion]:
    """A plan written in sight of results can betray them, by a stated value or by whom it leaves out."""
    every = seat.comparison.plans.all()
    return every if seat.sees_values else every.filter(informed=False)


def audit_entries(seat: Seat) -> QuerySet[AuditEntry]:
    every = seat.comparison.audit_entries.all()
    if seat.sees_values:
        return every
    readable = Q(audience=Audience.MEMBERS)
    if seat.takes_part:
        readable |= Q(audience=Audience.PARTICIPANTS)
    if seat.laboratory:
        readable |= Q(audience=Audience.LABORATORY, laboratory=seat.laboratory)
    return every.filter(readable)


def laboratory(seat: Seat, pk: int) -> Laboratory:
    return get_object_or_404(seat.comparison.laboratories, pk=pk)


def member(seat: Seat, pk: int) -> Member:
    return get_object_or_404(seat.comparison.members.select_related("user", "laboratory"), pk=pk, ended_at=None)


def invitations(seat: Seat) -> QuerySet[Invitation]:
    """Those neither accepted nor revoked. A participant sees those of fellow participants in its laboratory."""
    waiting = seat.comparison.invitations.filter(accepted_at=None, revoked_at=None).select_related("laboratory")
    if seat.is_pilot:
        return waiting
    return waiting.filter(laboratory=seat.laboratory, role=Role.PARTICIPANT)


def invitation(secret: str) -> Invitation:
    """Whoever holds the link may see whom it invites, and to what."""
    every = Invitation.objects.select_related("comparison", "laboratory", "invited_by")
    return get_object_or_404(every, secret_hash=hash_secret(secret))


def attachment(seat: Seat, pk: int) -> Attachment:
    return get_object_or_404(Attachment, protocol__comparison=seat.comparison, pk=pk)


def loop(seat: Seat, pk: int) -> Loop:
    return get_object_or_404(seat.comparison.loops, pk=pk)


def standard(seat: Seat, pk: int) -> Standard:
    return get_object_or_404(seat.comparison.standards, pk=pk)


def visits(seat: Seat) -> QuerySet[Visit]:
    return Visit.objects.filter(loop__comparison=seat.comparison).select_related("loop", "laboratory")


def visit(seat: Seat, pk: int) -> Visit:
    return get_object_or_404(visits(seat), pk=pk)


def sees_notes(seat: Seat, visit: Visit) -> bool:
    """A visit's photos and notes may show a reading, so they are for its laboratory and the pilots."""
    return seat.is_pilot or seat.speaks_for(visit.laboratory)


def _memberships(user: User) -> QuerySet[Member]:
    protocols = Protocol.objects.filter(comparison=OuterRef("comparison")).order_by("-version")
    return (
        Member.objects.filter(user=user, user__is_active=True, ended_at=None)
        .select_related("comparison", "laboratory")
        .annotate(
            has_reported=Exists(Submission.objects.filter(laboratory=OuterRef("laboratory"))),
            pilot_is_blind=Subquery(protocols.values("pilot_is_blind")[:1]),
        )
    )


def _seat(user: User, member: Member) -> Seat:
    annotations = vars(member)
    return Seat(
        user=user,
        comparison=member.comparison,
        role=Role(member.role),
        laboratory=member.laboratory,
        has_reported=annotations["has_reported"],
        pilot_is_blind=annotations["pilot_is_blind"] is not False,
    )


def sees_files(seat: Seat, submission: Submission) -> bool:
    """What the pilot entered a laboratory's results from may hold other laboratories' as well."""
    return seat.sees_values or (seat.speaks_for(submission.laboratory) and not submission.files_for_pilots)


def reporting_laboratories(seat: Seat) -> QuerySet[Laboratory]:
    """Those whose results this person may send."""
    every = seat.comparison.laboratories.all()
    return every if seat.is_pilot else every.filter(pk=seat.laboratory.pk) if seat.laboratory else every.none()
