"""Reporting results on the site's form, screening them, and evaluating."""

import re

import openpyxl

from tests.walks.hydrometers.example import BROKEN, LABORATORIES, REPLACEMENT, results_of


def report(person, acronym):
    """From the page for submitting to the receipt."""
    results = results_of(acronym)
    _preview(person, results)
    _submit(person, acronym, results)


def report_across_the_break(person, acronym):
    """Only the laboratory that had both hydrometers during one visit is asked which it measured."""
    later = [row for row in results_of(acronym) if row["standard"] == REPLACEMENT["standard"]]
    earlier = [row for row in results_of(acronym) if row not in later]
    for standard, results in ((BROKEN, earlier), (REPLACEMENT, later)):
        if results is later:
            person.follow("Send a new version")
        _preview(person, results)
        person.choose("Which of", standard["standard"])
        person.press("Read again")
        person.sees("It replaces no earlier result")
        _submit(person, acronym, results)


def ask_to_change_a_sign(person, acronym, point):
    (result,) = (row for row in results_of(acronym) if row["point"] == point)
    person.follow("Ask to change or withdraw a result")
    person.follow("Change your results")
    _preview(person, [result | {"value": -float(result["value"])}])
    person.fill("Cause of the change", "We believe that we mistyped a sign.")
    person.press("Confirm and submit")
    person.sees("They count only once every laboratory has agreed")


def screen(pilot, suspect, acronym):
    pilot.do_task("Screen the results")
    pilot.press(f"Ask {acronym} to check")
    suspect.do_task("Check your results")
    suspect.press("We found no error")


def set_the_plan_and_evaluate(pilot):
    pilot.do_task("Declare the measurements complete")
    pilot.press("The measurements are complete")
    pilot.follow("Evaluate the results")
    pilot.follow("Change the plan")
    pilot.choose(re.compile("^Method$"), "One laboratory")
    loops = pilot.unfold("For several standards that travelled apart")
    pilot.choose("Join the loops", "Through one linking laboratory")
    pilot.fill("Reproducibility", "0.005")
    pilot.choose("Where it enters", "Every pair", within=loops)
    pilot.unfold("Other nominal values")
    pilot.tick(re.compile(r"^\s*B$"))
    pilot.fill("Reason for the change", "The hydrometers of loop B have other marks.")
    pilot.press("Save the plan")
    pilot.press("Evaluate")
    pilot.sees("Graph of equivalence")


def _preview(person, results):
    form = person.download("Download the form")
    _fill_in(form, results)
    person.attach("Drop a file", form)
    person.press("Preview")


def _submit(person, acronym, results):
    person.sees(f"{len(results)} results read")
    person.fill(re.compile("^Method$"), LABORATORIES[acronym]["method"])
    person.fill("Traceability", LABORATORIES[acronym]["traceability"])
    person.press("Confirm and submit")
    person.sees("These results are on record, and count")


def _fill_in(form, results):
    """Only the yellow cells, and each result must find exactly one row."""
    book = openpyxl.load_workbook(form)
    headers, *lines = book["Results"].iter_rows(min_row=5)
    rows = [{header.value: cell for header, cell in zip(headers, line, strict=True)} for line in lines]
    given = [name for name in ("Point", "Loop", "Run") if name in rows[0]]
    for result in results:
        (row,) = (row for row in rows if all(row[name].value == result[name.lower()] for name in given))
        for header, name in {"Value": "value", "Expanded uncertainty": "U", "Coverage factor k": "k"}.items():
            row[header].value = float(result[name])
    book.save(form)
