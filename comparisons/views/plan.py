"""The evaluation plan: in words with its history, and as a form."""

from itertools import pairwise

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from comparisons import access, current
from comparisons.access import Seat
from comparisons.actions.plans import PlanOvertaken, change_plan, may_change_plan, needs_reason
from comparisons.errors import Refused
from comparisons.forms.plan import PlanForm, names_in
from comparisons.models import PlanVersion
from comparisons.views.base import errors_on, page, seated
from evaluation.describe import PlanChange, plan_changes
from evaluation.plan import plan_with_point


@seated
def plan(request: HttpRequest, seat: Seat) -> HttpResponse:
    versions = list(access.plans(seat).select_related("author").order_by("version"))
    changes = {new: plan_changes(old.plan, new.plan) for old, new in pairwise(versions)}
    return page(
        request,
        seat,
        "evaluation/plan.html",
        history=[(version, changes.get(version, ())) for version in reversed(versions)],
        may_change=may_change_plan(seat),
        points=current.protocol(seat.comparison).points,
        own_choices=list(versions[-1].plan.at_point) if versions else [],
    )


@seated
@require_http_methods(["GET", "HEAD", "POST"])
def edit_plan(request: HttpRequest, seat: Seat) -> HttpResponse:
    version = edited_version(request, seat)
    names, point = names_in(seat.comparison), request.GET.get("point", "")
    access.require(point in ("", *names["point"], *version.plan.at_point))
    form = PlanForm(request.POST or None, version=version, names=names, point=point)
    overtaken_by: tuple[PlanChange, ...] = ()
    if form.is_valid():
        with errors_on(form):
            as_everywhere = point and "as_everywhere" in request.POST
            edited = plan_with_point(version.plan, point, version.plan.at("")) if as_everywhere else form.plan()
            try:
                saved = change_plan(
                    actor=seat, plan=edited, reason=form.cleaned_data["reason"], based_on=version.version
                )
            except PlanOvertaken as refusal:
                newest = access.plans(seat).latest()
                form, overtaken_by = form.moved_to(newest), plan_changes(version.plan, newest.plan)
                form.add_error(None, f"{refusal} Nothing of yours was saved. Look at their changes, then save again.")
            else:
                return plan_saved(request, seat, saved, before=version)
    return page(
        request, seat, "evaluation/edit_plan.html", form=form, overtaken_by=overtaken_by, asks_why=needs_reason(seat)
    )


def edited_version(request: HttpRequest, seat: Seat) -> PlanVersion:
    """The version that a posted form was made from, or else the newest."""
    access.require(seat.is_pilot)
    if request.method != "POST":
        if not may_change_plan(seat):
            raise Refused("You cannot change the plan now. Its page says why.")
        return access.plans(seat).latest()
    try:
        return access.plans(seat).get(version=int(request.POST["based_on"]))
    except (KeyError, ValueError, PlanVersion.DoesNotExist):
        raise Http404 from None


def plan_saved(request: HttpRequest, seat: Seat, saved: PlanVersion, *, before: PlanVersion) -> HttpResponse:
    if saved == before:
        messages.info(request, "Nothing was changed.")
    else:
        messages.success(request, f"The plan is saved as version {saved.version}.")
    has_results = seat.sees_values and seat.comparison.submissions.exists()
    return redirect("evaluation" if has_results else "plan", seat.comparison.slug)
