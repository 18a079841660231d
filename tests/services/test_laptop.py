"""`kcpilot serve`: one process on SQLite."""

import resource
import signal

import pytest

from tests.services.processes import listens, run
from tests.services.sites import Laptop

pytestmark = pytest.mark.services


@pytest.fixture(scope="module")
def laptop(tmp_path_factory):
    # No job can go stale within a test, so only the start itself can resume one.
    with Laptop(tmp_path_factory.mktemp("laptop"), KCPILOT_STALE_SECONDS=36000) as laptop:
        yield laptop.add_cast()


def test_a_first_start_generates_its_key_and_leads_to_the_first_account(laptop):
    assert f"Create the first account at {laptop.address}/setup/" in laptop.process.log.read_text()
    assert (laptop.data / "secret-key").stat().st_mode & 0o777 == 0o600


def test_nothing_is_written_outside_the_data_folder(laptop):
    assert set(laptop.data.parent.iterdir()) == {laptop.data, laptop.process.log}


def test_a_port_in_use_is_refused_in_words(laptop):
    assert "Choose another with --port" in run(*laptop.process.command, status=1).stderr


def test_the_demo_refuses_a_real_site(laptop):
    assert "holds a real site" in run("kcpilot", "demo", "--data", laptop.data, "--port", 0, status=1).stderr
    assert not (laptop.data / "demo-accounts.json").exists()


def test_a_killed_site_resumes_its_jobs_as_it_starts(laptop):
    running = laptop.pilot.post("evaluations/", {"method": "median-mc", "trials": 30_000_000})
    laptop.pilot.wait(running, "running")
    queued = laptop.pilot.post("evaluations/")
    laptop.kill()
    laptop.start()
    assert [len(laptop.pilot.wait(each, "done")["result"]["points"]) for each in (running, queued)] == [2, 2]
    assert laptop.python("print(json.dumps([job.attempts for job in Job.objects.order_by('pk')]))") == [2, 1]


def test_a_full_disk_refuses_whole_and_loses_nothing(laptop):
    """A limit on file size makes the kernel refuse SQLite's writes, as a full disk does."""
    pid, unlimited = laptop.process.popen.pid, resource.RLIM_INFINITY
    before = laptop.a.get("submissions/").json()["count"]
    largest = max(path.stat().st_size for path in laptop.data.iterdir())
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (largest, unlimited))
    accepted = 0
    while (answer := laptop.a.report(f"1.{accepted + 1:06}")).status_code == 201:
        accepted += 1
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (largest >> accepted, unlimited))
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
    assert "full" in answer.json()["error"]["message"]
    assert laptop.a.get("submissions/").json()["count"] == before + accepted
    assert laptop.a.report("1.0021").status_code == 201
    assert laptop.chain_faults() == []


def test_a_password_is_reset_from_the_command_line(laptop):
    said = run("kcpilot", "reset-password", "B@example.org", "--data", laptop.data).stdout
    password = said.splitlines()[0].split()[-1]
    assert laptop.python(f"print(int(User.objects.get(email='b@example.org').check_password({password!r})))")
    assert laptop.b.request("GET", "").status_code == 401


def test_the_site_stops_when_asked(laptop):
    laptop.process.popen.send_signal(signal.SIGTERM)
    assert laptop.process.popen.wait(60) == 0
    assert not listens(int(laptop.address.rpartition(":")[2]))
