from django.urls import include, path
from drf_spectacular.views import SpectacularJSONAPIView

from kcpilot.health import healthz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("accounts/", include("allauth.urls")),
    path("api/v1/schema/", SpectacularJSONAPIView.as_view(authentication_classes=[]), name="api-schema"),
    path("", include("comparisons.urls")),
    path("", include("reports.urls")),
]
