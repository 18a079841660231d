"""The server's processes, started as docker-compose.yml starts them, and the faults that they must survive."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import pytest
import requests
from aiosmtpd.controller import Controller

from tests.comparisons.results.sending import Fields
from tests.services.processes import ROOT, eventually, free_port, run
from tests.services.sites import Server

pytestmark = pytest.mark.services

# Seconds of work, so that there is a middle to be interrupted in.
LONG = {"method": "median-mc", "trials": 30_000_000}
SMTP_PORT = free_port()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    variables = {"KCPILOT_STALE_SECONDS": "3", "KCPILOT_THREADS": "1", "EMAIL_URL": f"smtp://127.0.0.1:{SMTP_PORT}"}
    with Server(tmp_path_factory.mktemp("server"), **variables) as server:
        yield server.add_cast()


def ended_once(server, evaluation):
    """Check what must hold after every fault, and say how many attempts the job took."""
    found = server.python(f"""
        evaluation = Evaluation.objects.get(pk={evaluation["id"]})
        entries = [entry.content for entry in AuditEntry.objects.filter(action="evaluation.finished")]
        endings = sum(entry.details["number"] == evaluation.number for entry in entries)
        fault = audit.first_fault(evaluation.comparison)
        print(json.dumps([evaluation.job.attempts, endings, evaluation.points.count(), fault]))
    """)
    assert found[1:] == [1, 2, None]
    return found[0]


def test_the_compose_file_follows_its_specification():
    run("check-jsonschema", "--builtin-schema", "vendor.compose-spec", "docker-compose.yml")


def test_djangos_deployment_check_is_clean(server):
    run(sys.executable, ROOT / "manage.py", "check", "--deploy", "--fail-level", "WARNING", env=server.env)


def test_a_job_goes_through_redis_to_a_separate_worker(server):
    done = server.pilot.wait(server.pilot.post("evaluations/"), "done")
    # Closed form: the mean of 1.000, 1.001 and 0.998, which have equal weights.
    assert done["result"]["points"][0]["reference"]["value"] == pytest.approx(2.999 / 3)


def test_a_killed_worker_loses_nothing(server):
    evaluation = server.pilot.post("evaluations/", LONG)
    server.pilot.wait(evaluation, "running")
    server.processes["worker"].kill()
    server.processes["worker"].start()
    server.pilot.wait(evaluation, "done")
    assert ended_once(server, evaluation) == 2


def test_a_job_is_accepted_while_redis_is_down_and_done_when_it_returns_empty(server):
    server.redis.kill()
    try:
        evaluation = server.pilot.post("evaluations/")
        assert server.a.report("1.0011").status_code == 201
    finally:
        server.redis.start()
    server.pilot.wait(evaluation, "done")
    assert ended_once(server, evaluation) == 1


def test_a_job_survives_a_restart_of_postgresql(server):
    evaluation = server.pilot.post("evaluations/", LONG)
    server.pilot.wait(evaluation, "running")
    server.postgres.kill()
    try:
        assert server.a.report("1.0012").json()["error"]["code"] == "server_error"
    finally:
        server.postgres.start()
    server.pilot.wait(evaluation, "done")
    ended_once(server, evaluation)


def test_a_message_delivered_twice_to_two_workers_runs_once(server):
    second = server.process("worker", "second").start()
    try:
        evaluation = server.pilot.post("evaluations/", LONG)
        server.python(f"""
            from comparisons.jobs import queue
            for _ in range(3):
                assert queue.send(Evaluation.objects.get(pk={evaluation["id"]}).job)
        """)
        server.pilot.wait(evaluation, "done")
    finally:
        second.kill()
    assert ended_once(server, evaluation) == 1


def test_a_job_that_always_crashes_ends_with_a_readable_error(server):
    evaluation = server.pilot.post("evaluations/", LONG)
    while (found := server.pilot.wait(evaluation, "running", "failed"))["state"] == "running":
        for child in server.processes["worker"].children():
            with suppress(ProcessLookupError):
                os.kill(child, signal.SIGKILL)
        eventually(lambda: _has_moved_on(server, evaluation, found), "the sweep")
    assert "The worker stopped 5 times" in found["error"]
    ended_once(server, server.pilot.wait(server.pilot.post("evaluations/"), "done"))


def _has_moved_on(server, evaluation, killed):
    now = server.pilot.get(f"evaluations/{evaluation['id']}/").json()
    return now["state"] != "running" or now["progress"] != killed["progress"]


def test_mail_waits_for_its_server_and_is_sent_once_while_monte_carlo_runs(server):
    class Inbox(list):
        async def handle_DATA(self, smtp, session, envelope):
            self.append(envelope.content)
            return "250 OK"

    assert server.b.report("0.9987").status_code == 201
    eventually(lambda: server.python("print(Notice.objects.exclude(error='').count())"), "a mail to fail")
    evaluation = server.pilot.post("evaluations/", LONG | {"trials": 100_000_000})
    server.pilot.wait(evaluation, "running")
    smtp = Controller(Inbox(), hostname="127.0.0.1", port=SMTP_PORT)
    smtp.start()
    try:
        notices = server.python(
            "from comparisons.notifying import mail; mail.retry_failed(); print(Notice.objects.count())"
        )
        eventually(lambda: len(smtp.handler) >= notices, "the mail")
        server.pilot.post(f"evaluations/{evaluation['id']}/cancel/", status=200)
        server.python("from comparisons import tasks; tasks.sweep()")
    finally:
        smtp.stop()
    assert len(smtp.handler) == notices
    assert not any(b"0.9987" in message for message in smtp.handler)


def test_a_double_click_submits_once(server):
    before = server.a.get("submissions/").json()["count"]
    csrf = "c" * 32
    send = partial(
        requests.post,
        f"{server.address}/c/test/results/submit/",
        headers=server.headers | {"Origin": server.env["KCPILOT_URL"], "X-CSRFToken": csrf},
        cookies=server.session_of("a@example.org") | {"csrftoken": csrf},
        allow_redirects=False,
    )
    preview = send({"pasted": "point,value,u\n1 V,1.0013,0.002"})
    form = Fields(preview).values | {"confirm": "yes"}
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(send, [form] * 4))
    assert [answer.status_code for answer in answers] == [302] * 4, answers[0].text
    assert len({answer.headers["Location"] for answer in answers}) == 1
    assert server.a.get("submissions/").json()["count"] == before + 1


def test_a_request_repeated_at_once_under_one_key_submits_once(server):
    report = partial(server.a.report, headers={"Idempotency-Key": "once"})
    with ThreadPoolExecutor(4) as pool:
        assert len({answer.json()["id"] for answer in pool.map(report, ["1.0014"] * 4)}) == 1


def test_of_two_people_editing_one_plan_the_second_is_refused(server):
    based_on = server.python("print(PlanVersion.objects.latest().version)")

    def edit(method):
        return server.python(f"""
            from comparisons.actions.plans import change_plan
            from comparisons.errors import Refused
            from evaluation.plan import read_plan
            seat = access.seat(User.objects.get(email="pilot@example.org"), "test")
            plan = read_plan({{"reference": {{"method": "{method}"}}}})
            try:
                print(change_plan(actor=seat, plan=plan, reason="A test", based_on={based_on}).version)
            except Refused:
                print(0)
        """)

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(edit, ["mean", "mandel-paule"])) == [0, based_on + 1]


def test_a_result_that_arrives_while_a_draft_is_locked_is_kept_and_stops_the_stale_draft(server):
    server.pilot.wait(server.pilot.post("evaluations/"), "done")
    office = server.processes["office"].popen.pid
    os.killpg(office, signal.SIGSTOP)
    try:
        server.pilot.post("drafts/")
        arrived = server.b.report("0.9991")
    finally:
        os.killpg(office, signal.SIGCONT)
    last_job = "print(json.dumps(Job.objects.filter(kind='draft').latest('pk').error))"
    assert "is stale" in eventually(lambda: server.python(last_job), "the lock to be refused")
    assert server.b.get(f"submissions/{arrived.json()['id']}/").ok
    assert server.b.request("GET", "kcdb.json").status_code == 404

    server.pilot.wait(server.pilot.post("evaluations/"), "done")
    server.pilot.post("drafts/")
    eventually(lambda: server.a.request("GET", "kcdb.json").ok, "Draft A")
    assert "0.9991" in server.a.get("kcdb.json").text
    assert server.chain_faults() == []


@pytest.mark.parametrize("service", ["web", "worker", "office", "beat"])
def test_the_health_checks_pass(server, service):
    command = [server.local(word) for word in server.services[service]["healthcheck"]["test"][1:]]
    eventually(lambda: subprocess.run(command, env=server.env, cwd=server.folder).returncode == 0, "health")


def test_after_all_that_the_logs_hold_no_result_and_no_secret(server):
    logs = "".join(path.read_text() for path in server.folder.glob("*.log"))
    assert "Traceback" in logs
    for private in (*server.secrets, *server.tokens.values(), "1.0012", "0.9987", "0.9991"):
        assert private not in logs
