"""`kcpilot demo`, installed from a wheel into a new environment outside the checkout."""

import json
import os
import re
import shutil

import pytest
import requests

from tests.manual import commands_in_the_manual
from tests.needs import lacking
from tests.services.processes import ROOT, environment, eventually, run
from tests.services.sites import Api, Laptop

pytestmark = pytest.mark.services

EXAMPLES = sorted(path.parent.name for path in (ROOT / "examples").glob("*/comparison.toml"))
COUNT_ROWS = (
    "print(json.dumps([each.objects.count() for each in (User, Token, Comparison, Submission, Job, AuditEntry)]))"
)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    uv = os.environ.get("UV") or shutil.which("uv") or lacking("uv is not installed")
    run(uv, "build", "--wheel", "--out-dir", folder)
    run(uv, "export", "--frozen", "--no-dev", "--no-emit-project", "--no-hashes", "--output-file", folder / "pins.txt")
    run(uv, "venv", folder / "environment")
    (wheel,) = folder.glob("*.whl")
    run(
        uv,
        "pip",
        "install",
        "--python",
        folder / "environment",
        "--constraints",
        folder / "pins.txt",
        wheel,
        cwd=folder,
    )
    return folder / "environment/bin/kcpilot"


@pytest.fixture(scope="module")
def demo(installed, tmp_path_factory):
    with Laptop(tmp_path_factory.mktemp("demo"), "demo", executable=installed) as demo:
        demo.accounts = json.loads((demo.data / "demo-accounts.json").read_text())
        yield demo


def api_of(demo, slug, role):
    account = next(each for each in demo.accounts if (each["comparison"], each["role"]) == (slug, role))
    return Api(demo, account["token"], slug)


def test_it_says_where_it_is_and_writes_private_accounts(demo):
    assert f"running at {demo.address}/" in demo.process.log.read_text()
    assert (demo.data / "demo-accounts.json").stat().st_mode & 0o777 == 0o600
    assert {tuple(each) for each in demo.accounts} == {("email", "password", "token", "comparison", "lab", "role")}
    assert {each["comparison"] for each in demo.accounts if each["role"] == "pilot"} == {*EXAMPLES, "practice"}


def test_one_click_signs_in_and_the_styles_are_there(demo):
    session = requests.Session()
    page = session.get(demo.address).text
    for path in re.findall(r'(?:href|src)="(/static/[^"]+)"', page):
        assert session.get(demo.address + path).ok, path
    form = {"csrfmiddlewaretoken": session.cookies["csrftoken"], "email": demo.accounts[0]["email"]}
    assert "PRACTICE.M.M-S1" in session.post(f"{demo.address}/accounts/demo/", form).text


@pytest.mark.parametrize("slug", EXAMPLES)
def test_each_example_gets_a_draft_whose_bundle_verifies(demo, installed, tmp_path, slug):
    pilot = api_of(demo, slug, "pilot")
    eventually(lambda: pilot.request("GET", "kcdb.json").ok, "Draft A", seconds=300)
    (tmp_path / "bundle.zip").write_bytes(pilot.get("bundle.zip").content)
    run(installed, "verify", "bundle.zip", cwd=tmp_path)
    assert pilot.get("report.pdf").content.startswith(b"%PDF")


def test_a_pilot_can_still_evaluate_and_gets_what_the_command_line_does(demo, installed):
    pilot = api_of(demo, "euramet-m-p-s9", "pilot")
    site = pilot.wait(pilot.post("evaluations/"), "done")["result"]["points"]
    command = json.loads(run(installed, "evaluate", ROOT / "examples/euramet-m-p-s9", "--json").stdout)["points"]
    assert [(each["doe"], each["pairs"]) for each in site] == [(each["doe"], each["pairs"]) for each in command]


def test_the_practice_is_undisclosed_and_takes_the_sample_file(demo):
    participant, pilot = api_of(demo, "practice", "participant"), api_of(demo, "practice", "pilot")
    assert participant.get("submissions/").json()["results"] == []
    sample = requests.get(f"{demo.address}/static/practice-results.csv").content
    assert participant.request("POST", "submissions/", files={"file": ("results.csv", sample)}).status_code == 201
    points = pilot.wait(pilot.post("evaluations/"), "done")["result"]["points"]
    assert [(point["point"], row["lab"]) for point in points for row in point["doe"] if abs(row["En"]) > 1] == [
        ("100 g", "LILLIPUT")
    ]
    for path in ("evaluations/", "kcdb.json"):
        assert participant.request("GET", path).status_code == 404
    assert api_of(demo, "practice", "outsider").request("GET", "").status_code == 404


def test_the_manuals_curl_lines_work(demo, tmp_path):
    shutil.copy(ROOT / "static/practice-results.csv", tmp_path / "results.csv")
    (tmp_path / "budget.csv").write_text("point,component,contribution\n1 g,Reference weight,0.0015\n")
    lines = commands_in_the_manual("curl")
    assert len(lines) >= 3
    for line in lines:
        slug = "practice" if "practice" in line else "euramet-m-p-s9"
        account = next(each for each in demo.accounts if (each["comparison"], each["role"]) == (slug, "participant"))
        run("sh", "-c", f"{line} --fail", env=environment(SITE=demo.address, TOKEN=account["token"]), cwd=tmp_path)
    assert json.loads((tmp_path / "kcdb.json").read_text())["format"] == "kcpilot.kcdb/1"


def test_a_second_start_duplicates_nothing(demo):
    before = demo.python(COUNT_ROWS)
    demo.kill()
    demo.start()
    assert demo.python(COUNT_ROWS) == before
    assert json.loads((demo.data / "demo-accounts.json").read_text()) == demo.accounts
