"""SIM.M.D-S6 from an empty site to its verified bundle, in the browser and by keyboard alone."""

import json
import re
import zipfile

import openpyxl
import pytest

from tests.evaluation.figures import disagreements
from tests.services.processes import run
from tests.walks import accounts
from tests.walks.hydrometers import drafting, example, measuring, setting_up

pytestmark = pytest.mark.services

PILOT, CO_PILOT, WITHDRAWN = "CENAM", "INM", "INTI"
PARTICIPANTS = [name for name in example.LABORATORIES if name not in (PILOT, CO_PILOT, WITHDRAWN)]
MOST_PAGES_TO_A_RECEIPT = 6


def test_a_comparison_goes_from_an_empty_site_to_the_published_figures(newcomer):
    pilot = accounts.create_the_first_account(newcomer(), example.email(PILOT))
    setting_up.create_the_comparison(pilot, PILOT)
    setting_up.write_the_protocol(pilot)
    setting_up.list_the_laboratories(pilot)
    setting_up.enter_the_circulation(pilot)
    setting_up.fix_the_protocol(pilot)
    links = setting_up.invite_everyone(pilot, [CO_PILOT, WITHDRAWN, *PARTICIPANTS, "reviewer"])
    setting_up.record_the_broken_hydrometers(pilot)

    people = {name: accounts.join(newcomer(), link, f"Test person of {name}") for name, link in links.items()}
    reviewer = people.pop("reviewer")
    setting_up.withdraw(people.pop(WITHDRAWN), WITHDRAWN)
    for name, person in people.items():
        person.press("Acknowledge the protocol")
        if name == CO_PILOT:
            measuring.report_across_the_break(person, name)
        else:
            measuring.report(person, name)
            assert len(person.pages) <= MOST_PAGES_TO_A_RECEIPT, person.pages
    pilot.do_task("Report your results")
    measuring.report(pilot, PILOT)
    measuring.screen(pilot, people["INEN"], "INEN")
    measuring.set_the_plan_and_evaluate(pilot)

    drafting.lock_draft_a1(pilot)
    people["CESMEC"].do_task("Approve Draft A1")
    measuring.ask_to_change_a_sign(people["CESMEC"], "CESMEC", "605 kg/m3")
    drafting.refuse_the_change(people["LATU"])
    drafting.name_the_authors_and_lock_draft_a2(pilot, "Test pilot, for all participants")
    for person in (pilot, *people.values()):
        drafting.approve(person, "Draft A2")
    drafting.lock_draft_b(pilot)
    drafting.approve(reviewer, "Draft B1")
    drafting.lock_the_final_report(pilot)

    for event in (example.BROKEN["damage"], f"{WITHDRAWN} withdrew", "mistyped a sign", "for all participants"):
        pilot.sees(event)
    check_the_kcdb_files(pilot)
    check_the_bundle(pilot)


def check_the_kcdb_files(reader):
    export = json.loads(reader.download("KCDB data file").read_bytes())
    assert export["draft"]["approved"]
    assert {each["acronym"] for each in export["laboratories"]} == {PILOT, CO_PILOT, *PARTICIPANTS}
    assert {each["point"] for each in export["measurands"]} == {
        row["point"] for row in example.RESULTS if row["loop"] == "A"
    }
    book = openpyxl.load_workbook(reader.download("KCDB workbook"))
    assert set(PARTICIPANTS) <= {cell for sheet in book for row in sheet.values for cell in row}


def check_the_bundle(reader):
    """With the very command that the page gives."""
    bundle = reader.download("Bundle")
    command = re.search(r"kcpilot verify .*", reader.unfold("Check it yourself").inner_text())[0]
    assert "Verified: SIM.M.D-S6, Final" in run(*command.split(), cwd=bundle.parent).stdout
    with zipfile.ZipFile(bundle) as files:
        assert disagreements(example.NAME, json.loads(files.read("result.json"))) == []
        assert reported(json.loads(files.read("input.json"))["results"]) == reported(example.RESULTS)


def reported(results):
    """A laboratory's only run needs no number."""
    return sorted(
        (
            each["lab"],
            each["loop"],
            each.get("run", "1"),
            each["date"],
            each["standard"],
            each["point"],
            float(each["value"]),
        )
        for each in results
    )
