from datetime import timedelta

import pytest
from django.http import Http404
from django.utils import timezone

from comparisons.actions.plans import change_plan
from comparisons.errors import Refused
from comparisons.models import Job, Notice, Status
from evaluation.errors import InputError
from evaluation.plan import read_plan
from reports.actions.locking import lock_draft
from reports.actions.reviewing import add_comment, answer, record_reply
from reports.models import Stage
from reports.rounds import round_of
from tests.cast import run_jobs
from tests.reports.drafts.steps import TAB, everyone_approves, lock, lock_draft_b, lock_final, record_of, withdraw

MEAN = read_plan({"reference": {"method": "mean"}})


@pytest.fixture
def draft(cast, evaluation):
    return lock(cast)


def key_of(person, draft):
    return round_of(draft).party_of(person.seat).key


def pass_the_deadline(monkeypatch, draft):
    monkeypatch.setattr(timezone, "localdate", lambda: draft.reply_by + timedelta(days=1))


def test_draft_b_waits_for_every_laboratory(cast, draft):
    answer(actor=cast.a.seat, draft=draft, approves=True)

    with pytest.raises(Refused, match="still waiting for the approval of PILOT, LAB-B"):
        lock_draft(actor=cast.pilot.seat, stage=Stage.B)


def test_the_versions_run_from_a1_to_final(cast, draft):
    lock(cast)
    lock_draft_b(cast)
    answer(actor=cast.reviewer.seat, draft=lock(cast, Stage.B), approves=True)
    final = lock(cast, Stage.FINAL)

    assert [each.version for each in cast.comparison.drafts.all()] == ["A1", "A2", "B1", "B2", "Final"]
    assert cast.comparison.status == Status.APPROVED
    assert cast.comparison.evaluations.get(is_final=True) == final.evaluation
    record = record_of(final)
    assert record.approved
    assert [(each.who, each.version) for each in record.approvals] == [
        ("PILOT", "Draft A2"),
        ("LAB-A", "Draft A2"),
        ("LAB-B", "Draft A2"),
        ("Test reviewer", "Draft B2"),
    ]


def test_a_new_version_resets_approvals_and_closes_the_old_one(cast, draft):
    everyone_approves(cast, draft)
    lock(cast)

    with pytest.raises(Refused, match="Draft A2 is still waiting"):
        lock_draft(actor=cast.pilot.seat, stage=Stage.B)
    with pytest.raises(Refused, match="later version"):
        answer(actor=cast.a.seat, draft=draft, approves=True)
    with pytest.raises(Refused, match="later version"):
        add_comment(actor=cast.a.seat, draft=draft, text="Too late.")


def test_draft_b_holds_only_numbers_that_the_participants_approved(cast, draft):
    lock_draft_b(cast)
    change_plan(actor=cast.pilot.seat, plan=MEAN, reason="The reviewer asked for it.")
    newer = cast.evaluate()

    with pytest.raises(Refused, match="have not approved evaluation 2"):
        lock_draft(actor=cast.pilot.seat, evaluation=newer, stage=Stage.B)
    with pytest.raises(Refused, match="lock the new numbers as a Draft A"):
        lock_draft(actor=cast.pilot.seat, stage=Stage.B)
    assert (lock(cast).version, cast.comparison.status) == ("A2", Status.DRAFT_A)
    assert lock_draft_b(cast).evaluation == newer


def test_an_open_request_holds_up_draft_b(cast, draft):
    everyone_approves(cast, draft)
    withdraw(cast.a, "10 V", cause="A loose cable.")

    with pytest.raises(Refused, match="LAB-A is still open"):
        lock_draft(actor=cast.pilot.seat, stage=Stage.B)


def test_an_objection_needs_a_reason_and_stops_a_draft_b_that_is_being_made(cast, draft):
    everyone_approves(cast, draft)
    build = lock_draft(actor=cast.pilot.seat, stage=Stage.B)

    with pytest.raises(InputError, match="Say what you object to"):
        answer(actor=cast.b.seat, draft=draft, approves=False)
    answer(actor=cast.b.seat, draft=draft, approves=False, note="Table 3 is wrong.")
    run_jobs()

    assert "objection from LAB-B" in Job.objects.get(build=build).error
    assert cast.pilot.user.notices.filter(subject__contains="LAB-B objects").exists()
    assert not Notice.objects.filter(body__contains="Table 3").exists()


