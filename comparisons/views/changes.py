"""Withdrawing results, and the requests and votes that follow Draft A."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from comparisons import access, current
from comparisons.access import Seat
from comparisons.actions import changes
from comparisons.forms.results import ClosingForm, RecordedVoteForm, VoteForm, WithdrawalForm
from comparisons.models import ChangeRequest
from comparisons.results.slots import slot
from comparisons.views.base import errors_on, page, posted, seated
from comparisons.views.result_tables import results_table

BEFORE_DRAFT_A = (
    "The results that you choose will no longer count. They stay on record, where only the laboratory and the pilot "
    "see them. The report will say that they were withdrawn, and why."
)
AFTER_DRAFT_A = (
    "Draft A has shown everyone's results, so every laboratory will be asked to agree. The results count until all "
    "have. The report will list the request, whether it is agreed or refused."
)
CLOSING = (
    "For a request that is given up, or that a laboratory does not answer. Without every laboratory's agreement the "
    "results stand as they were, and the report lists the request as refused."
)


@seated
def withdraw(request: HttpRequest, seat: Seat, laboratory_id: int) -> HttpResponse:
    laboratory = get_object_or_404(access.reporting_laboratories(seat), pk=laboratory_id)
    access.require(seat.speaks_for(laboratory) or seat.sees_values)
    counted = current.results(seat.comparison, laboratories=[laboratory], with_budgets=False)
    form = WithdrawalForm(slots=list(dict.fromkeys(slot(each.result) for each in counted)), **posted(request))
    if form.is_valid():
        with errors_on(form):
            made = changes.withdraw_results(
                actor=seat, laboratory=laboratory, slots=form.slots, cause=form.cleaned_data["cause"]
            )
            return redirect("change-request", seat.comparison.slug, made.pk)
    is_disclosed = seat.comparison.is_disclosed
    return page(
        request,
        seat,
        "form_page.html",
        heading=f"Withdraw results of {laboratory}",
        lead=AFTER_DRAFT_A if is_disclosed else BEFORE_DRAFT_A,
        form=form,
        button="Put it to the vote" if is_disclosed else "Withdraw these results",
        back=reverse("results", args=[seat.comparison.slug]),
    )


@seated
def change_requests(request: HttpRequest, seat: Seat) -> HttpResponse:
    listed = access.change_requests(seat).defer("earlier_json").order_by("-pk")
    return page(request, seat, "results/change_requests.html", requests=listed)


@seated
def change_request(request: HttpRequest, seat: Seat, request_id: int) -> HttpResponse:
    asked = get_object_or_404(access.change_requests(seat).select_related("author"), pk=request_id)
    votes = list(asked.votes.select_related("laboratory", "user"))
    voted = {vote.laboratory_id for vote in votes}
    is_open = asked.state == ChangeRequest.State.OPEN and not seat.comparison.is_closed
    awaited = [each for each in changes.voters(seat.comparison) if each.pk not in voted] if is_open else []
    records = "recorded" in request.POST
    own = VoteForm(**({} if records else posted(request)))
    others = [each for each in awaited if not seat.speaks_for(each)]
    recorded = RecordedVoteForm(awaited=others, **(posted(request) if records else {}))
    form = recorded if records else own
    if request.method == "POST":
        access.require(seat.is_pilot if records else seat.takes_part)
    if form.is_valid():
        # A vote that comes too late has no form left to be shown on, so `seated` reports it.
        changes.vote(actor=seat, request=asked, **{"laboratory": seat.laboratory, **form.cleaned_data})
        return redirect(request.path)
    return page(
        request,
        seat,
        "results/change_request.html",
        asked=asked,
        table=results_table(asked.submission.results, earlier=asked.earlier) if asked.submission else None,
        withdrawn=list(dict.fromkeys(str(slot(each)) for each in asked.earlier)),
        sees_submission=seat.sees_values or seat.speaks_for(asked.laboratory),
        may_close=is_open and (seat.is_pilot or seat.speaks_for(asked.laboratory)),
        votes=votes,
        awaited=awaited,
        own=own if seat.laboratory in awaited else None,
        recorded=recorded if seat.is_pilot and others else None,
    )


@seated
def close_request(request: HttpRequest, seat: Seat, request_id: int) -> HttpResponse:
    asked = get_object_or_404(access.change_requests(seat), pk=request_id)
    access.require(seat.is_pilot or seat.speaks_for(asked.laboratory))
    back = reverse("change-request", args=[seat.comparison.slug, asked.pk])
    form = ClosingForm(**posted(request))
    if form.is_valid():
        with errors_on(form):
            changes.close_request(actor=seat, request=asked, **form.cleaned_data)
            return redirect(back)
    context = {"heading": "Close the request", "lead": CLOSING, "button": "Close it as refused"}
    return page(request, seat, "form_page.html", form=form, back=back, **context)
