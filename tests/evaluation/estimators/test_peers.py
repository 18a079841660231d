"""Oracle: published figures, metafor, metRology, pt13528 and the NIST Consensus Builder, on public data sets."""

import csv
from collections import defaultdict
from pathlib import Path

import pytest
from pytest import approx

from evaluation import evaluate
from evaluation.folder import read_path
from tests.evaluation.estimators.evaluating import plan_of

PEERS = Path(__file__).resolve().parents[4] / "shared" / "peers"


def figure(point, quantity, lab):
    if quantity == "chi2":
        return point.consistency.chi2
    if quantity.startswith("reference."):
        return getattr(point.reference, quantity.removeprefix("reference."))
    return next(getattr(each, quantity) for each in point.doe if each.lab == lab)


@pytest.mark.skipif(not PEERS.exists(), reason="the public data sets are not ours to distribute")
def test_every_figure_of_other_tools_is_reproduced():
    runs = defaultdict(list)
    for row in csv.DictReader((PEERS / "expected.csv").read_text(encoding="utf-8").splitlines()):
        runs[row["dataset"], row["method"]].append(row)
    assert runs
    for (dataset, words), rows in runs.items():
        method, *leave_one_out = words.split()
        trials = None if method == "dl-bootstrap" else 100
        plan = plan_of(method, trials=trials, equivalence__leave_one_out=bool(leave_one_out))
        point = evaluate(read_path(PEERS / "data" / f"{dataset}.csv").measurements, plan).points[0]
        for row in rows:
            expected = approx(float(row["expected"]), abs=float(row["tolerance"]), rel=0)
            assert figure(point, row["quantity"], row["lab"]) == expected, row
