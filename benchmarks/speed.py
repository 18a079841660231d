"""Times the evaluation beside plain NumPy and prints a Markdown table: `uv run benchmarks/speed.py`.

It takes about three minutes and wants an idle Linux or macOS machine.
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import speed_baselines as plain

from evaluation import evaluate
from evaluation.folder import read_folder, read_path
from evaluation.plan import read_plan

ROOT = Path(__file__).resolve().parents[1]
EURAMET = ROOT / "examples/euramet-m-p-s9"
# Public data that is not ours to distribute. Without it, made-up results of the same size are timed.
PCB28 = ROOT.parent / "shared/peers/data/ccqm-k25-pcb28.csv"
MILLION = 1_000_000


class Timing(NamedTuple):
    seconds: float
    megabytes: float | None = None


class Row(NamedTuple):
    work: str
    ours: Timing
    baseline: float
    target: str
    holds: bool


def time_process(*command, repeats=3):
    """The best of a few runs, from start to exit, with bytecode cached as it is for a user."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    timings = []
    for _ in range(repeats):
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, *map(str, command)], stdout=subprocess.DEVNULL, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"failed: {command}")
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        timings.append(Timing(time.perf_counter() - start, peak))
    return Timing(min(each.seconds for each in timings), max(each.megabytes for each in timings))


def time_command(*arguments, repeats=3):
    return time_process("-m", "kcpilot", *arguments, repeats=repeats)


def time_call(function, *arguments, repeats=3):
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        outcome = function(*arguments)
        seconds.append(time.perf_counter() - start)
    return min(seconds), outcome


def made_up(folder, *, labs, points=1, outliers=0):
    rng = np.random.default_rng(labs)
    path = folder / f"{labs}-by-{points}.csv"
    with path.open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["lab", "point", "value", "u", "dof"])
        for point, lab in np.ndindex(points, labs):
            u = rng.uniform(0.5, 2)
            error = rng.choice([-1, 1]) * rng.uniform(4, 12) if lab < outliers else rng.normal()
            table.writerow([f"L{lab}", f"P{point}", f"{100 + u * error:.4f}", f"{u:.4f}", rng.integers(4, 60)])
    return path


def columns(measurements, point=None):
    rows = [row for row in measurements.results if row.point == (point or measurements.points[0]).name]
    return np.array([(row.value, row.u, row.dof or np.inf) for row in rows], float).T


def plain_procedure_b(measurements, points):
    return sum(
        time_call(plain.procedure_b, *columns(measurements, point)[:2], MILLION, repeats=1)[0] for point in points
    )


def commands(folder):
    # A child's peak memory starts from its parent's, so every command runs before the first large baseline.
    small, fourteen = made_up(folder, labs=8), made_up(folder, labs=14, outliers=2)
    ten, hundred = made_up(folder, labs=40, points=10), made_up(folder, labs=40, points=100)
    start = time_command("evaluate", small, "--method", "weighted-mean", repeats=7)
    script = time_process("-c", plain.WEIGHTED_MEAN_SCRIPT, small, repeats=7)
    usual = time_command("evaluate", EURAMET)
    long = time_command("evaluate", EURAMET, "--trials", 10 * MILLION, repeats=1)
    few = time_command("evaluate", ten, "--method", "median-mc", repeats=2)
    many = time_command("evaluate", hundred, "--method", "median-mc", repeats=1)
    compared = time_command("compare", fourteen)

    euramet, forty, one = (
        read_folder(EURAMET).measurements,
        read_path(ten).measurements,
        read_path(fourteen).measurements,
    )
    twelve_points = plain_procedure_b(euramet, euramet.points)
    per_point = plain_procedure_b(forty, forty.points[:2]) / 2

    def scales(smaller, larger, what):
        factor = (larger.seconds - start.seconds) / (smaller.seconds - start.seconds)
        return f"Linear ({factor:.1f} × for ten times the {what}); under 1 GB", factor < 12 and larger.megabytes < 1000

    fast = twelve_points / usual.seconds >= 8 and usual.megabytes < 500
    return [
        Row("Procedure B, EURAMET.M.P-S9, 12 points × 10⁶ trials", usual, twelve_points, "8 ×; under 500 MB", fast),
        Row("The same, 10⁷ trials ¹", long, 10 * twelve_points, *scales(usual, long, "trials")),
        Row("40 laboratories × 100 points × 10⁶ trials ¹", many, 100 * per_point, *scales(few, many, "points")),
        Row(
            "`kcpilot compare`, one point of 14 laboratories ²",
            compared,
            plain_procedure_b(one, one.points),
            "3 s",
            compared.seconds < 3,
        ),
        Row("`kcpilot evaluate`, 8 results, `weighted-mean`", start, script.seconds, "0.5 s", start.seconds < 0.5),
    ]


def bootstrap(folder):
    name, path = ("ccqm-k25-pcb28", PCB28) if PCB28.exists() else ("6 results", made_up(folder, labs=6, outliers=2))
    measurements = read_path(path).measurements
    plan = read_plan({"reference": {"method": "dl-bootstrap"}, "monte_carlo": {"trials": 10_000}})
    seconds, result = time_call(evaluate, measurements, plan)
    baseline, (u, _) = time_call(plain.dl_bootstrap, *columns(measurements), 10_000)
    np.testing.assert_allclose(result.points[0].reference.u, u, rtol=0.05)
    return Row(f"`dl-bootstrap`, {name}, 10⁴ replicates, in process", Timing(seconds), baseline, "0.1 s", seconds < 0.1)


def largest_subset(folder):
    from scipy.stats import chi2

    measurements = read_path(made_up(folder, labs=100, outliers=33)).measurements
    seconds, result = time_call(evaluate, measurements, read_plan({"reference": {"method": "lcs"}}))
    critical = np.append(np.inf, chi2.isf(0.05, np.arange(1, 100)))
    baseline, value = time_call(plain.largest_consistent_mean, *columns(measurements)[:2], critical)
    np.testing.assert_allclose(result.points[0].reference.value, value, rtol=1e-9)
    return Row(
        "Exact `lcs`, 100 laboratories, 33 outliers, in process ³", Timing(seconds), baseline, "1 s", seconds < 1
    )


def main():
    with tempfile.TemporaryDirectory() as name:
        rows = [*commands(Path(name)), bootstrap(Path(name)), largest_subset(Path(name))]
    print("| Work | kcpilot | Peak memory | Plain NumPy | Ratio | Target | Holds |")
    print("|---|--:|--:|--:|--:|---|---|")
    for work, ours, baseline, target, holds in rows:
        memory = f"{ours.megabytes:.0f} MB" if ours.megabytes else ""
        figures = f"{ours.seconds:.3g} s | {memory} | {baseline:.3g} s | {baseline / ours.seconds:.1f} ×"
        print(f"| {work} | {figures} | {target} | {'yes' if holds else 'no'} |")
    print("\n¹ The baseline is scaled up from fewer trials or points.")
    print("² The baseline is Procedure B alone; kcpilot runs every method, the influences and the advice.")
    print("³ The baseline finds only the best subset; kcpilot also lists the ties and gives all 4950 pairs.")
    print(f"\n{os.cpu_count()} cores, Python {sys.version.split()[0]}, NumPy {np.__version__}.")
    return not all(row.holds for row in rows)


if __name__ == "__main__":
    sys.exit(main())
