from django.urls import path

from comparisons.api.evaluations import CancelEvaluation, Evaluations, OneEvaluation

API = "api/v1/comparisons/<slug:slug>/evaluations/"

urlpatterns = [
    path(API, Evaluations.as_view(), name="api-evaluations"),
    path(f"{API}<int:id>/", OneEvaluation.as_view(), name="api-evaluation"),
    path(f"{API}<int:id>/cancel/", CancelEvaluation.as_view(), name="api-cancel-evaluation"),
]
