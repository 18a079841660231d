"""Taking the target of a link from a Final report on this site."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from comparisons import access
from comparisons.access import Seat
from comparisons.actions.plans import PlanOvertaken, change_plan, needs_reason
from comparisons.forms.link import LinkForm
from comparisons.models import Evaluation
from comparisons.views.base import errors_on, page, posted, seated
from comparisons.views.plan import edited_version, plan_saved


@seated
def choose_target(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    targets = access.link_targets(seat).defer(*Evaluation.LARGE_FIELDS).order_by("comparison__identifier")
    return page(request, seat, "evaluation/link_targets.html", targets=targets)


@seated
def link_to_target(request: HttpRequest, seat: Seat, target: str) -> HttpResponse:
    final = get_object_or_404(access.link_targets(seat), comparison__slug=target)
    version = edited_version(request, seat)
    form = LinkForm(comparison=seat.comparison, target=final, initial={"based_on": version.version}, **posted(request))
    if form.is_valid():
        with errors_on(form):
            linked, reason = form.linked(version.plan), form.cleaned_data["reason"]
            try:
                saved = change_plan(actor=seat, plan=linked, reason=reason, based_on=version.version)
            except PlanOvertaken as refusal:
                form.data = {**request.POST.dict(), "based_on": access.plans(seat).latest().version}
                form.add_error(None, f"{refusal} Save again to put this link into their version.")
            else:
                return plan_saved(request, seat, saved, before=version)
    return page(request, seat, "evaluation/link.html", form=form, target=final.comparison, asks_why=needs_reason(seat))
