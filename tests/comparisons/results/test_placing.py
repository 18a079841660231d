import io
from datetime import date

import openpyxl
import pytest

from tests.comparisons.results.sending import confirm, counted, preview, send, upload, url, visit

FIRST = "point,value,u\n1 V,1.001,0.002\n"
SECOND = "point,value,u\n1 V,1.002,0.002\n"


def answer(person, page, value):
    (question,) = page.context["intake"].questions
    return send(person, page, {question.key: value})


def filled_form(person):
    """With the values 1.001, 1.002, … in its rows for 1 V."""
    book = openpyxl.load_workbook(io.BytesIO(person.client.get(url("workbook", person.laboratory.pk)).content))
    headers, *rows = book["Results"].iter_rows(min_row=5)
    for number, row in enumerate((row for row in rows if row[0].value == "1 V"), 1):
        cells = {header.value: cell for header, cell in zip(headers, row, strict=True)}
        for header, text in {
            "Value": f"1.00{number}",
            "Expanded uncertainty": "0.004",
            "Coverage factor k": "2",
        }.items():
            cells[header].value = text
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_the_form_has_rows_for_each_visit_in_each_loop(cast):
    loops = {name: cast.comparison.loops.create(name=name) for name in "AB"}
    for name, month in (("A", "03"), ("B", "06"), ("A", "09")):
        visit(loops[name], cast.pilot, f"2026-{month}-01", f"2026-{month}-11")
    upload(cast.pilot, filled_form(cast.pilot))
    assert counted(cast, "value", "loop", "run", "date") == [
        ("1.001", "A", "1", "2026-03-06"),
        ("1.002", "A", "2", "2026-09-06"),
        ("1.003", "B", "1", "2026-06-06"),
    ]


def test_the_runs_of_a_second_visit_follow_those_of_the_first(cast):
    cast.comparison.protocols.update(runs=2)
    loop = cast.comparison.loops.create(name="A")
    for month in ("03", "09"):
        visit(loop, cast.pilot, f"2026-{month}-01", f"2026-{month}-11")
    upload(cast.pilot, filled_form(cast.pilot))
    assert counted(cast, "run", "date") == [
        ("1", "2026-03-06"),
        ("2", "2026-03-06"),
        ("3", "2026-09-06"),
        ("4", "2026-09-06"),
    ]


def test_a_corrected_version_replaces_only_what_it_holds_and_says_so(cast):
    upload(cast.a)
    shown = preview(cast.a, SECOND)
    assert "replaces 1 earlier result" in shown.text
    confirm(cast.a, shown)
    assert counted(cast, "point", "value") == [("1 V", "1.002"), ("10 V", "10.0034")]


def test_loop_standard_and_date_come_from_the_circulation(cast):
    loops = [cast.comparison.loops.create(name=name) for name in "AB"]
    for loop in loops:
        cast.comparison.standards.create(name=f"Cell {loop.name}", loop=loop)
    visit(loops[1], cast.a, "2026-03-01", "2026-03-11")
    upload(cast.a, FIRST)
    assert counted(cast, "loop", "standard", "date") == [("B", "Cell B", "2026-03-06")]


def test_a_correction_replaces_a_result_sent_before_there_was_a_circulation(cast):
    upload(cast.a, FIRST)
    cast.comparison.standards.create(name="Cell", loop=cast.comparison.loops.create(name="A"))
    upload(cast.a, SECOND)
    assert counted(cast, "loop", "standard", "value") == [("A", "Cell", "1.002")]


def test_a_laboratory_in_two_loops_is_asked_which(cast):
    for name, month in (("A", "03"), ("B", "06")):
        visit(cast.comparison.loops.create(name=name), cast.a, f"2026-{month}-01", f"2026-{month}-11")
    confirm(cast.a, answer(cast.a, preview(cast.a, FIRST), "A"))
    upload(cast.a, "point,value,u,date\n1 V,1.002,0.002,2026-06-03\n")
    assert counted(cast, "loop", "value") == [("A", "1.001"), ("B", "1.002")]


