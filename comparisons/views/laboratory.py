"""One laboratory over all points: its degrees of equivalence, submissions and CMCs."""

from decimal import Decimal
from typing import NamedTuple

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from msgspec.structs import replace

from comparisons import access, current
from comparisons.access import Seat
from comparisons.actions import capabilities
from comparisons.forms.capabilities import CapabilitiesForm
from comparisons.models import Evaluation, Laboratory
from comparisons.views.base import errors_on, page, posted, seated
from comparisons.views.evaluations import finished, is_stale, newest_finished
from evaluation.cmc import CmcCheck, check_cmcs
from evaluation.rounding import format_exact, format_uncertainty


class CapabilityRow(NamedTuple):
    """Uncertainties as shown: expanded, k = 2."""

    point: str
    unit: str
    declared: str
    reported: str = ""
    smallest: str = ""
    check: CmcCheck | None = None


@seated
def laboratory(request: HttpRequest, seat: Seat, key: int) -> HttpResponse:
    shown = get_object_or_404(seat.comparison.laboratories, pk=key)
    evaluation = _chosen_evaluation(request, seat)
    is_own_or_pilot = capabilities.may_declare(seat, shown)
    access.require(is_own_or_pilot or evaluation is not None)
    points = evaluation.overview.points if evaluation else ()
    return page(
        request,
        seat,
        "evaluation/laboratory.html",
        laboratory=shown,
        evaluation=evaluation,
        stale=evaluation and is_stale(seat, evaluation),
        labels=sorted({entry.lab for point in points for entry in point.entries if entry.acronym == shown.acronym}),
        is_own_or_pilot=is_own_or_pilot,
        capabilities=_capability_rows(seat, shown, evaluation) if is_own_or_pilot else (),
    )


@seated
def declare_capabilities(request: HttpRequest, seat: Seat, key: int) -> HttpResponse:
    shown = get_object_or_404(seat.comparison.laboratories, pk=key)
    access.require(capabilities.may_declare(seat, shown))
    declared = capabilities.declared(shown)
    revision = capabilities.revision(declared)
    points = current.protocol(seat.comparison).points
    form = CapabilitiesForm(points=points, declared=declared, initial={"based_on": revision}, **posted(request))
    back = reverse("laboratory", args=[seat.comparison.slug, shown.pk])
    if form.is_valid():
        with errors_on(form, "table"):
            u_by_point = form.u_by_point()
            # From here the person has either saved or been told of the other's change.
            form.data = {**request.POST.dict(), "based_on": revision}
            capabilities.declare_capabilities(
                actor=seat, laboratory=shown, u_by_point=u_by_point, based_on=form.cleaned_data["based_on"]
            )
            messages.success(request, "The CMCs are saved.")
            return redirect(back)
    return page(
        request,
        seat,
        "form_page.html",
        heading=f"CMCs of {shown}",
        lead="A calibration and measurement capability (CMC) is the smallest uncertainty that a laboratory offers its "
        "customers. Only this laboratory and the pilots see these, and they change nothing in the evaluation.",
        form=form,
        button="Save the CMCs",
        back=back,
    )


def _chosen_evaluation(request: HttpRequest, seat: Seat) -> Evaluation | None:
    if "evaluation" not in request.GET:
        return newest_finished(seat)
    try:
        return finished(seat, int(request.GET["evaluation"]))
    except ValueError:
        raise Http404 from None


def _capability_rows(seat: Seat, shown: Laboratory, evaluation: Evaluation | None) -> list[CapabilityRow]:
    declared = capabilities.declared(shown)
    checks = check_cmcs(evaluation.overview.points, shown.acronym, declared) if evaluation else ()
    rows = [
        CapabilityRow(
            point=check.point if check.lab == shown.acronym else f"{check.point} ({check.lab})",
            unit=check.unit,
            declared=_expanded(declared.get(check.point)),
            reported=format_uncertainty(check.u_reported and 2 * check.u_reported),
            smallest=format_exact(
                replace(check, smallest_u=check.smallest_u and 2 * check.smallest_u).smallest_u_shown
            ),
            check=check,
        )
        for check in checks
    ]
    unchecked = declared.keys() - {check.point for check in checks}
    points = current.protocol(seat.comparison).points
    return rows + [
        CapabilityRow(point.name, point.unit, _expanded(declared[point.name]))
        for point in points
        if point.name in unchecked
    ]


def _expanded(u: Decimal | None) -> str:
    return format_exact(u and 2 * u)
