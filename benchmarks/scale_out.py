"""Two single-thread workers against one, on the same batch: `uv run python -m benchmarks.scale_out`."""

import tempfile
import time
from pathlib import Path

from tests.services.sites import Server

JOBS = 12
TRIALS = 40_000_000


def run_batch(server: Server, jobs: int) -> tuple[float, list[object]]:
    started = time.monotonic()
    batch = [
        server.pilot.post("evaluations/", {"method": "median-mc", "trials": TRIALS, "seed": seed})
        for seed in range(jobs)
    ]
    # Asked rarely, since the site shares the two cores with the workers.
    while any(each["state"] in ("queued", "running") for each in server.pilot.get("evaluations/").json()["results"]):
        time.sleep(0.5)
    seconds = time.monotonic() - started
    return seconds, [server.pilot.wait(each, "done")["result"]["points"] for each in batch]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder), KCPILOT_THREADS="1") as server:
        server.add_cast()
        run_batch(server, 1)  # so that neither timing includes a worker's start
        alone, results_alone = run_batch(server, JOBS)
        server.processes["second"] = server.process("worker", "second").start()
        run_batch(server, 4)
        together, results_together = run_batch(server, JOBS)
    print(f"{JOBS} evaluations: one worker {alone:.1f} s, two workers {together:.1f} s, ratio {alone / together:.2f}")
    print("The results are equal." if results_alone == results_together else "THE RESULTS DIFFER.")
    raise SystemExit(results_alone != results_together)


if __name__ == "__main__":
    main()
