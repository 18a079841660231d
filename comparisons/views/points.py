"""One point of an evaluation, and leaving a result out of its reference value."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from comparisons import access, current
from comparisons.access import Seat
from comparisons.actions import plans
from comparisons.forms.evaluations import LeaveOutForm, ReasonForm
from comparisons.models import Evaluation
from comparisons.views.base import errors_on, page, posted, seated
from comparisons.views.evaluations import finished, is_stale, laboratory_pages, numbered
from evaluation.plan import CONSENSUS_METHODS
from evaluation.result import PointResult

CONSEQUENCE = "This changes the plan, which the report will list with your reason, and starts a new evaluation."


def point_at(evaluation: Evaluation, position: int) -> PointResult:
    return get_object_or_404(evaluation.points, number=position).result


@seated
def point(request: HttpRequest, seat: Seat, number: int, position: int) -> HttpResponse:
    evaluation = numbered(seat, number)
    if not evaluation.is_done:
        return page(request, seat, "evaluation/no_result.html", pending=evaluation)
    result = point_at(evaluation, position)
    names = dict(enumerate((each.point for each in evaluation.overview.points), 1))
    may_change = seat.sees_values and not seat.comparison.is_closed
    rows = current.plan_version(seat.comparison).plan.reference.left_out if may_change else ()
    left_out = [row for row in rows if row.point in ("", result.point)]
    listed = {row.lab for row in left_out}
    labs = _contributors(evaluation, result)
    fits = enumerate(evaluation.overview.fits, 1)
    return page(
        request,
        seat,
        "evaluation/point.html",
        evaluation=evaluation,
        stale=is_stale(seat, evaluation),
        point=result,
        position=position,
        previous=names.get(position - 1),
        next=names.get(position + 1),
        laboratory_pages=laboratory_pages(seat, evaluation),
        tests=[test for test in (result.consistency, *result.other_consistency) if test],
        fits={index: fit for index, fit in fits if result.point in fit.points},
        may_change=may_change,
        leave_out=LeaveOutForm(labs=labs) if may_change and labs else None,
        consequence=CONSEQUENCE,
        left_out=left_out,
        outside=[entry for entry in result.entries if entry.reason and listed.isdisjoint([entry.lab, entry.acronym])],
    )


@seated
def leave_out(request: HttpRequest, seat: Seat, number: int, position: int) -> HttpResponse:
    access.require(seat.sees_values)
    evaluation = finished(seat, number)
    result = point_at(evaluation, position)
    form = LeaveOutForm(labs=_contributors(evaluation, result), **posted(request))
    if form.is_valid():
        with errors_on(form):
            chosen = form.cleaned_data
            where = "" if chosen["everywhere"] else result.point
            started = plans.leave_out(actor=seat, lab=chosen["lab"], point=where, reason=chosen["reason"])
            return _same_point(started, evaluation, position)
    return page(
        request,
        seat,
        "form_page.html",
        heading=f"Leave a result out at {result.point}",
        lead=f"It no longer enters the reference value, and still gets its degree of equivalence. {CONSEQUENCE}",
        form=form,
        button="Leave out and evaluate",
        back=_point_page(evaluation, position),
    )


@seated
def put_back(request: HttpRequest, seat: Seat, number: int, position: int) -> HttpResponse:
    access.require(seat.sees_values)
    evaluation = finished(seat, number)
    result = point_at(evaluation, position)
    lab, where = request.GET.get("lab", ""), "" if "everywhere" in request.GET else result.point
    form = ReasonForm(**posted(request))
    if form.is_valid():
        with errors_on(form):
            started = plans.put_back(actor=seat, lab=lab, point=where, reason=form.cleaned_data["reason"])
            return _same_point(started, evaluation, position)
    return page(
        request,
        seat,
        "form_page.html",
        heading=f"Put {lab or 'a result'} back at {where or 'every point'}",
        lead=f"It enters the reference value again. {CONSEQUENCE}",
        form=form,
        button="Put back and evaluate",
        back=_point_page(evaluation, position),
    )


def _contributors(evaluation: Evaluation, point: PointResult) -> list[str]:
    """Nobody can be left out of a reference value that is not made from the results."""
    plan = evaluation.overview.plan.at(point.point)
    if plan.link.target or plan.chain.target or plan.reference.method not in (*CONSENSUS_METHODS, "curve"):
        return []
    return [
        entry.lab
        for entry in point.entries
        if entry.in_reference or not (point.reference or entry.reason or entry.linked_from or entry.for_information)
    ]


def _same_point(started: Evaluation, before: Evaluation, position: int) -> HttpResponse:
    """Unless other results or points have come meanwhile, which may have moved it."""
    same_input = started.measurements_json == before.measurements_json
    return redirect(_point_page(started, position) if same_input else started)


def _point_page(evaluation: Evaluation, position: int) -> str:
    return reverse("point", args=[evaluation.comparison.slug, evaluation.number, position])
