from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from comparisons import broker
from comparisons.errors import Refused, TooMany
from comparisons.jobs import kinds, queue, recovery, running
from comparisons.limits import Limit
from comparisons.models import Job
from evaluation.errors import InputError


@pytest.fixture
def stored():
    return []


@pytest.fixture
def make_job(cast, stored, monkeypatch):
    monkeypatch.setattr(running, "SECONDS_BETWEEN_REPORTS", 0)

    def make(compute=lambda job, progress: 42, store=lambda job, outcome: stored.append(outcome)):
        monkeypatch.setitem(kinds.KINDS, "test", None)
        kinds.JobKind(name="test", queue="evaluations", compute=compute, store=store)
        return queue.enqueue(actor=cast.pilot.seat, kind="test")

    return make


@pytest.fixture
def sent(monkeypatch):
    ids = []
    monkeypatch.setattr(broker, "send", lambda task, job_id, queue: ids.append(job_id) or True)
    return ids


def after_running(job):
    running.run(job.pk)
    return Job.objects.get(pk=job.pk)


def raising(error):
    def step(*_):
        raise error

    return step


def test_a_message_delivered_twice_stores_once(make_job, stored):
    job = make_job()
    running.run(job.pk)
    assert (after_running(job).state, stored) == ("done", [42])


def test_cancelling_stops_a_job_at_its_next_batch(make_job, stored):
    def compute(job, progress):
        queue.cancel(job)
        progress(0.5)
        pytest.fail("the job went on")

    assert (after_running(make_job(compute)).state, stored) == ("cancelled", [])


def test_a_worker_that_was_given_up_on_stores_nothing(make_job, stored):
    job = make_job(lambda job, progress: Job.objects.update(attempts=job.attempts + 1))
    assert (after_running(job).state, stored) == ("running", [])


def test_bad_input_fails_a_job_in_its_own_words(make_job):
    job = after_running(make_job(raising(InputError("No such point."))))
    assert (job.state, job.error) == ("failed", "No such point.")


def test_a_refusal_while_storing_undoes_what_was_stored(make_job, cast):
    def store(job, outcome):
        cast.comparison.loops.create(name="half")
        raise Refused("Too late.")

    assert after_running(make_job(store=store)).error == "Too late."
    assert not cast.comparison.loops.exists()


def test_a_crash_fails_a_job_without_quoting_the_exception(make_job):
    job = after_running(make_job(raising(ZeroDivisionError("1.2345"))))
    assert job.state == "failed"
    assert "error of its own" in job.error
    assert "1.2345" not in job.error


def test_a_job_that_lost_the_database_is_restarted_once_it_is_silent(make_job, sent):
    job = after_running(make_job(raising(OperationalError())))
    recovery.sweep()
    assert (Job.objects.get().state, sent) == ("running", [])
    Job.objects.update(heartbeat_at=timezone.now() - timedelta(minutes=1))
    recovery.sweep()
    recovery.sweep()
    assert (Job.objects.get().state, sent) == ("queued", [job.pk])


def test_the_sweep_gives_up_at_the_attempt_limit(make_job, sent):
    job = make_job(raising(OperationalError()))
    for _ in range(recovery.MOST_ATTEMPTS):
        running.run(job.pk)
        recovery.sweep(alone=True)
    job.refresh_from_db()
    assert (job.state, job.error, len(sent)) == ("failed", recovery.GAVE_UP, recovery.MOST_ATTEMPTS - 1)


def test_a_rate_limit_is_a_persons_own(cast):
    limit = Limit("tries", 2)
    limit.spend(cast.a.user)
    limit.spend(cast.a.user)
    limit.spend(cast.b.user)
    with pytest.raises(TooMany, match="2 tries an hour"):
        limit.spend(cast.a.user)
