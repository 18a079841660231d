"""The administrator's page. It shows how the site runs, and nothing that is inside a comparison."""

from datetime import timedelta

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from comparisons import access
from comparisons.jobs import status
from comparisons.jobs.recovery import GAVE_UP
from comparisons.models import Job, Site, User
from comparisons.notifying import mail
from comparisons.views.base import SignedInRequest

BACKUP_OLD_AFTER = timedelta(days=7)
LISTED = 20


@login_required
def administration(request: SignedInRequest) -> HttpResponse:
    access.require(request.user.is_administrator)
    site = Site.objects.first() or Site()
    failed_jobs = Job.objects.filter(state=Job.State.FAILED).order_by("-pk")[:LISTED]
    context = {
        "site": site,
        "backup_is_old": site.last_backup_at is None or timezone.now() - site.last_backup_at > BACKUP_OLD_AFTER,
        "queues": status.queues(),
        # A job's own error may quote a result, so only its kind of failure is shown.
        "failed_jobs": [{"job": job, "worker_stopped": job.error == GAVE_UP} for job in failed_jobs],
        "sends_mail": bool(settings.EMAIL_URL),
        "failed_mail": mail.failed().order_by("-pk").values("created_at", "attempts", "send_after", "error")[:LISTED],
        "people": Paginator(User.objects.order_by("email"), 100).get_page(request.GET.get("page")),
    }
    return render(request, "accounts/administration.html", context)


@login_required
@require_POST
def require_second_factor(request: SignedInRequest) -> HttpResponse:
    access.require(request.user.is_administrator)
    Site.objects.update_or_create(pk=1, defaults={"requires_second_factor": request.POST.get("required") == "yes"})
    return redirect("administration")


@login_required
@require_POST
def retry_mail(request: SignedInRequest) -> HttpResponse:
    access.require(request.user.is_administrator)
    messages.success(request, f"Mails that will be tried again: {mail.retry_failed()}.")
    return redirect("administration")


@login_required
@require_POST
def change_account(request: SignedInRequest, user_id: int) -> HttpResponse:
    """Nobody changes their own, so a site always keeps an administrator."""
    access.require(request.user.is_administrator)
    user = get_object_or_404(User.objects.exclude(pk=request.user.pk), pk=user_id)
    changes = {name: request.POST[name] == "yes" for name in ("is_active", "is_administrator") if name in request.POST}
    User.objects.filter(pk=user.pk).update(**changes)
    messages.success(request, f"The account of {user.email} is changed.")
    return redirect("administration")
