"""Real processes on free loopback ports, to be stopped and killed at will."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from tests.needs import lacking, program

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(sys.executable).parent
OURS = ("KCPILOT_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL", "PYTHONDONTWRITEBYTECODE")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def eventually(condition, what, *, seconds=120):
    """Wait for a true value. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.05)
    return value


def environment(**ours):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(OURS)}
    return inherited | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"} | {k: str(v) for k, v in ours.items()}


def run(*command, env=None, cwd=ROOT, status=0):
    done = subprocess.run(list(map(str, command)), env=env or environment(), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done


class Process:
    """A command with all its children, whose output goes to a log."""

    def __init__(self, command, *, log, env=None, cwd=None, **options):
        self.command = list(map(str, command))
        self.log = log
        self.options = {"env": env or environment(), "cwd": cwd or log.parent, **options}
        self.popen = None

    def start(self):
        with self.log.open("a") as log:
            self.popen = subprocess.Popen(
                self.command, stdout=log, stderr=log, stdin=subprocess.DEVNULL, start_new_session=True, **self.options
            )
        return self

    def kill(self):
        if self.popen:
            with suppress(ProcessLookupError):
                os.killpg(self.popen.pid, signal.SIGKILL)
            self.popen.wait()
            self.popen = None

    def wait_until(self, condition, what):
        def holds():
            assert self.popen.poll() is None, self.log.read_text()
            return condition()

        eventually(holds, what)
        return self

    def children(self):
        return [int(pid) for pid in Path(f"/proc/{self.popen.pid}/task/{self.popen.pid}/children").read_text().split()]


class Redis(Process):
    def __init__(self, folder, arguments=("--save", "")):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        command = [program("redis-server"), *arguments, "--bind", "127.0.0.1", "--port", self.port]
        super().__init__(command, log=folder / "redis.log")

    def start(self):
        return super().start().wait_until(lambda: listens(self.port), "Redis")


class PostgreSQL:
    def __init__(self, arguments=()):
        found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")) or [shutil.which("initdb")]
        self.bin = Path(found[-1] or lacking("PostgreSQL's server is not installed")).parent
        self.port = free_port()
        self.arguments = " ".join([*arguments, f"-p {self.port} -h 127.0.0.1 -k ''"])
        # It refuses to run as root, and nobody else can enter pytest's folders.
        self.user = "nobody" if os.geteuid() == 0 else None
        self.folder = Path(tempfile.mkdtemp(prefix="kcpilot-postgres-"))
        if self.user:
            shutil.chown(self.folder, self.user)
        self._run("initdb", "--no-sync", "--auth=trust", "--username=kcpilot", "--encoding=UTF8", "--locale=C")

    def start(self):
        self._run("pg_ctl", "start", "--wait", "--log", self.folder / "log", "--options", self.arguments)
        return self

    def kill(self):
        if (self.folder / "data/postmaster.pid").exists():
            self._run("pg_ctl", "stop", "--mode=immediate")

    def remove(self):
        self.kill()
        shutil.rmtree(self.folder)

    def new_database(self, name):
        self._run("createdb", "--host=127.0.0.1", f"--port={self.port}", "--username=kcpilot", name)
        return f"postgres://kcpilot@127.0.0.1:{self.port}/{name}"

    def _run(self, name, *arguments):
        env = {"PGDATA": str(self.folder / "data"), "LC_ALL": "C"}
        command = [self.bin / name, *map(str, arguments)]
        subprocess.run(command, env=env, cwd=self.folder, user=self.user, check=True, stdout=subprocess.DEVNULL)
