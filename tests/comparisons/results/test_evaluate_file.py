import pytest

from comparisons.models import Comparison
from tests.cast import run_jobs
from tests.comparisons.results.sending import TABLE, file, send


def made():
    return Comparison.objects.exclude(slug="test")


def test_a_clean_file_leads_straight_to_the_dashboard_and_only_once(cast):
    form = cast.outsider.client.get("/evaluate/")
    for _ in range(2):
        page = send(cast.outsider, form, file=file(TABLE, "Volt round.csv"))
    comparison = made().get()
    assert page.redirect_chain[0][0] == f"/c/{comparison.slug}/evaluation/"
    assert comparison.identifier == "Volt round"
    run_jobs()
    assert comparison.evaluations.get().is_done


@pytest.mark.parametrize(("named", "pilot", "measures"), [("lab-a", "LAB-A", True), ("", "Pilot 2", False)])
def test_the_sender_speaks_only_for_the_laboratory_that_they_name(cast, named, pilot, measures):
    send(cast.outsider, cast.outsider.client.get("/evaluate/"), pasted=TABLE, laboratory=named)
    laboratory = made().get().members.get().laboratory
    assert (laboratory.acronym, laboratory.measures) == (pilot, measures)


def test_the_preview_comes_only_when_something_must_be_asked(cast):
    unlabelled = file(TABLE.replace(",u\n", ",uncertainty\n"))
    asked = send(cast.outsider, cast.outsider.client.get("/evaluate/"), file=unlabelled)
    assert not made().exists()
    send(cast.outsider, asked, k="2")
    assert {str(each.u) for each in made().get().evaluations.get().measurements.results} == {"0.001"}


def test_a_bad_file_makes_no_comparison(cast):
    page = send(cast.outsider, cast.outsider.client.get("/evaluate/"), file=file(TABLE.replace("1.0077", "n")))
    assert 'class="faulty"' in page.text
    assert not made().exists()
