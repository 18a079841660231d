import pytest

from comparisons.actions.evaluations import compare_methods
from comparisons.actions.plans import change_plan
from comparisons.actions.protocol import edit_protocol
from comparisons.errors import Refused
from evaluation.plan import read_plan
from reports.disclosure import WITHHELD, hiding
from tests.cast import run_jobs
from tests.reports.drafts.steps import TAB, everyone_votes, lock, record_of, send, withdraw


def stating(value):
    stated = [{"point": point, "value": value, "u": "0.001", "reason": "Calibrated."} for point in ("1 V", "10 V")]
    return read_plan({"reference": {"method": "stated", "stated": stated}})


def test_it_holds_the_frozen_input_and_result(cast, evaluation):
    record = record_of(lock(cast))

    assert (record.measurements, record.result) == (evaluation.measurements, evaluation.result)
    assert (record.version, record.full_marking) == ("Draft A1", "Confidential to the participants")
    assert not record.approved
    assert cast.comparison.audit_entries.get(head=record.audit_head).action == "draft.ordered"


def test_an_example_is_marked_as_a_demonstration(cast, evaluation):
    cast.comparison.citation = "A published report"
    cast.comparison.save()

    assert record_of(lock(cast)).full_marking.startswith("Demonstration, not the published report")


def test_changes_of_protocol_and_plan_are_listed_with_their_reasons(cast):
    edit_protocol(actor=cast.pilot.seat, handling="Keep it upright.", reason="It leaked.")
    cast.everyone_reports()
    change_plan(actor=cast.pilot.seat, plan=read_plan({"reference": {"method": "mean"}}), reason="Agreed in Paris.")
    cast.evaluate()

    record = record_of(lock(cast))

    [of_protocol], [of_plan] = record.protocol_changes, record.plan_changes
    assert (of_protocol.what, of_protocol.reason) == ("The handling instructions changed.", "It leaked.")
    assert "Arithmetic mean" in of_plan.what
    assert of_plan.reason == "Agreed in Paris."


def test_a_reference_value_that_is_no_longer_stated_is_not_quoted(cast, evaluation):
    change_plan(actor=cast.pilot.seat, plan=stating("1.0004217"), reason="From the certificate.")
    change_plan(actor=cast.pilot.seat, plan=stating("1.0005"), reason="1,000 421 7 was an old value.")
    cast.evaluate()

    changes = record_of(lock(cast)).plan_changes

    assert changes[1].reason == f"{WITHHELD} was an old value."
    assert "4217" not in str(changes).replace(" ", "").replace("\\u202f", "").replace("\\u2009", "")


def test_the_reason_for_a_change_of_plan_does_not_quote_a_result_that_was_replaced(cast, evaluation):
    cast.a.report("1.0471", "10.002")
    change_plan(actor=cast.pilot.seat, plan=read_plan({"reference": {"method": "mean"}}), reason="1.0471 is far out.")
    cast.a.report("1.001", "10.002")
    cast.evaluate()

    assert record_of(lock(cast)).plan_changes[0].reason == f"{WITHHELD} is far out."


def test_decided_requests_are_listed_and_private_corrections_are_not(cast, evaluation):
    cast.a.report("1.0012", "10.002")
    cast.evaluate()
    lock(cast)
    everyone_votes(cast, send(cast.a, {"1 V": "1.0007"}, cause="A wrong correction.").change_request)
    everyone_votes(cast, withdraw(cast.b, "10 V", cause="We do not like it."), agrees=False)
    everyone_votes(cast, withdraw(cast.b, "1 V", cause="A loose cable."))
    withdraw(cast.a, "10 V", cause="Still open.")
    cast.evaluate()

    events = record_of(lock(cast)).result_events

    assert [(each.kind, each.lab, each.what, each.reason) for each in events] == [
        ("changed", "LAB-A", "Change of result at 1 V", "A wrong correction."),
        ("refused", "LAB-B", "Withdrawal of result at 10 V", "We do not like it."),
        ("withdrawn", "LAB-B", "Withdrawal of result at 1 V", "A loose cable."),
    ]


def test_a_page_lists_what_changed_since_the_last_version(cast, evaluation):
    lock(cast)
    everyone_votes(cast, send(cast.a, {"1 V": "1.0190"}, cause="A wrong correction.").change_request)
    cast.evaluate()

    changes = record_of(lock(cast)).changes

    assert changes.since == "Draft A1"
    assert {each.topic for each in changes.differences} == {"result", "reference", "equivalence"}
    assert "1.019" in cast.b.client.get(f"{TAB}A2/changes/").text
    assert "nothing to compare it with" in cast.b.client.get(f"{TAB}A1/changes/").text


def test_a_comparison_of_methods_is_included_when_asked_for(cast, evaluation):
    with pytest.raises(Refused, match="No comparison of methods"):
        lock(cast, with_methods=True)
    compare_methods(actor=cast.pilot.seat, evaluation=evaluation, point="10 V")
    run_jobs()

    assert record_of(lock(cast)).method_comparison is None
    assert [each.point for each in record_of(lock(cast, with_methods=True)).method_comparison.points] == ["10 V"]


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("It was −2.024113 V.", f"It was −{WITHHELD} V."),
        ("It was 2,024 113, not 2.024 114.", f"It was {WITHHELD}, not 2.024 114."),
        ("At 10 V, in 12.024113 s.", "At 10 V, in 12.024113 s."),
    ],
)
def test_only_a_dropped_figure_is_hidden_however_it_is_written(text, shown):
    assert hiding(["-2.024113", "10"])(text) == shown
