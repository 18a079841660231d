"""Files that are kept beside the repository. Oracle: clean.csv, and the figures printed with the public files."""

import json
from pathlib import Path

import pytest

from kcpilot.cli import main
from tests.evaluation.readers.making import read

SAMPLES = Path(__file__).parents[4] / "shared" / "input"
CAUSES = {
    "which-uncertainty.csv": "standard or expanded",
    "upper-case-header.csv": "differ only by case",
    "two-decimal-signs.csv": "row 2, column value (Lab A): “1,234” could be 1.234 or 1234",
    "zero-uncertainty.csv": "row 4, column u (Lab C): The uncertainty must be positive",
    "spreadsheet-error.csv": "row 4, column value (Lab C): “#DIV/0!”",
    "wrong-dimension.csv": "row 4, column unit (Lab C): “mA” cannot be converted",
    "same-lab-twice.csv": "row 4, column lab (Lab A): Lab A appears twice",
}

pytestmark = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the sample files are not here")


def evaluated(capsys, path, *options):
    assert main(["evaluate", str(path), "--json", *options]) == 0
    (point,) = json.loads(capsys.readouterr().out)["points"]
    return point


def figures(point):
    numbers = [
        point["reference"]["value"],
        point["reference"]["u"],
        *(row[key] for row in point["doe"] for key in "dU"),
    ]
    return [number / (1000 if point["unit"] == "µT" else 1) for number in numbers]


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("same/*")), ids=lambda path: path.name)
def test_every_spelling_of_the_clean_file_gives_its_evaluation(path, capsys):
    clean = figures(evaluated(capsys, SAMPLES / "clean.csv"))
    assert figures(evaluated(capsys, path)) == pytest.approx(clean, rel=0, abs=1e-6 * clean[1])


@pytest.mark.parametrize("name", CAUSES)
def test_every_faulty_file_exits_with_its_cause(name, capsys):
    assert main(["evaluate", str(SAMPLES / "refuse" / name)]) == 1
    assert CAUSES[name] in capsys.readouterr().err


def test_the_public_activity_file_gives_its_published_reference_value(capsys):
    point = evaluated(capsys, SAMPLES / "public-ag110m.csv", "--column", "value=A", "--method", "pmm")
    assert (point["reference"]["value"], point["reference"]["u"]) == pytest.approx((5980.8, 6.4), abs=0.05)


def test_the_public_certificates_read_as_printed():
    temperature, humidity = (
        (SAMPLES / "dcc" / name).read_bytes() for name in ("temperature-3.1.1.xml", "humidity-3.1.2.xml")
    )
    assert read(temperature, "value") == ["0.072", "0.089", "0.107", "-0.009", "-0.084"]
    assert read(temperature, "point", "nominal", "u", "k")[::4] == [
        "1 | 306.248 | 0.0305 | 2",
        "5 | 593.154 | 0.0305 | 2",
    ]
    assert read(humidity, "value") == ["-0.004", "-0.001", "0.003", "0.011", "0.012", "0.006", "-0.003"]
    assert read(humidity, "u") == ["0.003", "0.004", "0.005", "0.0055", "0.005", "0.004", "0.003"]
