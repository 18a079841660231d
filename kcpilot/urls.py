from django.urls import include, path
from drf_spectacular.views import SpectacularJSONAPIView

from kcpilot import administration
from kcpilot.accounts.first import first_account
from kcpilot.demo.views import sign_in_as
from kcpilot.health import healthz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("setup/", first_account, name="first-account"),
    path("accounts/", include("kcpilot.accounts.urls")),
    path("accounts/demo/", sign_in_as, name="demo-sign-in"),
    path("administration/", administration.administration, name="administration"),
    path("administration/second-factor/", administration.require_second_factor, name="require-second-factor"),
    path("administration/mail/", administration.retry_mail, name="retry-mail"),
    path("administration/accounts/<int:user_id>/", administration.change_account, name="change-account"),
    path("api/v1/schema/", SpectacularJSONAPIView.as_view(authentication_classes=[]), name="api-schema"),
    path("", include("comparisons.urls")),
    path("", include("reports.urls")),
]

handler400 = "kcpilot.error_pages.bad_request"
handler404 = "kcpilot.error_pages.not_found"
handler500 = "kcpilot.error_pages.server_error"
