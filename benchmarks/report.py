"""Time and memory of the full EURAMET.M.P-S9 report from its stored result, and of ten times its points.

    uv run benchmarks/report.py

Each build runs in a new process, imports included. The exit status is 1 if a target is missed.
"""

import json
import resource
import subprocess
import sys
import time

from msgspec.structs import replace

from evaluation import evaluate, read_folder
from kcpilot.paths import EXAMPLES
from reports.document.record import Record, read_record, record_json

MOST_SECONDS, MOST_MEGABYTES = 10, 1000
FACTOR, MOST_GROWTH = 10, 12


def stored_record() -> Record:
    folder = read_folder(EXAMPLES / "euramet-m-p-s9")
    result = evaluate(folder.measurements, folder.plan)
    return Record(
        setting=folder.setting, measurements=folder.measurements, result=result, version="Final", date="2027-03-03"
    )


def with_more_points(record: Record) -> Record:
    """Each point again under new names."""

    def copies(items, field):
        return tuple(replace(each, **{field: f"{getattr(each, field)} {n}"}) for n in range(FACTOR) for each in items)

    measurements = replace(
        record.measurements,
        points=copies(record.measurements.points, "name"),
        results=copies(record.measurements.results, "point"),
        budgets=copies(record.measurements.budgets, "point"),
    )
    return replace(
        record, measurements=measurements, result=replace(record.result, points=copies(record.result.points, "point"))
    )


def build() -> None:
    from reports.files import build_files

    files = build_files(read_record(sys.stdin.buffer.read()))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(json.dumps({"files": len(files), "processor": time.process_time(), "megabytes": peak}))


def measure(record: Record) -> dict:
    start = time.perf_counter()
    run = subprocess.run(
        [sys.executable, __file__, "build"], input=record_json(record), stdout=subprocess.PIPE, check=True
    )
    found = json.loads(run.stdout) | {"elapsed": time.perf_counter() - start}
    print(
        f"{len(record.result.points):4} points: {found['files']:4} files, {found['elapsed']:5.1f} s elapsed, "
        f"{found['processor']:5.1f} s of processor time, {found['megabytes']:5.0f} MB",
        flush=True,
    )
    return found


def main() -> int:
    record = stored_record()
    small, large = measure(record), measure(with_more_points(record))
    growth = {name: large[name] / small[name] for name in ("processor", "megabytes")}
    print(f"Points × {FACTOR}: time × {growth['processor']:.1f}, memory × {growth['megabytes']:.1f}")
    # Processor time, because it holds on a machine that is busy with other work.
    met = (
        small["processor"] <= MOST_SECONDS
        and small["megabytes"] <= MOST_MEGABYTES
        and max(growth.values()) <= MOST_GROWTH
    )
    print("Targets met" if met else "A target is missed")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(build() if sys.argv[1:] == ["build"] else main())
