from decimal import Decimal

import pytest

from evaluation import InputError, read_folder
from evaluation.folder import read_files
from kcpilot.paths import EXAMPLES

RESULTS = "lab,point,value,u\nA,p,1,0.5\nB,p,2,0.5\n"
STABILITY = '[stability]\nsource = "stated"\nstated = "{}"'


def files(toml="", **tables):
    texts = {"comparison.toml": toml, "results.csv": RESULTS} | {f"{name}.csv": text for name, text in tables.items()}
    return {name: text.encode() for name, text in texts.items()}


def test_the_setting_comes_from_the_tables():
    folder = read_folder(EXAMPLES / "sim-m-d-s6")
    assert (folder.measurements.pilot, folder.measurements.discarded_standards) == ("CENAM", ("15607975",))
    assert [lab.acronym for lab in folder.setting.laboratories if lab.withdrawn] == ["INTI"]
    assert [each.replaces for each in folder.setting.standards if each.damage] == ["", "15607975"]
    assert (len(folder.setting.visits), folder.warnings) == (14, ())


def test_a_budget_is_converted_to_the_unit_of_its_point():
    budget = read_folder(EXAMPLES / "euramet-m-p-s9").measurements.budgets
    assert round(sum(line.contribution**2 for line in budget).sqrt(), 3) == Decimal("0.029")


def test_an_archive_may_hold_the_folder_itself():
    inside = files('[comparison]\npilot = "B"')
    assert read_files({f"K1/{name}": content for name, content in inside.items()}) == read_files(inside)
    assert read_files(inside).measurements.pilot == "B"


def test_numbers_in_the_plan_keep_their_digits():
    toml = '[reference]\nstated = [{value = 429228004229873.012, u = 1, reason = "x"}]'
    assert str(read_files(files(toml)).plan.reference.stated[0].value) == "429228004229873.012"


def test_a_table_of_the_plan_may_be_a_european_spreadsheet():
    folder = read_files(files(STABILITY.format("s.csv"), s="Point;u\np;0,25\n"))
    assert folder.plan.stability.stated[0].u == Decimal("0.25")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (files("[reference"), "comparison.toml: cannot be read as TOML"),
        (files("[reference]\nmetod = 1"), "comparison.toml, reference.metod: unknown key. Did you mean “method”?"),
        (files('[comparison]\ntitel = "x"'), "comparison.titel: unknown key. Did you mean “title”?"),
        (files('[comparison]\npilot = "C"'), "“C” is not a laboratory"),
        (files(STABILITY.format("stabilty.csv"), stability=""), "Did you mean “stability.csv”?"),
        (files(STABILITY.format("s.csv"), s="point,u\np,-1\n"), "s.csv, row 2, column u: must be at least 0"),
        (files(STABILITY.format("s.csv"), s="point,U\np,1\n"), "s.csv: unknown column “U”"),
        (files(labs="lab,role\nA,boss\n"), "“boss” is not one of"),
        (files(labs="lab,role\nA,pilot\nB,pilot\n"), "Only one of A, B can be the pilot"),
        (files(points="point,unit\np,\np,\n"), "“p” is listed twice"),
        (files(circulation="lab,date\nZ,2030-01\n"), "“Z” is not a laboratory"),
        ({"results.csv": b""}, "no comparison.toml"),
        ({"comparison.toml": b""}, "nothing to evaluate"),
    ],
)
def test_a_fault_is_refused_with_its_place(given, message):
    with pytest.raises(InputError) as caught:
        read_files(given)
    assert message in str(caught.value)


@pytest.mark.parametrize("name", ["../outside.csv", "{outside}", "link.csv"])
def test_a_plan_can_name_only_files_in_its_folder(tmp_path, name):
    outside, folder = tmp_path / "outside.csv", tmp_path / "folder"
    outside.write_text("u\n1\n")
    folder.mkdir()
    (folder / "link.csv").symlink_to(outside)
    for filename, content in files(STABILITY.format(name.format(outside=outside.as_posix()))).items():
        (folder / filename).write_bytes(content)
    with pytest.raises(InputError, match="is not a file beside"):
        read_folder(folder)


def test_a_folder_of_a_later_format_is_refused():
    files = {"results.csv": b"lab,value,u\nA,1,1\nB,2,1\n"}
    assert read_files(files | {"comparison.toml": b'format = "kcpilot.folder/1"'}).measurements.results
    with pytest.raises(InputError, match=r"format: this kcpilot reads “kcpilot\.folder/1”"):
        read_files(files | {"comparison.toml": b'format = "kcpilot.folder/2"'})
