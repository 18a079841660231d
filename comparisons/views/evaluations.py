"""The review dashboard, and running, cancelling and comparing evaluations."""

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from comparisons import access, current
from comparisons.access import Seat
from comparisons.actions.evaluations import cancel_evaluation, start_evaluation
from comparisons.forms.evaluations import RunForm
from comparisons.models import Evaluation, Job
from comparisons.views import base
from comparisons.views.base import errors_on, page, posted, seated
from comparisons.views.findings import grouped_findings
from evaluation.describe import plan_changes, result_changes

EVALUATIONS_LISTED = 10


def readable(seat: Seat) -> QuerySet[Evaluation]:
    """Newest first, without their large fields until these are used."""
    return access.evaluations(seat).defer(*Evaluation.LARGE_FIELDS)


def numbered(seat: Seat, number: int) -> Evaluation:
    return get_object_or_404(readable(seat), number=number)


def finished(seat: Seat, number: int) -> Evaluation:
    return get_object_or_404(readable(seat), number=number, job__state=Job.State.DONE)


def newest_finished(seat: Seat) -> Evaluation | None:
    """A trial only where there is nothing else."""
    return readable(seat).filter(job__state=Job.State.DONE).order_by("is_trial", "-number").first()


def is_stale(seat: Seat, evaluation: Evaluation) -> bool:
    """Only for those who see values: that results or plan have moved on is news in itself."""
    return seat.sees_values and evaluation.basis != current.basis(seat.comparison)


def laboratory_pages(seat: Seat, evaluation: Evaluation) -> dict[str, str]:
    """The address of each entry's laboratory, by the entry's label."""
    keys = dict(seat.comparison.laboratories.values_list("acronym", "pk"))
    acronyms = {entry.lab: entry.acronym for point in evaluation.overview.points for entry in point.entries}
    return {
        lab: f"{reverse('laboratory', args=[seat.comparison.slug, keys[acronym]])}?evaluation={evaluation.number}"
        for lab, acronym in acronyms.items()
        if acronym in keys
    }


@seated
def dashboard(request: HttpRequest, seat: Seat, number: int | None = None) -> HttpResponse:
    newest = readable(seat).first()
    if number is None:
        evaluation = newest_finished(seat)
        pending = newest if newest and not newest.is_done else None
    else:
        chosen = numbered(seat, number)
        evaluation, pending = (chosen, None) if chosen.is_done else (None, chosen)
    listed = readable(seat).select_related("job__started_by")
    shows_all = "all" in request.GET
    context = {
        "evaluation": evaluation,
        "pending": pending,
        "newest_seen": newest.number if newest else 0,
        "may_run": seat.sees_values and not seat.comparison.is_closed,
        "evaluations": listed if shows_all else listed[:EVALUATIONS_LISTED],
        "has_more": not shows_all and listed.count() > EVALUATIONS_LISTED,
    }
    if evaluation is None:
        has_results = seat.sees_values and (
            seat.comparison.submissions.exists() or bool(current.plan_version(seat.comparison).plan.chain.target)
        )
        return page(request, seat, "evaluation/no_result.html", has_results=has_results, **context)
    points = dict(enumerate(evaluation.overview.points, 1))
    graphs = {str(position): point for position, point in points.items() if point.doe}
    largest = {position: max(abs(each.En or 0) for each in point.doe) for position, point in graphs.items()}
    graph = request.GET.get("point", "")
    if graph not in graphs:
        graph = max(largest, key=largest.__getitem__, default="")
    return page(
        request,
        seat,
        "evaluation/dashboard.html",
        stale=is_stale(seat, evaluation),
        newer=number and readable(seat).filter(job__state=Job.State.DONE, is_trial=False, number__gt=number).first(),
        findings=grouped_findings(evaluation.overview),
        laboratory_pages=laboratory_pages(seat, evaluation),
        graphs=graphs,
        graph=graph,
        graph_point=graphs.get(graph),
        has_en=any(degree.En is not None for point in graphs.values() for degree in point.doe),
        is_chain=bool(evaluation.overview.plan.chain.target),
        **context,
    )


@seated
def run(request: HttpRequest, seat: Seat) -> HttpResponse:
    """The dashboard's button posts here with nothing filled in; the page itself is for trials."""
    access.require(seat.sees_values)
    newest = readable(seat).first()
    form = RunForm(**posted(request), initial={"newest_seen": newest.number if newest else 0})
    if form.is_valid():
        with errors_on(form):
            evaluation = start_evaluation(actor=seat, **form.cleaned_data)
            return redirect(evaluation) if evaluation.is_trial else redirect("evaluation", seat.comparison.slug)
    return page(
        request,
        seat,
        "form_page.html",
        heading="Evaluate",
        lead="With a method, trials or seed other than the plan's, this is a trial: only pilots see it, the plan stays "
        "as it is, and it cannot be locked as a draft.",
        form=form,
        button="Evaluate",
        back=reverse("evaluation", args=[seat.comparison.slug]),
    )


@seated
def progress(request: HttpRequest, seat: Seat, number: int) -> HttpResponse:
    evaluation = numbered(seat, number)
    return base.progress(request, evaluation.job, str(evaluation))


@seated
@require_POST
def cancel(request: HttpRequest, seat: Seat, number: int) -> HttpResponse:
    evaluation = numbered(seat, number)
    cancel_evaluation(actor=seat, evaluation=evaluation)
    messages.success(request, f"{evaluation} is cancelled.")
    return redirect("evaluation", seat.comparison.slug)


@seated
def difference(request: HttpRequest, seat: Seat, number: int, other: int) -> HttpResponse:
    earlier, later = (finished(seat, each) for each in sorted((number, other)))
    found = result_changes(earlier.overview, later.overview)
    changes = [
        ("Who gained or lost equivalence", [change.text for change in found.verdicts]),
        ("The plan", [str(change) for change in plan_changes(earlier.plan, later.plan)]),
        ("Reference values", [change.text for change in found.references]),
        ("Results", [change.text for change in found.entries]),
    ]
    return page(request, seat, "evaluation/difference.html", earlier=earlier, later=later, changes=changes)


@seated
def curve(request: HttpRequest, seat: Seat, number: int, position: int) -> HttpResponse:
    evaluation = finished(seat, number)
    fits = evaluation.overview.fits
    access.require(1 <= position <= len(fits))
    return page(
        request, seat, "evaluation/curve.html", evaluation=evaluation, fit=fits[position - 1], position=position
    )
