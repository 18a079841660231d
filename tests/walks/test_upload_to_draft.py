"""The README's first steps in the practice comparison, without the demo's other examples."""

import pytest

from tests.needs import program
from tests.services.processes import ROOT, run
from tests.walks import accounts

pytestmark = pytest.mark.services

SAMPLE = ROOT / "static/practice-results.csv"
LOAD_PRACTICE = f"""
    from django.contrib.auth.hashers import make_password
    from kcpilot.demo.practice import load_practice
    load_practice()
    User.objects.update(password=make_password({accounts.PASSWORD!r}))
"""
COUNT_STORED = "print([Submission.objects.count(), StoredFile.objects.count(), AuditEntry.objects.count()])"


def test_an_upload_ends_in_a_locked_draft_a(site, newcomer, tmp_path):
    site.python(LOAD_PRACTICE)
    stored = site.python(COUNT_STORED)
    faulty = tmp_path / "faulty.csv"
    faulty.write_text(SAMPLE.read_text().replace("0.022", "-0.022"))

    participant = accounts.sign_in(newcomer(), "avalon.practice@demo.example.org")
    participant.follow("Report your results")
    participant.attach("Drop a file", faulty)
    participant.press("Preview")
    problem = participant.main.get_by_role("alert").inner_text()
    assert "row 4" in problem
    assert "positive" in problem
    assert not participant.main.get_by_role("button", name="Confirm and submit").count()
    assert site.python(COUNT_STORED) == stored

    participant.attach("Drop a file", SAMPLE)
    participant.press("Read again")
    participant.press("Confirm and submit")
    participant.sees("Receipt: results of AVALON, version 1")

    pilot = accounts.sign_in(newcomer(), "pilot.practice@demo.example.org")
    pilot.follow("Declare the measurements complete")
    pilot.press("The measurements are complete")
    pilot.follow("Evaluate the results")
    pilot.press("Evaluate")
    pilot.sees("of 30 results equivalent")
    pilot.follow("Lock as a draft")
    pilot.fill("Why results without an uncertainty budget", "It is only practice.")
    pilot.press("Lock Draft A1")
    pilot.sees("Check it yourself")

    participant.do_task("Approve Draft A1")
    report = run(program("pdftotext"), participant.download("PDF"), "-").stdout
    for text in ("Draft A1", "AVALON", "0.0113", "LILLIPUT", "0.0134"):
        assert text in report
