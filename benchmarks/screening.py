"""How many slips the screening finds in EURAMET.M.P-S9, each injected into each laboratory's results in turn.

    uv run benchmarks/screening.py [EXAMPLE]

A slip counts if it moves a value by more than its U. It is flagged if one such value is, and named if the slip
suggested for one such value is of the kind injected. The exit status is 1 if a target is missed; the targets are
set for EURAMET.M.P-S9.
"""

import sys
from collections import Counter
from decimal import Decimal
from itertools import combinations
from pathlib import Path

from msgspec.structs import replace

from evaluation.folder import read_folder
from evaluation.screening import screen

EXAMPLES = Path(__file__).parents[1] / "examples"
FLAGGED, NAMED, MOST_UNTOUCHED = 0.95, 0.90, 10


def published(name):
    """Each laboratory's first run, in the protocol's order of points."""
    measurements = read_folder(EXAMPLES / name).measurements
    order = [point.name for point in measurements.points]
    first_runs = [each for each in measurements.results if each.run in ("", "1")]
    return replace(measurements, results=tuple(sorted(first_runs, key=lambda each: order.index(each.point))))


def slips(count):
    """Title, kind, and for each result touched the one that its numbers come from and the factor."""
    every = range(count)
    scalings = [("Sign", "sign", -1), *((f"×10^±{abs(n)}", "power", Decimal(10) ** n) for n in (1, -1, 3, -3))]
    for title, kind, factor in scalings:
        for index in every:
            yield f"{title}, one point", kind, {index: (index, factor)}
        yield f"{title}, whole series", kind, {index: (index, factor) for index in every}
    for one, other in combinations(every, 2):
        yield "Swap of two points", "swap", {one: (other, 1), other: (one, 1)}
    yield "Reversal", "reversal", {index: (count - 1 - index, 1) for index in every}


def injected(series, changes, *, with_u):
    slipped = list(series)
    for index, (source, factor) in changes.items():
        u = series[source].u * abs(factor) if with_u else series[index].u
        slipped[index] = replace(series[index], value=series[source].value * factor, u=u)
    return slipped


def tally(measurements, *, with_u, labs=None):
    """By title: how many slips counted, were flagged and were named, and the most flags on untouched results."""
    counts = {}
    for lab in labs or dict.fromkeys(each.lab for each in measurements.results):
        series = [each for each in measurements.results if each.lab == lab]
        rest = [each for each in measurements.results if each.lab != lab]
        for title, kind, changes in slips(len(series)):
            slipped = injected(series, changes, with_u=with_u)
            moved = {
                old.point for old, new in zip(series, slipped, strict=True) if abs(new.value - old.value) > 2 * old.u
            }
            if not moved:
                continue
            flags = screen(replace(measurements, results=(*rest, *slipped))).flags
            found = [flag for flag in flags if flag.result.lab == lab and flag.result.point in moved]
            touched = {series[index].point for index in changes}
            untouched = sum(flag.result.lab != lab or flag.result.point not in touched for flag in flags)
            count = counts.setdefault(title, Counter())
            count.update(
                slips=1, flagged=bool(found), named=any(flag.slip and flag.slip.kind == kind for flag in found)
            )
            count["untouched"] = max(count["untouched"], untouched)
    return counts


def meets_targets(title, count):
    if title == "Reversal":
        return count["slips"] - count["named"] <= 1
    return count["flagged"] >= FLAGGED * count["slips"] and count["named"] >= NAMED * count["slips"]


def main(example="euramet-m-p-s9"):
    measurements = published(example)
    untouched = len(screen(measurements).flags)
    print(f"As published, {untouched} of {len(measurements.results)} results are flagged (target: {MOST_UNTOUCHED}).")
    met = untouched <= MOST_UNTOUCHED
    for with_u in (False, True):
        print(f"\n{'Value and uncertainty slip' if with_u else 'Only the value slips':28}", end="")
        print("Slips  Flagged    Named  Most flags elsewhere")
        for title, count in tally(measurements, with_u=with_u).items():
            shares = "".join(f"{100 * count[name] / count['slips']:7.1f} %" for name in ("flagged", "named"))
            print(
                f"{title:28}{count['slips']:5}{shares}{count['untouched']:22}",
                "" if meets_targets(title, count) else "MISSED",
            )
            met &= meets_targets(title, count)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
