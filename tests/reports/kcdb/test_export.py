import io
import json
import re
import zipfile

import jsonschema
import openpyxl
import pytest
from msgspec.structs import replace

from reports.files import build_files
from reports.kcdb.export import export, export_json
from reports.kcdb.schema import json_schema
from tests.reports.reading_back import csv_rows
from tests.reports.records import (
    EXAMPLE_NAMES,
    eighteen_digits,
    example,
    example_files,
    full_files,
    full_record,
    record_of,
)


def exported(record):
    return json.loads(export_json(export(record)))


def sheet_rows(record, number):
    return list(openpyxl.load_workbook(io.BytesIO(build_files(record)["kcdb.xlsx"])).worksheets[number].values)


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_every_example_meets_the_published_schema(name):
    jsonschema.validate(exported(example(name)), json_schema())


def test_the_schema_refuses_a_number_that_is_text():
    data = exported(record_of())
    data["measurands"][0]["degrees_of_equivalence"][0]["D"] = "0.05"
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(data, json_schema())


def test_a_non_signatory_is_in_the_report_but_nowhere_in_the_kcdb_files():
    files = full_files()
    data = json.loads(files["kcdb.json"])
    measurand = data["measurands"][0]
    assert "C" in [each[0] for each in csv_rows(files["tables/equivalence-01-10-v.csv"])]
    assert not re.search(r"\bC\b", json.dumps(data) + str(sheet_rows(full_record(), 1)))
    assert [each["lab"] for each in measurand["results"]] == ["A", "B", "P"]
    assert len(measurand["pairs"]) == 3
    assert (b">B<" in files[measurand["graph"]], b">C<" in files[measurand["graph"]]) == (True, False)
    assert any(warning.endswith("signed the CIPM MRA: B.") for warning in data["warnings"])


@pytest.mark.parametrize(("approved", "words"), [(False, ", not approved"), (True, ", approved")])
def test_both_files_say_which_draft_they_come_from_and_whether_it_is_approved(approved, words):
    record = replace(record_of(), approved=approved)
    draft = exported(record)["draft"]
    assert (draft["version"], draft["approved"], draft["fingerprint"]) == ("Draft A1", approved, record.fingerprint)
    for number in (0, 1):
        assert f"From Draft A1 of 3 Mar 2027{words}" in str(sheet_rows(record, number))


def test_a_linked_comparison_is_included_with_its_statement():
    # The figures are those of the KCDB's entry for CCEM.M-K1.
    (measurand,) = exported(example("ccem-m-k1"))["measurands"]
    assert (measurand["references"][0]["value"], measurand["scale"], measurand["relative"]) == (2.024129, -6, True)
    assert {each["comparison"] for each in measurand["results"]} == {"CCEM.M-K1", "EUROMET.EM.M-K1"}
    assert "EUROMET.EM.M-K1" in measurand["statements"]["linking"]
    assert "(1.000 186 1 ± 0.000 008 9)" in measurand["statements"]["linking"].replace("\u202f", " ")
    assert all(measurand["statements"].values())


def test_the_matrix_of_equivalence_is_row_minus_column():
    rows = sheet_rows(record_of(), 1)
    assert rows[-4][:11] == ("A", -0.05, 0.15, None, None, 0, 0.28, 0, 0.45, -0.5, 0.45)
    assert rows[-1][:5] == ("D", 0.45, 0.38, 0.5, 0.45)


def test_a_number_too_long_for_a_spreadsheet_is_kept_as_text():
    assert ("B", "429228004229873.25", 0.1) in [each[:3] for each in sheet_rows(eighteen_digits(), 1)]


def test_dates_are_those_of_the_runs_or_else_of_the_visits():
    def dates(name):
        return {each["lab"]: each["date"] for each in exported(example(name))["measurands"][0]["results"]}

    assert [dates("ccem-m-k1")[lab] for lab in ("KRISS", "PTB", "NMi-VSL")] == ["2001-07", "2001-05/2002-12", ""]
    assert [dates("sim-m-d-s6")[lab] for lab in ("CENAM A", "CENAM B")] == ["2016-11/2018-08", "2021-12"]


def test_the_workbook_shows_the_graph_without_non_signatories():
    files = full_files()
    with zipfile.ZipFile(io.BytesIO(files["kcdb.xlsx"])) as book:
        assert book.read("xl/media/image1.png") == files["figures/kcdb-equivalence-01-10-v.png"]


def test_the_workbook_has_real_subscripts():
    sheet = openpyxl.load_workbook(io.BytesIO(example_files("ccem-m-k1")["kcdb.xlsx"]), rich_text=True).worksheets[1]
    heading = next(each[1] for each in sheet.values if each[0] == "Laboratory i")
    assert str(heading) == "Di / 10⁻⁶"
    assert [part.font.vertAlign for part in heading[:2]] == [None, "subscript"]
    assert not any("_" in str(cell) for each in sheet.values for cell in each)
