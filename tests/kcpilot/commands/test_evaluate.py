import json
import subprocess
import sys

import pytest

from kcpilot.cli import main
from kcpilot.commands import terminal
from kcpilot.paths import EXAMPLES


@pytest.fixture
def results(tmp_path):
    path = tmp_path / "results.csv"
    path.write_text("lab,value,u,unit\nA,10.0,0.1,V\nB,10.3,0.2,V\nC,10.0,0.2,V\n")
    return str(path)


def printed(capsys, *words):
    assert main(["evaluate", *map(str, words)]) == 0
    return capsys.readouterr().out


def test_the_json_has_the_names_that_outside_programs_rely_on(capsys, results):
    data = json.loads(printed(capsys, results, "--json"))
    (point,) = data["points"]
    assert (data["format"], point["unit"], point["findings"]) == ("kcpilot.evaluation/1", "V", [])
    assert point["reference"].items() >= {"method": "weighted-mean", "value": 10.05, "tau": None}.items()
    assert point["consistency"].keys() >= {"chi2", "dof", "p"}
    assert point["doe"][0].keys() >= {"lab", "d", "U", "En", "in_reference"}
    assert [list(each) for each in point["pairs"]] == [["lab", "other", "d", "U", "En"]] * 3


def test_the_tables_give_u_to_two_digits_and_the_value_to_match(capsys, results):
    lines = [" ".join(line.split()) for line in printed(capsys, results, "--pairs").splitlines()]
    assert "Reference value: (10.05 ± 0.16) V" in lines
    assert "Laboratory x / V u / V Weight / % D / V U / V En" in lines
    assert "B 10.30 0.20 16.7 0.25 0.37 0.68" in lines
    assert "A − B −0.30 0.45 −0.67" in lines


@pytest.mark.parametrize("name", ["sim-m-m-s9", "sim-m-d-s6", "ccem-m-k1", "sim-m-d-k4-link"])
def test_an_example_prints_no_raw_float(capsys, name):
    text = printed(capsys, EXAMPLES / name)
    assert "Laboratory" in text
    assert not any(raw in text for raw in ("None", "e-0", "nan", "000000"))


def test_options_override_the_plan(capsys):
    options = ["--method", "median-mc", "--trials", 1000, "--seed", 7, "--leave-one-out", "--json"]
    data = json.loads(printed(capsys, EXAMPLES / "ccem-m-k1", *options))
    (point,) = data["points"]
    assert (point["reference"]["method"], point["reference"]["trials"], data["seed"]) == ("median-mc", 1000, 7)
    assert point["leave_one_out"]


def test_k_and_column_say_what_the_file_does_not(capsys, tmp_path):
    path = tmp_path / "results.csv"
    path.write_text("lab,A,uncertainty\nX,1,0.4\nY,2,0.4\n")
    (point,) = json.loads(printed(capsys, path, "--k", 2, "--column", "value=A", "--json"))["points"]
    assert [each["u"] for each in point["entries"]] == [0.2, 0.2]


def test_bad_input_exits_1_and_wrong_usage_2(capsys, results):
    assert main(["evaluate", results + ".missing"]) == 1
    assert main(["evaluate", results, "--trials", "3"]) == 1
    assert "must be at least 100" in capsys.readouterr().err
    with pytest.raises(SystemExit, match="2"):
        main(["evaluate", results, "--method", "guess"])


def test_a_small_run_imports_nothing_that_it_does_not_use(results):
    script = "import sys; from kcpilot.cli import main; main(sys.argv[1:]); print(*sys.modules, file=sys.stderr)"
    run = subprocess.run(
        [sys.executable, "-c", script, "evaluate", results], capture_output=True, text=True, check=True
    )
    assert "numpy" in run.stderr.split()
    assert {"django", "scipy", "pint", "openpyxl"} & set(run.stderr.split()) == set()


@pytest.mark.parametrize("on_terminal", [True, False])
def test_progress_is_shown_only_on_a_terminal(capsys, monkeypatch, results, on_terminal):
    monkeypatch.setattr(terminal, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: on_terminal)
    main(["evaluate", results])
    assert ("100 %" in capsys.readouterr().err) == on_terminal


def test_a_name_cannot_send_control_codes_to_the_terminal(capsys):
    terminal.print_table(["Laboratory"], [["\x1b[2JA"]])
    assert "\x1b" not in capsys.readouterr().out
