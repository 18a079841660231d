import json
import subprocess
import sys

import pytest

from kcpilot.cli import main


@pytest.fixture
def results(tmp_path):
    path = tmp_path / "results.csv"
    path.write_text("lab,value,u\nA,10.0,0.1\n中,10.2,0.1\n", encoding="utf-8")
    return path


def test_a_bare_results_file_gets_a_report_whose_bundle_verifies(results, tmp_path, capsys):
    out = tmp_path / "new" / "report"
    assert main(["report", str(results), "--out", str(out), "--name", "Draft A1", "--date", "2027-03-03"]) == 0
    written = capsys.readouterr()
    assert "no font has 中" in written.err
    assert {"report.pdf", "report.docx", "kcdb.xlsx", "figures", "tables"} <= {path.name for path in out.iterdir()}
    assert json.loads((out / "kcdb.json").read_bytes())["measurands"][0]["references"][0]["value"] == 10.1

    assert main(["verify", str(out / "bundle.zip"), "--expect", written.out.split()[-1]]) == 0
    assert "Draft A1 of 3 Mar 2027" in capsys.readouterr().out
    assert main(["verify", str(out / "bundle.zip"), "--expect", "0" * 64]) == 1
    assert "not the expected" in capsys.readouterr().err


def test_bad_input_writes_nothing(results, tmp_path, capsys):
    results.write_text("lab,value,u\nA,ten,0.1\n")
    assert main(["report", str(results), "--out", str(tmp_path / "out")]) == 1
    assert "ten" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(("name", "cause"), [("results.csv", "not a bundle"), ("absent.zip", "No such file")])
def test_what_is_no_bundle_fails_with_its_cause(results, capsys, name, cause):
    assert main(["verify", str(results.with_name(name))]) == 1
    assert cause in capsys.readouterr().err


def test_neither_command_imports_django():
    script = "import sys, kcpilot.commands.report, kcpilot.commands.verify; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
