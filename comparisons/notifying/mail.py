"""Sending the notices that wait in the outbox."""

from datetime import timedelta
from functools import partial

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from comparisons import broker
from comparisons.models import Notice

MOST_ATTEMPTS = 12
FIRST_RETRY = timedelta(minutes=1)
INTERRUPTED = "The worker stopped while sending, so this mail may not have arrived."


def wake_sender() -> None:
    if settings.EMAIL_URL:
        transaction.on_commit(partial(broker.send, "send_mail", queue="mail"))


def send_waiting() -> None:
    for notice in Notice.objects.filter(send_after__lte=timezone.now()).order_by("pk"):
        # Taken off the outbox before it is sent: after a crash it is listed as failed, and never sent twice.
        waiting = Notice.objects.filter(pk=notice.pk, attempts=notice.attempts, send_after__isnull=False)
        if waiting.update(attempts=notice.attempts + 1, send_after=None, error=INTERRUPTED) and not _send(notice):
            return  # the others would wait as long for the same server, and hold up the sweep


def failed() -> QuerySet[Notice]:
    return Notice.objects.filter(sent_at=None).exclude(error="")


def retry_failed() -> int:
    count = failed().update(send_after=timezone.now(), attempts=0)
    wake_sender()
    return count


def _send(notice: Notice) -> bool:
    row = Notice.objects.filter(pk=notice.pk)
    link = f"\n\n{settings.SITE_URL}{notice.path}" if notice.path else ""
    try:
        EmailMessage(notice.subject, f"{notice.body}{link}\n", to=[notice.email]).send()
    except (OSError, ValueError) as error:  # SMTP's errors are OSErrors; an unusable address is a ValueError
        again = timezone.now() + FIRST_RETRY * 2**notice.attempts if notice.attempts + 1 < MOST_ATTEMPTS else None
        row.update(send_after=again, error=f"{type(error).__name__}: {error}")
        return False
    # Mail to a bare address is an invitation or a password reset, whose link must not stay behind.
    forgotten = {} if notice.user_id else {"body": "", "path": ""}
    row.update(sent_at=timezone.now(), error="", **forgotten)
    return True
