"""What each release stored still opens, and what it offered is still there. Never change the frozen files."""

import hashlib
import json
from pathlib import Path

import pytest
import requests

import evaluation
from reports.bundle import verify_bundle
from tests.released import surface
from tests.services.processes import run
from tests.services.sites import Api, Laptop

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/backup.zip"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def test_there_is_a_release_to_check():
    assert RELEASES


@each_release
@pytest.mark.services
def test_its_backup_restores_with_the_same_drafts_and_can_be_worked_on(release, tmp_path):
    kept, site = read(release / "site.json"), Laptop(tmp_path)
    run("kcpilot", "restore", release / "backup.zip", "--data", site.data)
    with site:
        pilot = Api(site, kept["test_token"])
        assert {name: hashlib.sha256(pilot.get(name).content).hexdigest() for name in kept["sha256"]} == kept["sha256"]
        before = pilot.get("evaluations/1/").json()["result"]["points"]
        after = pilot.wait(pilot.post("evaluations/"), "done")["result"]["points"]
        assert [each["reference"]["value"] for each in after] == [
            pytest.approx(each["reference"]["value"]) for each in before
        ]
        session = site.session_of("pilot@example.org")
        for page in ("", "protocol/", "results/1/", "evaluation/1/", "evaluation/1/points/1/", "drafts/A1/", "audit/"):
            assert (
                requests.get(f"{site.address}/c/test/{page}", cookies=session, allow_redirects=False).status_code == 200
            )
    assert site.chain_faults() == []


@each_release
def test_its_bundle_verifies(release):
    assert verify_bundle(release / "bundle.zip")


@each_release
def test_its_folder_gives_the_same_degrees_of_equivalence(release):
    points = evaluation.evaluate_path(release / "folder").points
    now = {f"{point.point}, {row.lab}": [row.d, row.U] for point in points for row in point.doe}
    assert now == {name: pytest.approx(pair, rel=1e-9, abs=0) for name, pair in read(release / "folder.json").items()}


@each_release
def test_no_route_or_field_of_its_api_is_gone(release):
    assert set(surface.routes(read(release / "openapi.json"))) - set(surface.routes(surface.openapi())) == set()


@each_release
def test_no_command_flag_or_python_name_is_gone(release):
    assert set((release / "names.txt").read_text(encoding="utf-8").splitlines()) - set(surface.names()) == set()


def test_a_removed_field_would_be_noticed():
    schema = surface.openapi()
    whole = set(surface.routes(schema))
    del schema["components"]["schemas"]["Comparison"]["properties"]["slug"]
    assert "GET /api/v1/comparisons/ 200 application/json .results.slug" in whole - set(surface.routes(schema))
