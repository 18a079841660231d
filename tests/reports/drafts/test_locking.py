from datetime import timedelta

import pytest
from django.db import DatabaseError, connection, transaction
from django.http import Http404
from django.utils import timezone

from comparisons import audit
from comparisons.actions.evaluations import start_evaluation
from comparisons.actions.plans import change_plan
from comparisons.actions.status import abandon
from comparisons.errors import Refused
from comparisons.jobs import running
from comparisons.models import Job, Notice, Role, Status, StoredFile
from evaluation.errors import InputError
from evaluation.hashing import hash_bytes
from evaluation.plan import read_plan
from reports import jobs
from reports.actions.locking import cancel_build, lock_draft
from reports.actions.writing import edit_section
from reports.document.record import fingerprint
from reports.models import Draft
from tests.cast import run_jobs
from tests.reports.drafts.steps import TAB, lock, record_of


def while_building(monkeypatch, happening):
    build_files = jobs.build_files

    def interrupted(record, *, progress):
        happening()
        return build_files(record, progress=progress)

    monkeypatch.setattr(jobs, "build_files", interrupted)


def assert_nothing_was_disclosed(cast):
    cast.comparison.refresh_from_db()
    assert not Draft.objects.exists()
    assert not StoredFile.objects.exists()
    assert not cast.comparison.is_disclosed
    assert not cast.comparison.audit_entries.filter(action="draft.locked").exists()
    assert not Notice.objects.filter(subject__contains="Draft").exists()


def test_locking_discloses_the_evaluation_and_tells_the_participants_alone(cast, evaluation):
    draft = lock(cast)

    evaluation.refresh_from_db()
    assert (str(draft), cast.comparison.status, evaluation.readers) == ("Draft A1", Status.DRAFT_A, "participants")
    assert cast.comparison.disclosed_at == draft.locked_at
    assert draft.reply_by == timezone.localdate() + timedelta(weeks=4)
    told = {notice.user for notice in Notice.objects.filter(subject__contains="Draft A1")}
    assert told == {cast.pilot.user, cast.a.user, cast.b.user}


def test_the_audit_entry_holds_the_fingerprint_and_the_hash_of_each_document(cast, evaluation):
    draft = lock(cast)

    details = draft.entry.content.details
    assert details["fingerprint"] == draft.fingerprint == fingerprint(evaluation.measurements, evaluation.result)
    assert details["seal"]["report.pdf"] == hash_bytes(draft.read("report.pdf"))
    assert audit.first_fault(cast.comparison) is None


@pytest.mark.parametrize("statement", ["UPDATE reports_draft SET fingerprint = 'x'", "DELETE FROM reports_draft"])
def test_the_database_refuses_to_change_a_draft(cast, evaluation, statement):
    lock(cast)

    with pytest.raises(DatabaseError, match="permanent"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)


def test_a_draft_downloads_the_same_after_the_text_and_the_plan_have_changed(cast, evaluation):
    lock(cast)
    first = {name: cast.a.client.get(f"{TAB}A1/files/{name}").content for name in ("report.pdf", "bundle.zip")}

    edit_section(actor=cast.pilot.seat, key="conclusions", text="All is well.")
    change_plan(actor=cast.pilot.seat, plan=read_plan({"reference": {"method": "mean"}}), reason="Simpler.")
    cast.evaluate()

    assert lock(cast).read("report.pdf") != first["report.pdf"]
    assert {name: cast.a.client.get(f"{TAB}A1/files/{name}").content for name in first} == first


def test_an_evaluation_is_stale_after_a_new_result(cast, evaluation):
    cast.a.report("1.002", "10.002")

    with pytest.raises(Refused, match="Evaluation 1 is stale"):
        lock_draft(actor=cast.pilot.seat, evaluation=evaluation)


def test_an_evaluation_is_stale_after_a_change_of_plan(cast, evaluation):
    change_plan(actor=cast.pilot.seat, plan=read_plan({"reference": {"method": "mean"}}), reason="Simpler.")

    with pytest.raises(Refused, match="stale"):
        lock_draft(actor=cast.pilot.seat, evaluation=evaluation)


def test_neither_a_trial_nor_an_unfinished_evaluation_is_locked(cast, evaluation):
    trial = start_evaluation(actor=cast.pilot.seat, method="mean")
    with pytest.raises(Refused, match="has no result"):
        lock_draft(actor=cast.pilot.seat, evaluation=trial)
    run_jobs()

    with pytest.raises(Refused, match="departs from the plan"):
        lock_draft(actor=cast.pilot.seat, evaluation=trial)
    assert lock(cast).evaluation == evaluation


def test_a_result_that_arrives_while_the_documents_are_made_stops_the_lock(cast, evaluation, monkeypatch):
    while_building(monkeypatch, lambda: cast.a.report("1.002", "10.002"))

    lock_draft(actor=cast.pilot.seat)
    run_jobs()

    assert_nothing_was_disclosed(cast)
    assert cast.a.laboratory.submissions.count() == 2
    assert "Draft A1 was not locked, and nobody has seen it. Evaluation 1 is stale" in cast.pilot.client.get(TAB).text


@pytest.mark.parametrize("why", ["abandoned", "no longer a pilot"])
def test_a_lock_stops_when_its_pilot_may_no_longer_lock(cast, evaluation, monkeypatch, why):
    happenings = {
        "abandoned": lambda: abandon(actor=cast.pilot.seat, reason="No funds."),
        "no longer a pilot": lambda: cast.pilot.user.memberships.update(ended_at=timezone.now()),
    }
    while_building(monkeypatch, happenings[why])

    build = lock_draft(actor=cast.pilot.seat)
    run_jobs()

    assert_nothing_was_disclosed(cast)
    assert why in Job.objects.get(build=build).error


def test_a_cancelled_lock_stores_nothing_and_frees_its_version(cast, evaluation, monkeypatch):
    build = lock_draft(actor=cast.pilot.seat)
    while_building(monkeypatch, lambda: cancel_build(actor=cast.pilot.seat, build=build))
    run_jobs()

    assert_nothing_was_disclosed(cast)
    assert lock(cast).version == "A1"


def test_a_message_delivered_twice_locks_one_draft(cast, evaluation):
    build = lock_draft(actor=cast.pilot.seat)

    running.run(build.job_id)
    running.run(build.job_id)

    assert Draft.objects.count() == 1


def test_results_without_a_budget_need_a_waiver_which_the_report_lists(cast, evaluation):
    cast.comparison.laboratories.filter(acronym="LAB-A").update(budget_waiver="")

    with pytest.raises(Refused, match="Results of LAB-A have no uncertainty budget"):
        lock_draft(actor=cast.pilot.seat)

    waivers = {waiver.lab: waiver.reason for waiver in record_of(lock(cast, waiver="Sent on paper.")).waivers}
    assert waivers == {"PILOT": "Not needed in tests.", "LAB-A": "Sent on paper.", "LAB-B": "Not needed in tests."}


def test_a_deadline_in_the_past_is_refused_and_waives_nothing(cast, evaluation):
    cast.comparison.laboratories.update(budget_waiver="")

    with pytest.raises(InputError, match="already past"):
        lock_draft(actor=cast.pilot.seat, waiver="Lost.", reply_by=timezone.localdate() - timedelta(days=1))

    assert not cast.comparison.laboratories.exclude(budget_waiver="").exists()


def test_only_a_pilot_who_sees_values_locks(cast, evaluation):
    blind = cast.join("co", "CO", Role.CO_PILOT)

    for person in (cast.a, cast.reviewer, blind):
        with pytest.raises(Http404):
            lock_draft(actor=person.seat, evaluation=evaluation)
