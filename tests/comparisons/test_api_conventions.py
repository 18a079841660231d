import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.cast import run_jobs

API = "/api/v1/comparisons/test"


def start(person, key, body=None):
    return person.api.post(
        f"{API}/evaluations/", body or {}, content_type="application/json", headers={"Idempotency-Key": key}
    )


def test_a_post_repeated_with_its_key_creates_nothing(cast):
    cast.everyone_reports()
    first = start(cast.pilot, "one")
    run_jobs()
    again = start(cast.pilot, "one")
    assert (again.status_code, again.json()) == (202, first.json())
    assert cast.comparison.evaluations.count() == 1
    assert start(cast.pilot, "two").json()["id"] != first.json()["id"]


def test_a_key_is_for_one_request_and_one_person(cast):
    cast.everyone_reports()
    start(cast.pilot, "one")
    assert start(cast.pilot, "one", {"method": "mean"}).status_code == 409
    assert start(cast.a, "one").status_code == 404


def test_a_key_covers_the_content_of_an_uploaded_file(cast):
    def upload(value):
        file = SimpleUploadedFile("results.csv", f"point,value,u\n1 V,{value},0.002\n".encode())
        return cast.a.api.post(f"{API}/submissions/", {"file": file}, headers={"Idempotency-Key": "k"}).status_code

    assert [upload("1.001"), upload("1.001"), upload("1.002")] == [201, 201, 409]
    assert cast.comparison.submissions.count() == 1


def test_what_one_may_not_see_answers_exactly_like_what_does_not_exist(cast):
    paths = (f"{API}/", "/api/v1/comparisons/none/", "/api/v1/nothing/")
    assert len({(answer.status_code, answer.content) for answer in map(cast.outsider.api.get, paths)}) == 1


@pytest.mark.parametrize(
    ("method", "path", "body", "status"),
    [("get", "/nothing", "", 404), ("delete", "/", "", 405), ("post", "/evaluations/", "{", 400)],
)
def test_errors_have_one_shape(cast, client, method, path, body, status):
    cast.everyone_reports()
    answer = cast.pilot.api.generic(method.upper(), API + path, body, content_type="application/json")
    assert answer.status_code == status
    for each in (answer, client.get(f"{API}/")):
        assert set(each.json()["error"]) == {"code", "message", "problems"}
