from allauth.account.utils import perform_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_POST

from comparisons.models import User
from kcpilot.demo.accounts import read_accounts


@require_POST
def sign_in_as(request: HttpRequest) -> HttpResponse:
    """One click on the demo's sign-in page. Anywhere else there are no such accounts."""
    accounts = {account.email: account for account in read_accounts()}
    user = get_object_or_404(
        User.objects.filter(email__in=accounts), email=request.POST.get("email", "").replace("\0", "")
    )
    account = accounts[user.email]
    landing = reverse("home") if account.role == "outsider" else reverse("comparison", args=[account.comparison])
    response: HttpResponse = perform_login(request, user, redirect_url=landing)
    return response
