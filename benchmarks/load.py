"""Page times on a large site, and 50 clients at once, on both databases: `uv run python -m benchmarks.load`."""

import statistics
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import requests

from tests.services.processes import PostgreSQL, run
from tests.services.sites import Laptop

SIZES = {"large": (40, 100), "tenfold": (40, 1000)}
CLIENTS = 50
ROUNDS = 4
PAGES = {
    "Home, 100 comparisons": "/",
    "Overview": "/c/{}/",
    "Participants": "/c/{}/participants/",
    "Circulation": "/c/{}/circulation/",
    "Results": "/c/{}/results/",
    "Dashboard": "/c/{}/evaluation/",
    "Point": "/c/{}/evaluation/1/points/2/",
    "Drafts": "/c/{}/drafts/",
    "Audit trail": "/c/{}/audit/",
    "API: comparisons": "/api/v1/comparisons/",
    "API: submissions": "/api/v1/comparisons/{}/submissions/",
    "API: evaluations": "/api/v1/comparisons/{}/evaluations/",
}


def p95(address: str, headers: dict[str, str], samples: int) -> float:
    """In milliseconds, after one request that is not counted."""
    times = []
    for _ in range(samples + 1):
        started = time.perf_counter()
        status = requests.get(address, headers=headers, allow_redirects=False, timeout=60).status_code
        times.append(1000 * (time.perf_counter() - started))
        assert status == 200, (address, status)
    return statistics.quantiles(times[1:], n=20, method="inclusive")[-1]


def crowd(site: Laptop, pilot: dict[str, str]) -> Counter[int]:
    """Every client uploads 100 results and reads three pages, in rounds, while an evaluation runs."""
    people = site.python(
        f"from benchmarks import large_site; print(json.dumps(large_site.add_participants('large', {CLIENTS})))"
    )
    api = f"{site.address}/api/v1/comparisons/large"
    started = requests.post(f"{api}/evaluations/", json={"method": "median-mc", "trials": 10**7}, headers=pilot)

    def work(number: int) -> list[int]:
        statuses, headers = [], people[number]
        for turn in range(ROUNDS):
            rows = "".join(f"{point} V,0.{number:02}{turn}1,1.0\n" for point in range(1, 101))
            upload = {"file": ("results.csv", f"point,value,u\n{rows}")}
            statuses.append(requests.post(f"{api}/submissions/", files=upload, headers=headers).status_code)
            for page in (f"{api}/submissions/", f"{site.address}/c/large/", f"{site.address}/c/large/results/"):
                statuses.append(requests.get(page, headers=headers, allow_redirects=False).status_code)
        return statuses

    with ThreadPoolExecutor(CLIENTS) as pool:
        statuses = Counter(status for each in pool.map(work, range(CLIENTS)) for status in each)
    state = requests.get(f"{api}/evaluations/{started.json()['id']}/", headers=pilot).json()["state"]
    print(
        f"\n{CLIENTS} clients: statuses {dict(statuses)}; evaluation then {state}; broken chains {site.chain_faults()}"
    )
    return statuses


def measure(name: str, site: Laptop) -> bool:
    run("kcpilot", "upgrade", env=site.env)
    pilot = site.python(
        f"from benchmarks import large_site; print(json.dumps(large_site.fill({SIZES}, comparisons=100)))"
    )
    with site:
        print(f"\n| {name} | p95, 40 × 100 | p95, 40 × 1000 | Ratio |\n|---|--:|--:|--:|")
        for title, path in PAGES.items():
            large = p95(site.address + path.format("large"), pilot, 60)
            tenfold = p95(site.address + path.format("tenfold"), pilot, 20)
            print(f"| {title} | {large:.0f} ms | {tenfold:.0f} ms | {tenfold / large:.1f} |", flush=True)
        return set(crowd(site, pilot)) == {200, 201}


def main() -> None:
    postgres = PostgreSQL()
    try:
        with tempfile.TemporaryDirectory() as folder:
            sites = {
                "SQLite": Laptop(Path(folder, "sqlite")),
                "PostgreSQL": Laptop(Path(folder, "postgres"), DATABASE_URL=postgres.start().new_database("load")),
            }
            without_errors = [measure(name, site) for name, site in sites.items()]
    finally:
        postgres.remove()
    raise SystemExit(not all(without_errors))


if __name__ == "__main__":
    main()
