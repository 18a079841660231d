"""Every method side by side. Nothing here changes the plan."""

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from comparisons import access
from comparisons.access import Seat
from comparisons.actions.evaluations import cancel_method_comparison, compare_methods
from comparisons.models import Evaluation, Job, MethodComparison
from comparisons.views import base
from comparisons.views.base import page, seated
from comparisons.views.evaluations import finished, is_stale
from comparisons.views.points import point_at
from evaluation.compare.records import PointComparison


def compared_points(seat: Seat, evaluation: Evaluation, *, point: str = "") -> dict[str, PointComparison]:
    """What has been compared so far, by the name of the point. With a point, only the runs that hold it are read."""
    done = _runs(seat, evaluation, point).filter(job__state=Job.State.DONE)
    return {each.point: each for run in done for each in run.result.points}


@seated
def methods(request: HttpRequest, seat: Seat, number: int, position: int | None = None) -> HttpResponse:
    """At every point, or at one."""
    access.require(seat.sees_values)
    evaluation = finished(seat, number)
    point = "" if position is None else point_at(evaluation, position).point
    if request.method == "POST":
        compare_methods(actor=seat, evaluation=evaluation, point=point)
        return redirect(request.path)
    compared = compared_points(seat, evaluation, point=point)
    names = dict(enumerate((each.point for each in evaluation.overview.points), 1))
    newest = _runs(seat, evaluation, point).defer("result_json").first()
    context = {
        "evaluation": evaluation,
        "stale": is_stale(seat, evaluation),
        "pending": newest if newest and newest.job.state != Job.State.DONE else None,
    }
    if position is None:
        rows = [(index, name, compared.get(name)) for index, name in names.items()]
        is_complete = len(compared) == len(names)
        return page(request, seat, "evaluation/methods.html", rows=rows, is_complete=is_complete, **context)
    return page(
        request,
        seat,
        "evaluation/methods_at_point.html",
        name=point,
        position=position,
        previous=names.get(position - 1),
        next=names.get(position + 1),
        compared=compared.get(point),
        **context,
    )


@seated
def progress(request: HttpRequest, seat: Seat, number: int, run: int) -> HttpResponse:
    compared = get_object_or_404(_runs(seat, finished(seat, number)), pk=run)
    return base.progress(request, compared.job, str(compared))


@seated
@require_POST
def cancel(request: HttpRequest, seat: Seat, number: int, run: int) -> HttpResponse:
    cancel_method_comparison(actor=seat, compared=get_object_or_404(_runs(seat, finished(seat, number)), pk=run))
    return redirect("methods", seat.comparison.slug, number)


def _runs(seat: Seat, evaluation: Evaluation, point: str = "") -> QuerySet[MethodComparison]:
    """Others see a method comparison only where a report prints it."""
    access.require(seat.sees_values)
    runs = evaluation.method_comparisons.select_related("job")
    return runs.filter(point__in=["", point]) if point else runs
