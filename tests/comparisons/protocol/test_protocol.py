from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from comparisons import current, pasting
from comparisons.models import Comparison, Status
from comparisons.todos import todos
from evaluation.inputs import Point
from tests.comparisons.protocol.pages import path, read, send, shown, subjects, text

HEADER = "point,nominal,nominal unit,unit\n"


@pytest.fixture
def planned(cast):
    Comparison.objects.update(status=Status.PLANNED)
    cast.comparison.protocols.update(fixed_at=None, points_json="[]")
    return cast


def test_points_are_pasted_and_their_standards_listed(planned):
    table = "Point\tQuantity\tNominal value\tUnit\tTolerance\tStandards\n2 g\tMass\t2,5\tmg\t0,04\tW1; W2\n"
    send(planned.pilot, "edit-protocol", points=table)
    (point,) = current.protocol(planned.comparison).points
    assert point == Point(
        name="2 g",
        measurand="Mass",
        nominal=Decimal("2.5"),
        unit="mg",
        tolerance=Decimal("0.04"),
        standards=("W1", "W2"),
    )
    assert [each.name for each in planned.comparison.standards.all()] == ["W1", "W2"]


@pytest.mark.parametrize("name", ["=1+1", 'a "b", c; d', "<b>Český</b>", "# 1", "0.5"])
@pytest.mark.parametrize("nominal", ["1.250", "-200", "1E-15", "429228004229873.13"])
def test_the_table_that_is_shown_reads_back_as_the_same_points(name, nominal):
    points = [Point(name=name, nominal=Decimal(nominal), unit="Hz", standards=("a, b", "c"))]
    assert pasting.read_points(pasting.points_table(points)) == points


def test_every_bad_cell_is_named_and_what_was_typed_stays(planned):
    page = text(send(planned.pilot, "edit-protocol", points="point,tolerance\nA,x\nB,-1\nB,1", handling="Wear gloves"))
    for expected in ("row 2, column tolerance", "above zero", "“B” is listed twice", "Wear gloves"):
        assert expected in page
    assert current.protocol(planned.comparison).points == ()


def test_fixing_needs_points_and_then_asks_the_laboratories(planned):
    assert "no points yet" in text(send(planned.pilot, "fix-protocol"))
    send(planned.pilot, "edit-protocol", points="point\nOnly")
    assert send(planned.pilot, "fix-protocol").context["comparison"].status == Status.PROTOCOL_COMPLETE
    assert subjects(planned.a) == ["the protocol is fixed"]
    assert todos([planned.a.seat])[0].text == "Read and acknowledge the protocol"


def test_a_later_change_needs_a_reason_and_makes_a_version_to_acknowledge(cast):
    cast.a.client.post(path(cast.a, "acknowledge"), {"version": 1})
    send(cast.pilot, "edit-protocol", conditions="At 23 °C")
    assert cast.comparison.protocols.count() == 1

    typed = shown(cast.pilot, "edit-protocol") | {"conditions": "At 23 °C", "reason": "Forgotten"}
    for _ in range(2):
        cast.pilot.client.post(path(cast.pilot, "edit-protocol"), typed)

    assert cast.comparison.protocols.count() == 2
    assert "The measuring conditions changed." in read(cast.a, "protocol")
    assert "At 23 °C" not in read(cast.a, "protocol-version", 1)
    assert todos([cast.a.seat])[0].text == "Acknowledge version 2 of the protocol"
    assert "now at version 2" in text(cast.a.client.post(path(cast.a, "acknowledge"), {"version": 1}, follow=True))


def test_an_attachment_is_a_download_and_stays_with_its_version(cast):
    send(cast.pilot, "edit-protocol", attach=SimpleUploadedFile("a.html", b"<script>"), reason="Drawing")
    attached = current.protocol(cast.comparison).attachments.get()
    send(cast.pilot, "edit-protocol", detach=[attached.pk], reason="Wrong drawing")

    assert not current.protocol(cast.comparison).attachments.exists()
    response = cast.a.client.get(path(cast.a, "attachment", attached.pk))
    assert (response.content, response["Content-Disposition"]) == (b"<script>", 'attachment; filename="a.html"')
    assert cast.a.api.get(path(cast.a, "api-attachment", attached.pk)).content == b"<script>"
    assert cast.outsider.client.get(path(cast.a, "attachment", attached.pk)).status_code == 404


@pytest.mark.parametrize("row", ["1 V,1,V,mV", "1 V,2,V,V"])
def test_a_point_with_results_keeps_its_unit_and_nominal_value(cast, row):
    cast.a.report("1.0")
    response = send(cast.pilot, "edit-protocol", points=HEADER + row, reason="Why", affects_results="on")
    assert "its unit and nominal value must stay" in text(response)
    assert cast.comparison.protocols.count() == 1


def test_renaming_a_point_with_results_must_be_confirmed_and_its_name_keeps_its_unit(cast):
    cast.a.report("1.0")
    renamed = {"points": HEADER + "One volt,1,V,V", "reason": "Why"}
    asked = text(send(cast.pilot, "edit-protocol", **renamed))
    assert "Results have been reported for 1 V" in asked
    assert 'type="checkbox" name="affects_results"' in asked

    send(cast.pilot, "edit-protocol", **renamed, affects_results="on")
    assert current.measurements(cast.comparison).results == ()
    again = send(cast.pilot, "edit-protocol", points=HEADER + "1 V,1,V,mV", reason="Why", affects_results="on")
    assert "must stay" in text(again)


def test_after_draft_a_a_point_with_results_cannot_be_dropped(cast):
    cast.a.report("1.0")
    Comparison.objects.update(disclosed_at=timezone.now())
    response = send(cast.pilot, "edit-protocol", points=HEADER + "10 V,10,V,V", reason="Why", affects_results="on")
    assert "Only an agreed request" in text(response)


def test_the_api_serves_each_version_to_members_only(cast):
    send(cast.pilot, "edit-protocol", days_to_report=10, reason="Hurry")
    newest = cast.reviewer.api.get(path(cast.a, "api-protocol")).json()
    assert (newest["version"], newest["days_to_report"], newest["acknowledged_by"]) == (2, 10, ["PILOT"])
    assert (newest["points"][1]["point"], newest["points"][1]["nominal"]) == ("10 V", "10")
    assert cast.a.api.get(path(cast.a, "api-protocol-version", 1)).json()["days_to_report"] == 42
    assert cast.outsider.api.get(path(cast.a, "api-protocol")).status_code == 404
