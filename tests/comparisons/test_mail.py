from datetime import timedelta

import pytest
from django.core.mail import EmailMessage
from django.utils import timezone

from comparisons.models import Notice
from comparisons.notifying import mail, notices, reminders
from comparisons.todos import Todo


@pytest.fixture
def tell(cast, settings):
    settings.EMAIL_URL = "smtp://127.0.0.1"

    def tell(person=cast.a.user, subject="Hello"):
        notices.notify([person], comparison=cast.comparison, key="k", subject=subject, body="Text", path="/there/")

    return tell


def sending_raises(monkeypatch, error):
    def send(message):
        raise error

    monkeypatch.setattr(EmailMessage, "send", send)


def test_a_notice_is_mailed_once_however_often_the_sweep_runs(tell, mailoutbox):
    tell()
    mail.send_waiting()
    mail.send_waiting()
    assert [(each.to, each.subject, each.body) for each in mailoutbox] == [
        (["a@example.org"], "TEST.EM-S1: Hello", "Text\n\nhttp://127.0.0.1:8000/there/\n")
    ]


def test_a_subject_cannot_add_a_header(tell, mailoutbox):
    tell(subject="Hello\r\nBcc: other@example.org")
    mail.send_waiting()
    assert mailoutbox[0].message()["Bcc"] is None


def test_mail_that_fails_is_tried_again_later(tell, mailoutbox, monkeypatch):
    tell()
    with monkeypatch.context() as patch:
        sending_raises(patch, ConnectionRefusedError("refused"))
        mail.send_waiting()
    mail.send_waiting()
    assert not mailoutbox
    assert mail.failed().get().send_after > timezone.now()
    Notice.objects.update(send_after=timezone.now())
    mail.send_waiting()
    assert len(mailoutbox) == 1
    assert not mail.failed().exists()


def test_a_worker_that_dies_while_sending_does_not_send_again(tell, mailoutbox, monkeypatch):
    tell()
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        sending_raises(patch, SystemExit())
        mail.send_waiting()
    mail.send_waiting()
    assert not mailoutbox
    assert mail.failed().get().error == mail.INTERRUPTED


def test_the_link_in_a_mail_to_a_bare_address_is_forgotten_once_sent(tell, mailoutbox):
    tell("new@example.org")
    mail.send_waiting()
    assert "/there/" in mailoutbox[0].body
    assert Notice.objects.get().path == ""


def test_without_a_mail_server_notices_stay_on_the_site(tell, cast, settings, mailoutbox):
    settings.EMAIL_URL = ""
    tell()
    tell("new@example.org")
    mail.send_waiting()
    assert not mailoutbox
    assert Notice.objects.get().user == cast.a.user


@pytest.mark.parametrize(("days", "subjects"), [(8, []), (7, ["Due soon: Report"]), (-1, ["Overdue: Report"])])
def test_a_task_with_a_date_is_reminded_of_once(cast, monkeypatch, days, subjects):
    due = timezone.localdate() + timedelta(days=days)
    monkeypatch.setattr(
        reminders, "todos", lambda seats: [Todo(seat=seat, text="Report", path="/p/", due=due) for seat in seats]
    )
    reminders.remind_everyone()
    reminders.remind_everyone()
    assert [notice.subject for notice in cast.a.user.notices.all()] == [f"TEST.EM-S1: {each}" for each in subjects]
