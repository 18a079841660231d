from msgspec.structs import replace

from reports.document.changes import change_blocks, changes_between
from reports.document.record import record_json
from tests.reports.records import FOUR_LABS, record_of


def listed(previous, current, topic):
    differences = changes_between(previous, current).differences
    return [(each.subject, each.before, each.after) for each in differences if each.topic == topic]


def test_a_corrected_result_moves_the_reference_value_and_gains_equivalence():
    previous, current = record_of(), record_of(FOUR_LABS | {"D": ("10.1", "0.2")})
    assert listed(previous, current, "result") == [("D", "10.5, u = 0.2", "10.1, u = 0.2")]
    ((_, before, after),) = listed(previous, current, "reference")
    assert ("10.05 ± 0.13" in before, "10.01 ± 0.13" in after) == (True, True)
    assert listed(previous, current, "equivalence") == [("D", "not equivalent (E_n = 1.19)", "equivalent (E_n = 0.24)")]


def test_a_first_run_that_a_correction_numbered_is_the_same_result():
    previous, current = record_of(), record_of(FOUR_LABS | {"D": ("10.1", "0.2")})
    numbered = tuple(replace(row, run="1") for row in current.measurements.results)
    current = replace(current, measurements=replace(current.measurements, results=numbered))
    assert listed(previous, current, "result") == [("D", "10.5, u = 0.2", "10.1, u = 0.2")]


def test_a_change_of_plan_is_listed():
    ((subject, _, after),) = listed(record_of(), record_of(plan={"reference": {"method": "mean"}}), "plan")
    assert (subject, after) == ("Reference value: Method", "Arithmetic mean")


def test_no_figure_of_a_withdrawn_result_is_given():
    previous, current = record_of(FOUR_LABS | {"W": ("10.4321", "0.2")}), record_of()
    changes = changes_between(previous, current)
    assert [(each.before, each.after) for each in changes.differences if each.subject == "W"] == [
        ("reported", "withdrawn")
    ]
    assert b"10.43" not in record_json(replace(current, changes=changes))


def test_new_prose_alone_is_said_to_change_no_figure():
    (paragraph,) = change_blocks(changes_between(record_of(), record_of(prose={"conclusions": "All is well."})))
    assert "keeps the reported results, the plan, the reference values as printed and the" in paragraph.text
    assert "differ in: Conclusions." in paragraph.text


def test_it_is_said_when_nobody_gained_or_lost_equivalence():
    paragraph, *_ = change_blocks(changes_between(record_of(), record_of(FOUR_LABS | {"A": ("10.05", "0.1")})))
    assert paragraph.text.startswith("This version keeps the plan and the verdicts of equivalence of Draft A1.")
