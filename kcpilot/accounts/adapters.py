"""Where kcpilot departs from allauth's defaults."""

import uuid
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from comparisons.models import Notice
from comparisons.notifying import mail
from kcpilot.accounts import second_factor

SILENT = ("account/messages/logged_in.txt", "account/messages/logged_out.txt")


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """Through the outbox, so that a mail server that is down costs a delay and not an error page."""
        if settings.EMAIL_URL:
            message = self.render_mail(template_prefix, email, context)
            Notice.objects.create(
                key=uuid.uuid4().hex, email=email, subject=message.subject, body=message.body, send_after=timezone.now()
            )
            mail.wake_sender()

    def get_reset_password_from_key_url(self, key: str) -> str:
        """From the site's own address, never from the Host of the request."""
        uidb36, _, token = key.partition("-")
        return f"{settings.SITE_URL}{reverse('account_reset_password_from_key', args=[uidb36, token])}"

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("account")

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *rest: Any, **named: Any
    ) -> None:
        if message_template not in SILENT:
            super().add_message(request, level, message_template or None, *rest, **named)


class SecondFactorAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    error_messages = DefaultMFAAdapter.error_messages | {
        "cannot_delete_authenticator": (
            "This site requires a second factor, so it cannot be turned off. "
            "To move it to another phone, ask whoever runs the site to reset it."
        )
    }

    def encrypt(self, text: str) -> str:
        return second_factor.encrypt(text)

    def decrypt(self, encrypted_text: str) -> str:
        return second_factor.decrypt(encrypted_text)

    def can_delete_authenticator(self, authenticator: Authenticator) -> bool:
        return not second_factor.is_required()
