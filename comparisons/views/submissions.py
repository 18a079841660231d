"""A submission's page, which is its receipt, with its files and the laboratory's confirmation."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from comparisons import access, current
from comparisons.access import Seat
from comparisons.actions.submissions import confirm_submission
from comparisons.models import Submission
from comparisons.results.budgets import budget_checks
from comparisons.results.slots import slot
from comparisons.views import result_tables
from comparisons.views.base import download, page, seated

MOST_ROWS = 5000


@seated
def submission(request: HttpRequest, seat: Seat, submission_id: int) -> HttpResponse:
    visible = access.submissions(seat).select_related("sender", "receipt", "confirmation__user", "change_request")
    shown = get_object_or_404(visible, pk=submission_id)
    counted = current.results(seat.comparison, laboratories=[shown.laboratory], with_budgets=False)
    checks = budget_checks(shown.results, shown.budgets)
    return page(
        request,
        seat,
        "results/submission.html",
        submission=shown,
        laboratory=shown.laboratory,
        is_own=seat.speaks_for(shown.laboratory),
        sees_files=access.sees_files(seat, shown),
        counting=len({slot(each.result) for each in counted if each.submission == shown}),
        sent=len({slot(each) for each in shown.results}),
        results=result_tables.results_table(shown.results, most_rows=MOST_ROWS),
        budget=result_tables.budget_table(shown.budgets, shown.results),
        checks=result_tables.checks_table(checks),
        failed_checks=sum(bool(check.problems) for check in checks),
    )


@seated
def table_receipt(request: HttpRequest, seat: Seat, submission_id: int) -> HttpResponse:
    """The last code of a table's submissions vouches for all of them."""
    access.require(seat.sees_values)
    last = get_object_or_404(access.submissions(seat), pk=submission_id)
    together = access.submissions(seat).filter(pk__lte=last.pk, sender=last.sender, form_key=last.form_key)
    listed = together.defer("results_json", "budgets_json") if last.form_key else [last]
    return page(request, seat, "results/table_receipt.html", submission=last, submissions=listed)


@seated
def original(request: HttpRequest, seat: Seat, submission_id: int, *, budget: bool = False) -> HttpResponse:
    return original_file(seat, get_object_or_404(access.submissions(seat), pk=submission_id), budget=budget)


def original_file(seat: Seat, submission: Submission, *, budget: bool) -> HttpResponse:
    access.require(access.sees_files(seat, submission))
    file, name = (
        (submission.budget_file, submission.budget_filename) if budget else (submission.file, submission.filename)
    )
    if file is None:
        raise Http404
    return download(file.read(), name)


@require_POST
@seated
def confirm(request: HttpRequest, seat: Seat, submission_id: int) -> HttpResponse:
    own = get_object_or_404(access.submissions(seat), pk=submission_id, laboratory=seat.laboratory)
    confirm_submission(actor=seat, submission=own)
    messages.success(request, "Thank you. The record now says that your laboratory has confirmed these results.")
    return redirect("submission", seat.comparison.slug, submission_id)
