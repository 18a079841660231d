"""Inviting people, and their roles."""

from datetime import timedelta

from allauth.account.models import EmailAddress
from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from comparisons import access, audit, limits
from comparisons.access import Seat
from comparisons.actions import acting, holding
from comparisons.errors import Refused
from comparisons.keys import hash_secret, new_secret
from comparisons.models import Invitation, Laboratory, Member, Notice, Role, User
from comparisons.notifying import notices

INVITED = audit.Event("people.invited", "invited {email} as {seat}")
REVOKED = audit.Event("people.invitation_revoked", "revoked the invitation of {email}")
JOINED = audit.Event("people.joined", "joined as {seat}, with the account {account} and the invitation of {email}")
ROLE_CHANGED = audit.Event("people.role_changed", "made {person} {seat}")
ENDED = audit.Event("people.membership_ended", "ended the membership of {person} as {seat}")

INVITATIONS_LAST = timedelta(days=30)
NO_LONGER_VALID = "This invitation has been used, has expired or was revoked. Ask the pilot for a new one."


def roles_in(laboratory: Laboratory | None) -> list[Role]:
    """The roles that its people can have, the usual one first. Reviewers have no laboratory."""
    if laboratory is None:
        return [Role.REVIEWER]
    if laboratory.leads and laboratory.takes_part:
        return [Role(laboratory.role), Role.PARTICIPANT]
    return [Role.PARTICIPANT]


def invite(
    *, actor: Seat, email: str, laboratory: Laboratory | None, role: str = "", by_mail: bool = False, once: str = ""
) -> str:
    """Return the link's secret, which is not stored. A participant may invite colleagues.

    `once` names one sending of a form: sent again, it gives the same link and no second invitation.
    """
    with acting(actor, even_if_closed=True) as seat:
        access.require(seat.is_pilot or (laboratory is not None and seat.speaks_for(laboratory)))
        laboratory = access.laboratory(seat, laboratory.pk) if laboratory else None
        allowed = roles_in(laboratory) if seat.is_pilot else [Role.PARTICIPANT]
        access.require(not role or role in allowed)
        email = email.strip().lower()
        occasion = f"{seat.comparison.pk}:{seat.user.pk}:{laboratory and laboratory.pk}:{email}:{once}"
        secret = salted_hmac("invitation", occasion, algorithm="sha256").hexdigest() if once else new_secret()
        if seat.comparison.invitations.filter(secret_hash=hash_secret(secret)).exists():
            return secret
        if laboratory and not laboratory.takes_part:
            raise Refused(f"{laboratory} does not take part, so nobody can be invited for it.")
        if notices.members(seat.comparison).filter(user__email__iexact=email).exists():
            raise Refused(f"{email} is already a member of this comparison.")
        limits.INVITATIONS.spend(seat.user)
        _revoke(seat, access.invitations(seat).filter(email=email))
        invitation = seat.comparison.invitations.create(
            laboratory=laboratory,
            role=role or allowed[0],
            email=email,
            secret_hash=hash_secret(secret),
            invited_by=seat.user,
            expires_at=timezone.now() + INVITATIONS_LAST,
        )
        audit.record(seat, INVITED, laboratory=laboratory, email=email, seat=seat_in_words(invitation))
        if by_mail:
            _mail(invitation, secret)
        return secret


def revoke_invitation(*, actor: Seat, invitation: Invitation) -> None:
    with acting(actor, even_if_closed=True) as seat:
        _revoke(seat, access.invitations(seat).filter(pk=invitation.pk))


def accept_invitation(*, actor: User, secret: str) -> Seat:
    """The actor must be signed in already: a link never stands in for a password."""
    with holding(access.invitation(secret).comparison_id) as comparison:
        invitation = access.invitation(secret)
        if not invitation.is_open or (invitation.laboratory and not invitation.laboratory.takes_part):
            raise Refused(NO_LONGER_VALID)
        if comparison.members.filter(user=actor, ended_at=None).exists():
            raise Refused("You are already a member of this comparison. Pass the link on to the person it is for.")
        hosts = notices.people_of(invitation.laboratory) if invitation.laboratory else []
        invitation.accepted_at = timezone.now()
        invitation.save(update_fields=["accepted_at"])
        member = comparison.members.create(user=actor, laboratory=invitation.laboratory, role=invitation.role)
        seat = access.seat(actor, comparison.slug)
        words = seat_in_words(member)
        audit.record(seat, JOINED, laboratory=seat.laboratory, seat=words, account=actor.email, email=invitation.email)
        notices.notify(
            {*notices.pilots(comparison), *hosts} - {actor},
            comparison=comparison,
            key=f"joined:{member.pk}",
            subject=f"{actor} has joined",
            body=f"{actor.email} accepted the invitation of {invitation.email} as {words}.",
            path=reverse("participants", args=[comparison.slug]),
        )
        return seat