def test_a_second_click_approves_and_comments_once(cast, draft):
    for _ in range(2):
        cast.a.client.post(f"{TAB}A1/answer/", {"outcome": "approved"})
        cast.a.client.post(f"{TAB}A1/comment/", {"text": "Well done."})

    assert (draft.replies.count(), draft.comments.count()) == (1, 1)


def test_the_record_says_which_replies_the_pilot_recorded(cast, draft, monkeypatch):
    answer(actor=cast.pilot.seat, draft=draft, approves=True, note="A remark for the participants.")
    form = {"party": key_of(cast.a, draft), "outcome": "approved", "note": "E-mail of 3 March."}
    cast.pilot.client.post(f"{TAB}A1/record/", form)
    pass_the_deadline(monkeypatch, draft)
    cast.pilot.client.post(f"{TAB}A1/record/", {"party": key_of(cast.b, draft), "outcome": "no reply"})

    approvals = record_of(lock(cast, Stage.B)).approvals

    assert [(each.who, each.outcome, each.recorded_by_pilot, each.note) for each in approvals] == [
        ("PILOT", "approved", False, ""),
        ("LAB-A", "approved", True, "E-mail of 3 March."),
        ("LAB-B", "no reply", True, ""),
    ]
    assert cast.a.user.notices.filter(subject__contains="recorded your approval").exists()


def test_silence_is_recorded_neither_before_the_deadline_nor_over_an_objection(cast, draft, monkeypatch):
    answer(actor=cast.a.seat, draft=draft, approves=False, note="No.")

    with pytest.raises(Refused, match="LAB-B has until the end of"):
        record_reply(actor=cast.pilot.seat, draft=draft, party=key_of(cast.b, draft), approves=False)
    pass_the_deadline(monkeypatch, draft)
    with pytest.raises(Refused, match="LAB-A has replied"):
        record_reply(actor=cast.pilot.seat, draft=draft, party=key_of(cast.a, draft), approves=False)


def test_only_the_pilot_records_an_approval_and_must_say_how_it_came(cast, draft):
    party = key_of(cast.b, draft)

    with pytest.raises(Http404):
        record_reply(actor=cast.a.seat, draft=draft, party=party, approves=True, note="They told me.")
    with pytest.raises(InputError, match="Say how"):
        record_reply(actor=cast.pilot.seat, draft=draft, party=party, approves=True)


def test_the_final_report_needs_a_reviewers_approval_and_not_only_silence(cast, draft, monkeypatch):
    with pytest.raises(Refused, match="follows a Draft B"):
        lock_draft(actor=cast.pilot.seat, stage=Stage.FINAL)
    draft_b = lock_draft_b(cast)
    with pytest.raises(Refused, match="for the reviewers to approve"):
        answer(actor=cast.pilot.seat, draft=draft_b, approves=True)
    pass_the_deadline(monkeypatch, draft_b)
    record_reply(actor=cast.pilot.seat, draft=draft_b, party=key_of(cast.reviewer, draft_b), approves=False)
    with pytest.raises(Refused, match="Nobody has approved Draft B1"):
        lock_draft(actor=cast.pilot.seat, stage=Stage.FINAL)

    form = {"party": "", "name": "The working group", "outcome": "approved", "note": "Minutes of 3 March."}
    cast.pilot.client.post(f"{TAB}B1/record/", form)

    assert record_of(lock(cast, Stage.FINAL)).approvals[-1].who == "The working group"


def test_the_objection_of_a_reviewer_who_was_removed_stays_in_the_report(cast, draft):
    draft_b = lock_draft_b(cast)
    answer(actor=cast.reviewer.seat, draft=draft_b, approves=False, note="No.")
    cast.reviewer.user.memberships.update(ended_at=timezone.now())
    record_reply(actor=cast.pilot.seat, draft=draft_b, name="The chair", approves=True, note="By letter.")

    outcomes = {each.who: each.outcome for each in record_of(lock(cast, Stage.FINAL)).approvals}

    assert outcomes["Test reviewer"] == "objected"


def test_nothing_follows_the_final_report(cast, draft):
    final = lock_final(cast)

    with pytest.raises(Refused, match="approved"):
        lock_draft(actor=cast.pilot.seat)
    with pytest.raises(Refused, match="approved"):
        add_comment(actor=cast.a.seat, draft=final, text="One more thing.")
