"""Compares an evaluation, as the JSON that outside programs get, with the published figures."""

import csv
import math
from pathlib import Path

PUBLISHED = Path(__file__).parent / "published"


def published(name):
    with (PUBLISHED / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _figures(data):
    figures = {}
    for point in data["points"]:
        name, reference = point["point"], point["reference"] or {}
        figures[name, "chi2", "", ""] = (point["consistency"] or {}).get("chi2")
        for key in ("value", "u"):
            figures[name, f"reference.{key}", "", ""] = reference.get(key)
        for each in point["doe"]:
            figures |= {(name, key, each["lab"], ""): each[key] for key in ("d", "U")}
        for each in point["pairs"]:
            for sign, labs in ((1, (each["lab"], each["other"])), (-1, (each["other"], each["lab"]))):
                figures |= {(name, "pair.d", *labs): sign * each["d"], (name, "pair.U", *labs): each["U"]}
    return figures


def disagreements(name, data):
    """Each published figure of that example that is outside its tolerance, with what was found."""
    figures = _figures(data)
    wrong = []
    for row in published(name):
        found = figures.get((row["point"], row["quantity"], row["lab"], row["other"]), math.nan)
        if row["expected"] == "none":
            right = found is None
        else:
            right = found is not None and abs(found - float(row["expected"])) <= float(row["tolerance"]) * (1 + 1e-9)
        if not right:
            wrong.append((row, found))
    return wrong
