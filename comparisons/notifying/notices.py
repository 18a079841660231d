"""Telling people things. A notice is written with the change that causes it, and mailed later if mail is set up."""

from collections.abc import Iterable

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from comparisons import access
from comparisons.models import Comparison, Laboratory, Member, Notice, Role, User
from comparisons.notifying import mail


def members(comparison: Comparison) -> QuerySet[Member]:
    return comparison.members.filter(ended_at=None, user__is_active=True).select_related("user")


def people_of(laboratory: Laboratory) -> list[User]:
    return [member.user for member in members(laboratory.comparison).filter(laboratory=laboratory)]


def pilots(comparison: Comparison) -> list[User]:
    return [member.user for member in members(comparison).filter(role__in=[Role.PILOT, Role.CO_PILOT])]


def participants(comparison: Comparison) -> list[User]:
    """The people of every laboratory that still takes part, pilots included."""
    taking_part = members(comparison).exclude(role=Role.REVIEWER).filter(laboratory__withdrawn_at=None)
    return [member.user for member in taking_part]


def reviewers(comparison: Comparison) -> list[User]:
    return [member.user for member in members(comparison).filter(role=Role.REVIEWER)]


def notify(
    people: Iterable[User | str], *, comparison: Comparison, key: str, subject: str, body: str, path: str = ""
) -> None:
    """Tell people, or bare addresses, of one occasion. Whoever was told under this key is not told again."""
    Notice.objects.bulk_create(
        [
            Notice(
                key=f"{comparison.pk}:{key}",
                email=person if isinstance(person, str) else person.email,
                user=None if isinstance(person, str) else person,
                comparison=comparison,
                subject=" ".join(f"{comparison.identifier}: {subject}".split()),
                body=body,
                path=path,
                send_after=timezone.now() if settings.EMAIL_URL else None,
            )
            for person in people
            # An address without an account has no site to look at, and its link is a secret not to be kept.
            if settings.EMAIL_URL or not isinstance(person, str)
        ],
        ignore_conflicts=True,
    )
    mail.wake_sender()


def pilots_who_see_values(comparison: Comparison) -> list[User]:
    """For news that says something of a result, such as that it was checked or replaced."""
    return [user for user in pilots(comparison) if access.seat(user, comparison.slug).sees_values]
