import pytest
from django.test import Client

from evaluation.hashing import hash_bytes
from reports.models import Stage
from tests.cast import run_jobs
from tests.reports.drafts.steps import API, lock, lock_draft_b


def post(person, path, **body):
    return person.api.post(API + path, body, content_type="application/json")


def test_a_pilot_locks_follows_the_build_and_lists_the_files(cast, evaluation):
    ordered = post(cast.pilot, "drafts/", evaluation=evaluation.pk)
    assert (ordered.status_code, ordered.json()["state"]) == (202, "queued")
    run_jobs()

    assert cast.pilot.api.get(ordered["Location"]).json()["state"] == "done"
    assert [each["version"] for each in cast.a.api.get(f"{API}drafts/").json()["results"]] == ["A1"]
    files = cast.a.api.get(f"{API}drafts/A1/").json()["files"]
    assert "bundle.zip" in [file["name"] for file in files]
    assert all(hash_bytes(cast.a.api.get(file["path"]).content) == file["sha256"] for file in files)


def test_a_lock_is_refused_with_its_cause(cast, evaluation):
    assert post(cast.a, "drafts/").status_code == 404
    assert post(cast.pilot, "drafts/", evaluation=evaluation.pk + 1).status_code == 404
    assert post(cast.pilot, "drafts/", stage="C").json()["error"]["problems"][0]["place"] == "stage"
    refused = post(cast.pilot, "drafts/", stage="B")
    assert refused.status_code == 409
    assert "follows a Draft A" in refused.json()["error"]["message"]


@pytest.mark.parametrize("name", ["kcdb.json", "kcdb.xlsx", "bundle.zip", "report.pdf"])
def test_there_is_no_file_before_a_draft_or_without_a_token(cast, name):
    assert cast.pilot.api.get(API + name).status_code == 404
    assert Client().get(API + name).status_code == 401


def test_each_caller_gets_the_newest_draft_that_they_may_read(cast, evaluation):
    lock(cast)
    assert cast.reviewer.api.get(f"{API}report.pdf").status_code == 404
    draft_b = lock_draft_b(cast)
    second = lock(cast, Stage.A)

    assert cast.a.api.get(f"{API}report.pdf").content == second.read("report.pdf")
    assert cast.reviewer.api.get(f"{API}report.pdf").content == draft_b.read("report.pdf")
    assert [each["version"] for each in cast.reviewer.api.get(f"{API}drafts/").json()["results"]] == ["B1"]


def test_a_participant_comments_and_approves(cast, evaluation):
    lock(cast)

    assert post(cast.a, "drafts/A1/comments/", text="Well done.").status_code == 201
    replies = post(cast.a, "drafts/A1/replies/", approves=True).json()["replies"]

    assert {each["name"]: each["outcome"] for each in replies} == {"PILOT": None, "LAB-A": "approved", "LAB-B": None}
    [comment] = cast.b.api.get(f"{API}drafts/A1/comments/").json()["results"]
    assert (comment["author"], comment["text"]) == ("Test a (LAB-A)", "Well done.")
