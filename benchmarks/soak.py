"""Kill the server's processes at random under traffic, and count what is lost: `uv run python -m benchmarks.soak`."""

import argparse
import itertools
import random
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import requests

from tests.services.processes import eventually
from tests.services.sites import Api, Server

CENSUS = """
print(json.dumps({
    "values": [str(each.results[0].value) for each in Submission.objects.all()],
    "jobs": {each.pk: [each.job.state, each.job.error, each.points.count()] for each in Evaluation.objects.all()},
    "endings": AuditEntry.objects.filter(action="evaluation.finished").count(),
}))
"""


class Traffic:
    """Clients that repeat a request, under its Idempotency-Key, until it is acknowledged."""

    def __init__(self, server: Server) -> None:
        self.server = server
        self.stop = threading.Event()
        self.numbers = itertools.count(1)
        self.values: list[str] = []
        self.evaluations: list[int] = []

    def report(self, api: Api) -> None:
        while not self.stop.wait(1):
            value = f"1.{next(self.numbers):07}1"
            if self._acknowledged(api, "submissions/", {"results": [{"point": "1 V", "value": value, "u": "0.002"}]}):
                self.values.append(value)

    def evaluate(self) -> None:
        while not self.stop.wait(3):
            options = {"method": "median-mc", "trials": 3_000_000, "seed": next(self.numbers)}
            if answer := self._acknowledged(self.server.pilot, "evaluations/", options):
                self.evaluations.append(answer["id"])

    def _acknowledged(self, api: Api, path: str, body: dict) -> dict | None:
        key = {"Idempotency-Key": str(next(self.numbers))}
        for _ in range(600):
            try:
                answer = api.request("POST", path, json=body, headers=key)
                if answer.status_code < 500:
                    return answer.json() if answer.ok else None
            except requests.RequestException:
                pass
            time.sleep(0.3)
        return None


def kill_at_random(server: Server, kills: int, rng: random.Random) -> Counter[str]:
    victims = {**server.processes, "redis": server.redis, "postgres": server.postgres}
    killed: Counter[str] = Counter()
    for _ in range(kills):
        time.sleep(rng.uniform(0.5, 3.5))
        name = rng.choice(sorted(victims))
        victims[name].kill()
        victims[name].start()
        killed[name] += 1
    return killed


def losses(server: Server, traffic: Traffic) -> dict[str, int]:
    unfinished = "print(Job.objects.filter(state__in=Job.UNFINISHED).count())"
    eventually(lambda: not server.python(unfinished), "the jobs to end", seconds=900)
    census = server.python(CENSUS)
    stored, jobs = Counter(census["values"]), census["jobs"]
    states = Counter(state for state, _, _ in jobs.values())
    print(f"Acknowledged: {len(traffic.values)} submissions, {len(traffic.evaluations)} evaluations ({dict(states)})")
    return {
        "submissions lost": sum(value not in stored for value in traffic.values),
        "submissions stored twice": sum(stored[value] > 1 for value in traffic.values),
        "evaluations lost": sum(str(each) not in jobs for each in traffic.evaluations),
        "jobs with neither result nor error": sum(not (error or points) for _, error, points in jobs.values()),
        "jobs ended twice": census["endings"] - states["done"],
        "broken chains": len(server.chain_faults()),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    variables = {"KCPILOT_STALE_SECONDS": "4", "KCPILOT_THREADS": "1"}
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder), **variables) as server:
        traffic = Traffic(server.add_cast())
        with ThreadPoolExecutor(3) as pool:
            clients = [
                pool.submit(traffic.evaluate),
                *(pool.submit(traffic.report, each) for each in (server.a, server.b)),
            ]
            try:
                killed = kill_at_random(server, arguments.kills, random.Random(arguments.seed))
            finally:
                traffic.stop.set()
        for client in clients:
            client.result()
        print(f"Killed: {dict(killed)}")
        found = losses(server, traffic)
    for what, count in found.items():
        print(f"{what}: {count}")
    raise SystemExit(any(found.values()))


if __name__ == "__main__":
    main()
