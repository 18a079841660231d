"""What the pilot and the laboratories of SIM.M.D-S6 have on paper."""

import csv
import tomllib

from tests.services.processes import ROOT

NAME = "sim-m-d-s6"
FOLDER = ROOT / "examples" / NAME


def _rows(name):
    with (FOLDER / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


DETAILS = tomllib.loads((FOLDER / "comparison.toml").read_text(encoding="utf-8"))["comparison"]
POINTS, STANDARDS, VISITS = _rows("points"), _rows("standards"), _rows("circulation")
LABORATORIES = {row["lab"]: row for row in _rows("labs")}
RESULTS = _rows("results")
BROKEN, REPLACEMENT = (row for row in STANDARDS if row["damage"])


def email(name):
    return f"{name.lower()}@example.org"


def results_of(acronym):
    return [row for row in RESULTS if row["lab"] == acronym]


def cells(rows, *headings):
    """As a spreadsheet puts them on the clipboard."""
    return "\n".join("\t".join(line) for line in [headings, *([row[name] for name in headings] for row in rows)])
