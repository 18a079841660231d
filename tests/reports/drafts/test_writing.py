from django.core.files.uploadedfile import SimpleUploadedFile

from comparisons.models import StoredFile
from reports.actions.writing import edit_section
from reports.models import Picture, Section
from tests.reports.drafts.steps import TAB, lock, png, record_of

CONCLUSIONS = f"{TAB}text/conclusions/"
PICTURES = f"{TAB}text/standards/pictures/"


def test_text_authors_and_pictures_carry_over_to_the_next_version(cast, evaluation):
    cast.pilot.client.post(CONCLUSIONS, {"text": "One.\r\n\r\nTwo.", "based_on": 0})
    cast.pilot.client.post(f"{TAB}text/authors/", {"text": "First author\r\n\r\nSecond author", "based_on": 0})
    cast.pilot.client.post(PICTURES, {"picture": png(), "caption": "The standard"})
    lock(cast)

    record = record_of(lock(cast))

    assert record.prose == {"conclusions": "One.\n\nTwo."}
    assert record.authors == ("First author", "Second author")
    assert [(picture.section, picture.caption) for picture in record.pictures] == [("standards", "The standard")]


def test_a_second_editor_is_shown_the_first_ones_text_and_keeps_their_own(cast, evaluation):
    edit_section(actor=cast.pilot.seat, key="conclusions", text="Written first.", based_on=0)

    page = cast.pilot.client.post(CONCLUSIONS, {"text": "Written second.", "based_on": 0}).text

    assert Section.objects.get().text == "Written first."
    assert "Written first." in page
    assert "Written second.</textarea>" in page
    assert 'name="based_on" value="1"' in page
    cast.pilot.client.post(CONCLUSIONS, {"text": "Both, merged.", "based_on": 1})
    assert Section.objects.get().text == "Both, merged."


def test_a_second_click_saves_once(cast, evaluation):
    for _ in range(2):
        assert cast.pilot.client.post(CONCLUSIONS, {"text": "Once.", "based_on": 0}).status_code == 302
        cast.pilot.client.post(PICTURES, {"picture": png(), "caption": "Once"})

    assert (Section.objects.get().revision, Picture.objects.count()) == (1, 1)


def test_a_file_that_is_no_picture_is_refused_at_its_field(cast, evaluation):
    drawing = SimpleUploadedFile("standard.png", b"<svg xmlns='http://www.w3.org/2000/svg'/>")

    response = cast.pilot.client.post(PICTURES, {"picture": drawing, "caption": "Kept"})

    assert "not a picture" in response.context["form"].errors["picture"][0]
    assert 'value="Kept"' in response.text
    assert not StoredFile.objects.exists()


def test_a_removed_picture_stays_in_the_version_that_was_locked_with_it(cast, evaluation):
    cast.pilot.client.post(PICTURES, {"picture": png(), "caption": "The standard"})
    address = f"{TAB}pictures/{Picture.objects.get().pk}/"
    first = lock(cast)
    assert cast.pilot.client.get(address)["Content-Type"] == "image/png"
    assert cast.a.client.get(address).status_code == cast.a.client.post(f"{address}remove/").status_code == 404

    cast.pilot.client.post(f"{address}remove/")

    assert (len(record_of(first).pictures), len(record_of(lock(cast)).pictures)) == (1, 0)


def test_a_blind_pilot_is_told_why_there_is_no_writing_yet(cast):
    assert "once your laboratory's own results are in" in cast.pilot.client.get(TAB).text
    assert cast.pilot.client.get(CONCLUSIONS).status_code == 404
