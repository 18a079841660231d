import json

import pytest

from evaluation.compare import read_comparison
from evaluation.plan import CONSENSUS_METHODS
from kcpilot.cli import main

VALUES = {"A": "10.0", "B": "10.2", "C": "9.9", "D": "10.1", "E": "10.7"}


@pytest.fixture
def compare(tmp_path, capsys):
    path = tmp_path / "results.csv"
    rows = [f"{lab},{point},{value},0.1,V" for point in ("up/10 V", "down") for lab, value in VALUES.items()]
    path.write_text("\n".join(["lab,point,value,u,unit", *rows]))

    def run(*options):
        status = main(["compare", str(path), "--trials", "1000", *map(str, options)])
        return status, *capsys.readouterr()

    return run


def test_the_tables_show_every_method_the_influences_and_the_advice(compare):
    status, out, _ = compare("--point", "down", "--method", "mean")
    lines = [line.split() for line in out.splitlines()]
    assert status == 0
    assert set(CONSENSUS_METHODS) - {line[0] for line in lines if line} == {"cox"}
    # The mean is 10.18 with u = 0.1/√5; without E it is 10.05 with u = 0.05.
    assert ["mean", "(as", "planned)", "10.180", "0.045", "A,", "C,", "E"] in lines
    assert ["E", "−0.130", "−2.91", "0.050"] in lines
    assert "- C: equivalent except by" in out
    assert "Do the results agree within their uncertainties? No" in out
    assert "up/10 V" not in out


def test_json_and_a_plot_for_each_point_can_be_had_together(compare, tmp_path):
    status, out, _ = compare("--json", "--plot", tmp_path / "plot.svg")
    assert (status, [each.point for each in read_comparison(json.loads(out)).points]) == (0, ["up/10 V", "down"])
    assert sorted(path.name for path in tmp_path.glob("*.svg")) == ["plot-1-up-10-V.svg", "plot-2-down.svg"]


def test_the_plot_of_one_point_gets_the_name_that_was_asked_for(compare, tmp_path):
    compare("--point", "down", "--plot", tmp_path / "plot.svg")
    assert "Mandel–Paule" in (tmp_path / "plot.svg").read_text(encoding="utf-8")


def test_a_misspelt_point_is_refused_with_the_right_name(compare):
    assert compare("--point", "dwon") == (1, "", "kcpilot: there is no point “dwon”. Did you mean “down”?\n")


def test_a_plot_that_cannot_be_written_is_refused_before_the_work(compare, tmp_path):
    status, out, err = compare("--plot", tmp_path / "absent" / "plot.png")
    assert (status, out) == (1, "")
    assert "no such folder" in err
    with pytest.raises(SystemExit, match="2"):
        compare("--plot", tmp_path / "plot.gif")
