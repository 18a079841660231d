from decimal import Decimal

from django.core.files.uploadedfile import SimpleUploadedFile

from comparisons import current
from comparisons.actions.submissions import submit
from comparisons.models import Comparison, Photo, Status
from comparisons.todos import todos
from evaluation.inputs import ReportedResult
from tests.comparisons.protocol.pages import path, read, send, subjects, text

JPEG = b"\xff\xd8\xff\xe0 a photo"


def test_a_departure_tells_the_next_laboratory_once_and_gives_it_its_step(cast, loop):
    Comparison.objects.update(status=Status.PROTOCOL_COMPLETE)
    visit = loop.visits.all()[1]
    assert send(cast.a, "arrival", visit.pk, arrived_on="2020-03-22").context["comparison"].status == Status.IN_PROGRESS
    assert "At LAB-A since 22 Mar 2020" in read(cast.reviewer, "comparison")
    assert "Send the standard on to LAB-B" in [todo.text for todo in todos([cast.a.seat])]
    for _ in range(2):
        send(cast.a, "departure", visit.pk, departed_on="2020-04-02")
    assert subjects(cast.b).count("the standard is on its way") == 1
    assert "Confirm the arrival of the standard" in [todo.text for todo in todos([cast.b.seat])]


def test_the_pilot_records_a_whole_visit_for_a_laboratory_but_another_laboratory_cannot(cast, loop):
    visit = loop.visits.all()[1]
    assert cast.b.client.post(path(cast.b, "arrival", visit.pk)).status_code == 404
    assert "not come yet" in text(
        send(cast.pilot, "departure", visit.pk, arrived_on="2020-03-22", departed_on="2150-01-01")
    )
    assert "22 Mar 2020 to 2 Apr 2020" in text(
        send(cast.pilot, "departure", visit.pk, arrived_on="2020-03-22", departed_on="2020-04-02")
    )


def test_photos_and_notes_are_for_the_laboratory_and_the_pilots(cast, loop):
    visit = loop.visits.all()[1]
    assert "neither a photo" in text(send(cast.a, "arrival", visit.pk, photos=SimpleUploadedFile("a.jpg", b"<svg>")))
    assert loop.visits.all()[1].arrived_on is None
    notes = {"condition": "Reads 1.234567", "customs_notes": "Carnet 1.234567", "is_damaged": True}
    send(cast.a, "arrival", visit.pk, photos=SimpleUploadedFile("a.jpg", JPEG), **notes)

    address = path(cast.a, "photo", visit.pk, Photo.objects.get().pk)
    response = cast.pilot.client.get(address)
    assert (response.content, response["Content-Disposition"]) == (JPEG, 'attachment; filename="a.jpg"')
    assert {person.client.get(address).status_code for person in (cast.b, cast.reviewer, cast.outsider)} == {404}
    seen = read(cast.b, "circulation") + read(cast.b, "audit") + text(cast.b.api.get(path(cast.b, "api-schedule")))
    assert "1.234567" not in seen
    assert subjects(cast.pilot)[-1] == "LAB-A reports damage"


def test_a_replacement_takes_over_the_points_and_the_pilot_decides_whether_results_count(cast, loop):
    send(cast.pilot, "edit-protocol", points="point,unit,standards\n1 V,V,Z1\n10 V,V,Z10", reason="Standards chosen")
    send(cast.pilot, "paste-standards", table="standard,loop\nZ1,A\nZ10,A")
    broken = cast.comparison.standards.get(name="Z1")
    for _ in range(2):
        send(
            cast.pilot,
            "damage",
            broken.pk,
            damage="Dropped",
            damaged_on="2020-03-25",
            results_count=False,
            replacement="Z2",
        )

    protocol = current.protocol(cast.comparison)
    assert (protocol.version, [point.standards for point in protocol.points]) == (3, [("Z1", "Z2"), ("Z10",)])
    assert broken.replacements.get().loop == loop
    assert current.measurements(cast.comparison).discarded_standards == ("Z1",)
    assert "Damaged on 25 Mar 2020" in read(cast.a, "circulation")
    assert "left out" not in read(cast.a, "circulation")

    send(cast.pilot, "damage", broken.pk, results_count=True)
    assert current.measurements(cast.comparison).discarded_standards == ()


def test_a_listed_replacement_joins_the_loop_and_mistaken_damage_is_taken_back(cast, loop):
    send(cast.pilot, "paste-standards", table="standard,loop\nZ1,A\nZ2,")
    broken = cast.comparison.standards.get(name="Z1")
    send(cast.pilot, "damage", broken.pk, damage="Dropped", results_count=False, replacement="Z2")
    assert broken.replacements.get().loop == loop
    assert cast.a.client.post(path(cast.a, "retract-damage", broken.pk)).status_code == 404
    cast.pilot.client.post(path(cast.pilot, "retract-damage", broken.pk))
    assert set(cast.comparison.standards.values_list("damage", "results_count", "replaces")) == {("", True, None)}


def test_a_loop_or_standard_that_results_belong_to_keeps_its_name_and_place(cast, loop):
    send(cast.pilot, "add-standard", name="Z1", loop=loop.pk)
    standard = cast.comparison.standards.get()
    result = ReportedResult(lab="LAB-A", point="1 V", value=Decimal(1), u=Decimal(1), unit="V", loop="A", standard="Z1")
    submit(actor=cast.a.seat, laboratory=cast.a.laboratory, results=[result])
    assert "its name must stay" in text(send(cast.pilot, "edit-loop", loop.pk, name="B"))
    assert "its name must stay" in text(send(cast.pilot, "edit-standard", standard.pk, name="Z9"))
    assert "stays on record" in text(send(cast.pilot, "remove-loop", loop.pk))
    assert "stays on record" in text(send(cast.pilot, "remove-standard", standard.pk))


def test_an_unused_loop_and_standard_are_renamed_and_removed(cast, loop):
    send(cast.pilot, "add-standard", name="Z1")
    standard = cast.comparison.standards.get()
    assert "Z9" in text(send(cast.pilot, "edit-standard", standard.pk, name="Z9"))
    assert "Loop B" in text(send(cast.pilot, "edit-loop", loop.pk, name="B"))
    send(cast.pilot, "remove-standard", standard.pk)
    send(cast.pilot, "remove-loop", loop.pk)
    assert not cast.comparison.loops.exists()
    assert not cast.comparison.standards.exists()
