import io

import openpyxl
import pytest

from comparisons import current
from comparisons.models import Status, StoredFile, Submission
from comparisons.templatetags.pages import in_groups
from tests.comparisons.results.sending import BUDGET, CSV, confirm, counted, file, preview, send, upload, url


def need_budgets(cast):
    cast.comparison.laboratories.update(budget_waiver="")


def test_a_plain_csv_goes_through_upload_confirm_and_receipt(cast):
    need_budgets(cast)
    shown = preview(cast.a)
    assert "1.0012" in shown.text
    assert not Submission.objects.exists()
    assert not StoredFile.objects.exists()

    receipt = confirm(cast.a, shown, method="Potentiometer", measured_from="2026-03-02", measured_to="2026-03-06")

    submission = Submission.objects.get()
    assert counted(cast, "value", "u", "date") == [
        ("1.0012", "0.002", "2026-03-04"),
        ("10.0034", "0.003", "2026-03-04"),
    ]
    assert submission.method == "Potentiometer"
    assert in_groups(submission.receipt.head) in receipt.text
    assert "Incomplete" in receipt.text
    assert "The receipt holds" in cast.a.client.get(url("check-receipt"), {"code": submission.receipt.head}).text
    assert cast.a.client.get(url("submission-file", submission.pk)).content == CSV.encode()


def test_submitting_acknowledges_the_protocol_and_starts_the_measurements(cast):
    cast.comparison.status = Status.PROTOCOL_COMPLETE
    cast.comparison.save()
    shown = preview(cast.a)
    assert "also acknowledges" in shown.text
    confirm(cast.a, shown)
    assert cast.a.laboratory.acknowledgements.count() == 1
    assert cast.a.seat.comparison.status == Status.IN_PROGRESS


def test_a_bad_file_gets_every_problem_by_cell_and_cannot_be_confirmed(cast):
    shown = preview(cast.a, "point,value,U,k\n1 V,one,0.004,2\n10 V,10.1,-0.006,2\n")
    assert shown.text.count('class="faulty"') == 2
    assert "Confirm and submit" not in shown.text
    confirm(cast.a, shown)
    assert not Submission.objects.exists()


def test_a_question_is_answered_without_sending_the_file_again(cast):
    asked = preview(cast.a, "point,value,uncertainty\n1 V,1.0012,0.004\n")
    assert "Confirm and submit" not in asked.text
    confirm(cast.a, send(cast.a, asked, k="2"))
    assert counted(cast, "u") == [("0.002",)]


def test_what_was_not_previewed_is_not_submitted(cast):
    again = confirm(cast.a, preview(cast.a), file=file(CSV.replace("1.0012", "1.0099")))
    assert not Submission.objects.exists()
    confirm(cast.a, again)
    assert ("1.0099",) in counted(cast, "value")


def test_a_double_click_submits_once(cast):
    shown = preview(cast.a)
    assert confirm(cast.a, shown).redirect_chain == confirm(cast.a, shown).redirect_chain != []
    assert Submission.objects.count() == 1


@pytest.mark.parametrize(
    "sent", [{"pasted": "point\tvalue\tU\tk\r\n1 V\t1,0012\t0,004\t2\r\n"}, {"value-0": "1,0012", "U-0": "0,004"}]
)
def test_results_can_be_pasted_or_typed(cast, sent):
    confirm(cast.a, send(cast.a, cast.a.client.get(url("submit")), sent))
    assert counted(cast, "point", "value", "u") == [("1 V", "1.0012", "0.002")]


def test_two_ways_at_once_are_refused_and_the_typing_is_kept(cast):
    page = preview(cast.a, **{"value-0": "1.0555", "U-0": "0.004"})
    assert "one way only" in page.text
    assert 'value="1.0555"' in page.text


def test_the_protocols_workbook_reads_back(cast):
    book = openpyxl.load_workbook(io.BytesIO(cast.a.client.get(url("workbook", cast.a.laboratory.pk)).content))
    rows = list(book.worksheets[0].iter_rows())
    header = next(row for row in rows if any(str(cell.value).lower() == "value" for cell in row))
    columns = {str(cell.value).split()[0].lower(): index for index, cell in enumerate(header)}
    row = next(row for row in rows if row[columns["point"]].value == "10 V")
    for name, text in {"value": "10.0034", "expanded": "0.006", "coverage": "2"}.items():
        row[columns[name]].value = text
    book.save(saved := io.BytesIO())
    upload(cast.a, saved.getvalue())
    assert counted(cast, "point", "value", "u") == [("10 V", "10.0034", "0.003")]


def test_a_budget_sent_later_completes_the_results_and_is_checked(cast):
    need_budgets(cast)
    upload(cast.a, method="Potentiometer")
    assert "Send your uncertainty budget" in cast.a.client.get("/").text

    sent = {"budget-file": file(BUDGET.replace("0.003", "0.006"), "budget.csv")}
    shown = send(cast.a, cast.a.client.get(url("submit")), sent)
    assert "At 1 point the budget does not match" in shown.text
    confirm(cast.a, shown)

    assert len(current.measurements(cast.comparison).budgets) == 3
    assert counted(cast, "value") == [("1.0012",), ("10.0034",)]
    assert Submission.objects.last().method == "Potentiometer"
    assert "Send your uncertainty budget" not in cast.a.client.get("/").text


def test_dates_out_of_order_are_shown_at_their_field(cast):
    page = upload(cast.a, measured_from="2026-03-06", measured_to="2026-03-02", equipment="Bridge no. 7")
    assert "before the first" in page.text
    assert "Bridge no. 7" in page.text
    assert not Submission.objects.exists()


def test_a_participant_cannot_send_another_laboratorys_rows(cast):
    upload(cast.a, "lab,point,value,u\nLAB-B,1 V,1.0,0.1\n")
    assert not cast.b.laboratory.submissions.exists()
    for path in (url("submit-for", cast.b.laboratory.pk), url("submit-table"), url("workbook", cast.b.laboratory.pk)):
        assert cast.a.client.get(path).status_code == 404


def test_nothing_is_taken_before_the_protocol_is_fixed(cast):
    shown = preview(cast.a)
    cast.comparison.protocols.update(fixed_at=None)
    assert "once the pilot has fixed the protocol" in confirm(cast.a, shown).text
    assert not Submission.objects.exists()


def test_notices_give_the_audit_code_and_no_value(cast):
    upload(cast.a)
    assert in_groups(Submission.objects.get().receipt.head) in cast.a.user.notices.get().body
    assert "LAB-A has reported" in cast.pilot.user.notices.get().subject
    assert not cast.b.user.notices.exists()
    assert "1.0012" not in cast.a.user.notices.get().body + cast.pilot.user.notices.get().body
