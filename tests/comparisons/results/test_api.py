import json

import pytest

from comparisons.models import Submission
from tests.comparisons.results.sending import BUDGET, CSV, counted, disclose, file, url

ROWS = [{"point": "1 V", "value": "1.0012", "U": "0.004", "k": 2}]


def post(person, body):
    text = body if isinstance(body, str) else json.dumps(body)
    return person.api.post(url("api-submissions"), text, content_type="application/json")


def test_rows_are_the_callers_own_and_keep_every_digit(cast):
    made = post(cast.a, '{"results": [{"point": "1 V", "value": 1.00000000000000000123, "u": 1e-21}]}')
    assert (made.status_code, made.json()["lab"]) == (201, "LAB-A")
    read = cast.a.api.get(url("api-submission", made.json()["id"])).json()
    assert read["results"][0]["value"] == "1.00000000000000000123"
    assert read["audit_code"] == Submission.objects.get().receipt.head


def test_a_file_comes_back_as_it_was_sent(cast):
    made = cast.a.api.post(url("api-submissions"), {"file": file(CSV), "budget_file": file(BUDGET)}).json()
    assert made["has_budget"]
    assert cast.a.api.get(url("api-submission-file", made["id"])).content == CSV.encode()


def test_the_answer_names_the_versions_replaced(cast):
    assert [post(cast.a, {"results": ROWS}).json()["replaces"] for _ in range(2)] == [[], [1]]


def test_each_caller_lists_only_what_it_may_see(cast):
    cast.everyone_reports()
    listed = [each.api.get(url("api-submissions")).json()["results"] for each in (cast.a, cast.pilot, cast.reviewer)]
    assert [[each["lab"] for each in page] for page in listed] == [["LAB-A"], ["PILOT", "LAB-A", "LAB-B"], []]
    assert cast.b.api.get(url("api-submission", listed[0][0]["id"])).status_code == 404


def test_only_a_pilot_who_sees_values_names_another_laboratory(cast):
    body = {"lab": "LAB-B", "results": ROWS}
    assert [post(each, body).status_code for each in (cast.a, cast.reviewer, cast.pilot)] == [400, 404, 409]
    cast.pilot.report("1.000")
    assert post(cast.pilot, body).json()["confirmed"] is False


def test_after_draft_a_a_version_needs_a_cause_and_waits(cast):
    disclose(cast)
    assert post(cast.a, {"results": ROWS}).status_code == 409
    assert post(cast.a, {"results": ROWS, "cause": "Late."}).json()["agreement"] == "open"
    assert counted(cast, "value") == []


@pytest.mark.parametrize(
    "body",
    [
        "{",
        "[]",
        {"results": []},
        {"results": [{"point": "2 V", "value": 1, "u": 1}]},
        {"results": [{"point": "1 V", "value": [1], "u": 1}]},
        {"results": [{"point": "1 V\ud800\x00", "value": "\ud800", "u": 1}]},
        {"results": ROWS, "method": "\x00"},
        {"results": ROWS, "loop": "Z"},
        {"results": ROWS, "standard": "Z"},
        '{"results": [{"point": "1 V", "value": 1e99999999999999999999, "u": NaN}]}',
    ],
)
def test_bad_input_gets_its_cause_and_stores_nothing(cast, body):
    answer = post(cast.a, body)
    assert answer.status_code == 400
    assert answer.json()["error"]["message"]
    assert not Submission.objects.exists()