def test_a_second_visit_is_asked_about_and_keeps_the_first_run(cast):
    loop = cast.comparison.loops.create(name="A")
    visit(loop, cast.pilot, "2026-03-01", "2026-03-11")
    upload(cast.pilot, FIRST)
    visit(loop, cast.pilot, "2026-09-01", "2026-09-11")
    confirm(cast.pilot, answer(cast.pilot, preview(cast.pilot, SECOND), "2"))
    assert counted(cast, "run", "value", "date") == [("1", "1.001", "2026-03-06"), ("2", "1.002", "2026-09-06")]


def test_a_date_within_a_visit_settles_the_run(cast):
    loop = cast.comparison.loops.create(name="A")
    visit(loop, cast.pilot, "2026-03-01", "2026-03-11")
    visit(loop, cast.pilot, "2026-09-01", "2026-09-11")
    upload(cast.pilot, "point,value,u,date\n1 V,1.001,0.002,2026-03-02\n1 V,1.002,0.002,2026-09-02\n")
    assert counted(cast, "run", "value") == [("1", "1.001"), ("2", "1.002")]


def test_another_date_is_never_taken_for_a_correction_unasked(cast):
    upload(cast.a, FIRST, measured_from="2026-03-02")
    asked = upload(cast.a, SECOND, measured_from="2026-05-02")
    assert counted(cast, "value") == [("1.001",)]
    confirm(cast.a, answer(cast.a, asked, "2"))
    assert counted(cast, "run", "date") == [("1", "2026-03-02"), ("2", "2026-05-02")]


def test_a_replacement_standard_is_asked_about_unless_the_date_tells(cast):
    broken = cast.comparison.standards.create(name="Old")
    upload(cast.a, FIRST)
    cast.comparison.standards.filter(pk=broken.pk).update(damage="Dropped", damaged_on=date(2026, 4, 1))
    cast.comparison.standards.create(name="New", replaces=broken)
    confirm(cast.a, answer(cast.a, preview(cast.a, SECOND), "New"))
    upload(cast.b, "point,value,u,date\n1 V,1.003,0.002,2026-05-02\n")
    assert counted(cast, "standard", "value") == [("New", "1.002"), ("New", "1.003"), ("Old", "1.001")]


@pytest.mark.parametrize(
    ("arrived", "departed", "standards"),
    [
        ("2026-03-01", "2026-03-31", [("Old",)]),
        ("2026-04-02", "2026-04-20", [("New",)]),
        ("2026-03-20", "2026-04-01", []),
    ],
)
def test_the_visit_tells_the_standard_unless_it_broke_meanwhile(cast, arrived, departed, standards):
    broken = cast.comparison.standards.create(name="Old", damage="Dropped", damaged_on=date(2026, 4, 1))
    cast.comparison.standards.create(name="New", replaces=broken)
    visit(cast.comparison.loops.create(name="A"), cast.a, arrived, departed)
    upload(cast.a, FIRST)
    assert counted(cast, "standard") == standards


def test_the_standard_named_for_one_visit_is_not_taken_for_the_next(cast):
    broken = cast.comparison.standards.create(name="Old", damage="Dropped", damaged_on=date(2026, 3, 10))
    cast.comparison.standards.create(name="New", replaces=broken)
    loop = cast.comparison.loops.create(name="A")
    for month in ("03", "09"):
        visit(loop, cast.pilot, f"2026-{month}-01", f"2026-{month}-11")
    confirm(cast.pilot, answer(cast.pilot, preview(cast.pilot, filled_form(cast.pilot)), "Old"))
    assert counted(cast, "run", "standard") == [("1", "Old"), ("2", "New")]


def test_the_api_refuses_what_the_page_would_ask(cast):
    for name in "AB":
        cast.comparison.loops.create(name=name)
    body = {"results": [{"point": "1 V", "value": "1.001", "u": "0.002"}]}
    refused = cast.a.api.post(url("api-submissions"), body, content_type="application/json")
    assert "In which loop" in refused.json()["error"]["message"]
    cast.a.api.post(url("api-submissions"), body | {"loop": "B"}, content_type="application/json")
    assert counted(cast, "loop") == [("B",)]


def test_results_follow_a_change_of_acronym(cast):
    upload(cast.a, FIRST)
    cast.comparison.laboratories.filter(acronym="LAB-A").update(acronym="NEW")
    assert counted(cast, "lab") == [("NEW",)]
