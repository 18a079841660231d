import io
import json
import re

import jsonschema
import openpyxl
import pytest
from msgspec.structs import replace

from reports.kcdb.export import export, export_json
from reports.kcdb.schema import json_schema
from reports.kcdb.workbook import workbook
from tests.reports.reading_back import csv_rows
from tests.reports.records import EXAMPLE_NAMES, eighteen_digits, example, full_files, full_record, record_of


def exported(record):
    return json.loads(export_json(export(record)))


def sheet_rows(record, number):
    return list(openpyxl.load_workbook(io.BytesIO(workbook(export(record)))).worksheets[number].values)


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
    assert all(measurand["statements"].values())


def test_the_matrix_of_equivalence_is_row_minus_column():
    rows = sheet_rows(record_of(), 1)
    assert rows[-4][:11] == ("A", -0.05, 0.15, None, None, 0, 0.28, 0, 0.45, -0.5, 0.45)
    assert rows[-1][:5] == ("D", 0.45, 0.38, 0.5, 0.45)


def test_a_number_too_long_for_a_spreadsheet_is_kept_as_text():
    assert ("B", "429228004229873.25", 0.1) in [each[:3] for each in sheet_rows(eighteen_digits(), 1)]