def join_with_new_account(*, secret: str, name: str, password: str) -> Seat:
    with transaction.atomic():
        user = create_account(email=access.invitation(secret).email, name=name, password=password)
        return accept_invitation(actor=user, secret=secret)


def has_account(email: str) -> bool:
    return User.objects.filter(Q(email__iexact=email) | Q(emailaddress__email__iexact=email)).exists()


def create_account(*, email: str, name: str, password: str) -> User:
    """It never touches an account that exists."""
    taken = Refused(f"There is already an account for {email}. Sign in with it.")
    if has_account(email):
        raise taken
    user = User(email=email.lower(), name=name)
    user.set_password(password)
    try:
        with transaction.atomic():
            user.save()
            # Whoever invited them vouches for the address; allauth offers a second factor only to a verified one.
            EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=True)
    except IntegrityError:
        raise taken from None
    return user


def change_role(*, actor: Seat, member: Member, role: str) -> None:
    with acting(actor) as seat:
        access.require(seat.is_pilot)
        member = access.member(seat, member.pk)
        if member.role == role:
            return
        if role not in roles_in(member.laboratory):
            raise Refused(f"{member.user} cannot have this role. Change the role of their laboratory first.")
        _keep_a_pilot(seat, without=member)
        member.role = role
        member.save(update_fields=["role"])
        audit.record(seat, ROLE_CHANGED, person=str(member.user), seat=seat_in_words(member))
        if role == Role.PARTICIPANT:
            _revoke(seat, access.invitations(seat).filter(invited_by=member.user))


def may_end(seat: Seat, member: Member) -> bool:
    """Anyone may leave, and a laboratory looks after its own participants."""
    is_colleague = member.laboratory is not None and seat.speaks_for(member.laboratory)
    return seat.is_pilot or member.user == seat.user or (is_colleague and member.role == Role.PARTICIPANT)


def end_membership(*, actor: Seat, member: Member) -> None:
    """Also after the comparison is closed: people leave, and their access must end."""
    with acting(actor, even_if_closed=True) as seat:
        member = access.member(seat, member.pk)
        access.require(may_end(seat, member))
        _keep_a_pilot(seat, without=member)
        member.ended_at = timezone.now()
        member.save(update_fields=["ended_at"])
        audit.record(seat, ENDED, person=str(member.user), seat=seat_in_words(member))
        # They may still hold these links.
        theirs = Q(invited_by=member.user) | Q(email__iexact=member.user.email)
        _revoke(seat, seat.comparison.invitations.filter(theirs, accepted_at=None, revoked_at=None))
        Notice.objects.filter(comparison=seat.comparison, user=member.user).update(send_after=None)


def seat_in_words(holder: Member | Invitation) -> str:
    return f"{holder.role} for {holder.laboratory}" if holder.laboratory else str(holder.role)


def _keep_a_pilot(seat: Seat, *, without: Member) -> None:
    others = notices.members(seat.comparison).filter(role=Role.PILOT).exclude(pk=without.pk)
    if without.role == Role.PILOT and not others.exists():
        raise Refused(f"{without.user} is the only pilot. Invite a successor for {without.laboratory} first.")


def _revoke(seat: Seat, invitations: QuerySet[Invitation]) -> None:
    for invitation in invitations:
        invitation.revoked_at = timezone.now()
        invitation.save(update_fields=["revoked_at"])
        Notice.objects.filter(key=f"{seat.comparison.pk}:invitation:{invitation.pk}").update(send_after=None, path="")
        audit.record(seat, REVOKED, email=invitation.email)


def _mail(invitation: Invitation, secret: str) -> None:
    """To the bare address: an account that merely claims it must not find the link among its notices."""
    if not settings.EMAIL_URL:
        raise Refused("This site sends no mail. Copy the link and send it yourself.")
    notices.notify(
        [invitation.email],
        comparison=invitation.comparison,
        key=f"invitation:{invitation.pk}",
        subject="you are invited",
        body=f"{invitation.invited_by} invites you to {invitation.comparison} as {seat_in_words(invitation)}. "
        f"The link works once, and for {INVITATIONS_LAST.days} days.",
        path=reverse("invitation", args=[secret]),
    )
