import pytest
from allauth.account.models import EmailAddress
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.test import Client
from django.utils import timezone

from comparisons import limits
from comparisons.actions.people import invite
from comparisons.models import Invitation, Notice, Role, User
from tests.cast import PASSWORD
from tests.comparisons.protocol.pages import path, send, shown, text

ACCOUNT = {"name": "New Person", "password": "a long new password", "again": "a long new password"}


def link(cast, email="new@example.org", by=None, **options):
    secret = invite(actor=(by or cast.pilot).seat, email=email, laboratory=cast.a.laboratory, **options)
    return f"/invitation/{secret}/"


def test_a_new_person_goes_from_the_link_to_the_protocol_and_on_to_the_results_form(cast):
    visitor = Client()
    protocol = visitor.post(link(cast), ACCOUNT, follow=True)
    assert "Acknowledge the protocol" in text(protocol)
    assert protocol.context["seat"].laboratory == cast.a.laboratory
    assert visitor.post(path(cast.a, "acknowledge"), {"version": 1}).url == path(cast.a, "submit")
    assert EmailAddress.objects.get(email="new@example.org").primary


@pytest.mark.parametrize("field", ["accepted_at", "revoked_at", "expires_at"])
def test_a_used_revoked_or_expired_link_makes_no_account(cast, field):
    address = link(cast)
    Invitation.objects.update(**{field: timezone.now()})
    assert Client().post(address, ACCOUNT).status_code == 410
    assert not User.objects.filter(email="new@example.org").exists()


def test_a_weak_password_is_refused_and_the_link_stays_good(cast):
    assert "too short" in text(Client().post(link(cast), ACCOUNT | {"password": "short", "again": "short"}))
    assert Invitation.objects.get().is_open


def test_a_link_neither_signs_in_to_nor_changes_an_existing_account(cast):
    visitor = Client()
    assert "Sign in to accept" in text(visitor.post(link(cast, "OUTSIDER@example.org"), ACCOUNT))
    assert "_auth_user_id" not in visitor.session
    assert User.objects.get(pk=cast.outsider.user.pk).check_password(PASSWORD)
    assert Invitation.objects.get().is_open


def test_signing_in_from_the_invitation_asks_for_the_second_factor(cast):
    TOTP.activate(cast.outsider.user, generate_totp_secret())
    typed = {"login": "outsider@example.org", "password": PASSWORD, "next": link(cast, "outsider@example.org")}
    assert "/2fa/authenticate/" in Client().post("/accounts/login/", typed).url


def test_a_signed_in_person_accepts_with_a_button_and_not_by_opening_the_link(cast):
    address = link(cast)
    assert "signed in with another address" in text(cast.outsider.client.get(address))
    assert "already a member" in text(cast.b.client.post(address))
    assert Invitation.objects.get().is_open
    cast.outsider.client.post(address)
    assert cast.outsider.seat.role == Role.PARTICIPANT


def test_sending_the_form_twice_gives_the_same_links_and_one_mail_each(cast, settings):
    settings.EMAIL_URL = "memorymail://"
    typed = shown(cast.pilot, "invite") | {"to_review": "Some One <r1@example.org>; r2@example.org"}
    first, second = (cast.pilot.client.post(path(cast.pilot, "invite"), typed).context["links"] for _ in range(2))
    assert first == second
    assert list(Notice.objects.order_by("pk").values_list("email", "user")) == [
        ("r1@example.org", None),
        ("r2@example.org", None),
    ]
    assert set(Invitation.objects.values_list("role", flat=True)) == {Role.REVIEWER}


def test_inviting_again_or_revoking_ends_the_earlier_link(cast):
    earlier, later = link(cast), link(cast)
    assert (Client().get(earlier).status_code, Client().get(later).status_code) == (410, 200)
    revoke = path(cast.pilot, "revoke-invitation", Invitation.objects.latest("pk").pk)
    assert cast.b.client.post(revoke).status_code == 404
    cast.pilot.client.post(revoke)
    assert Client().get(later).status_code == 410


def test_a_participant_invites_for_its_own_laboratory_only(cast):
    send(cast.a, "invite", **{f"to_{each.laboratory.pk}": f"new-{each.user.email}" for each in (cast.a, cast.b)})
    assert list(Invitation.objects.values_list("email", "role")) == [("new-a@example.org", Role.PARTICIPANT)]
    assert cast.reviewer.client.get(path(cast.a, "invite")).status_code == 404


def test_invitations_are_rate_limited_and_none_of_a_refused_batch_is_made(cast, monkeypatch):
    monkeypatch.setattr(limits, "INVITATIONS", limits.Limit("invitations", 1))
    assert "reached the limit" in text(send(cast.pilot, "invite", to_review="r1@example.org r2@example.org"))
    assert not Invitation.objects.exists()


def test_ending_a_membership_ends_access_and_the_links_it_made_but_keeps_the_history(cast):
    address, member = link(cast, by=cast.a), cast.a.user.memberships.get()
    assert cast.b.client.post(path(cast.b, "end-membership", member.pk)).status_code == 404
    assert "Former members" in text(send(cast.pilot, "end-membership", member.pk))
    assert cast.a.client.get(path(cast.a, "protocol")).status_code == 404
    assert cast.a.api.get(path(cast.a, "api-schedule")).status_code == 404
    assert Client().get(address).status_code == 410


def test_the_last_pilot_can_neither_leave_nor_step_down(cast):
    member = cast.pilot.user.memberships.get()
    assert "is the only pilot" in text(send(cast.pilot, "end-membership", member.pk))
    assert "is the only pilot" in text(send(cast.pilot, "change-role", member.pk, role="participant"))
    cast.join("successor", "PILOT", Role.PILOT)
    send(cast.pilot, "change-role", member.pk, role="participant")
    assert not cast.pilot.seat.is_pilot
