from django.urls import path

from comparisons.api.audit import AuditEntries
from comparisons.api.comparisons import Comparisons, OneComparison
from comparisons.views import audit, home, overview

urlpatterns = [
    path("", home.home, name="home"),
    path("notices/", home.notices, name="notices"),
    path("c/<slug:slug>/", overview.overview, name="comparison"),
    path("c/<slug:slug>/audit/", audit.trail, name="audit"),
    path("c/<slug:slug>/audit/check/", audit.check_receipt, name="check-receipt"),
    path("api/v1/comparisons/", Comparisons.as_view(), name="api-comparisons"),
    path("api/v1/comparisons/<slug:slug>/", OneComparison.as_view(), name="api-comparison"),
    path("api/v1/comparisons/<slug:slug>/audit/", AuditEntries.as_view(), name="api-audit"),
]
