from django.urls import path

from comparisons.api.submissions import OneSubmission, OriginalFile, Submissions
from comparisons.views import changes, evaluate_file, results, submissions, submitting

TAB = "c/<slug:slug>/results/"
API = "api/v1/comparisons/<slug:slug>/submissions/"

urlpatterns = [
    path("evaluate/", evaluate_file.evaluate_file, name="evaluate-file"),
    path(TAB, results.results, name="results"),
    path(TAB + "values/", results.values, name="values"),
    path(TAB + "screening/", results.screening, name="screening"),
    path(TAB + "checks/<int:request_id>/stand/", results.results_stand, name="results-stand"),
    path(TAB + "submit/", submitting.submit, name="submit"),
    path(TAB + "table/", submitting.submit_table, name="submit-table"),
    path(TAB + "table/<int:submission_id>/", submissions.table_receipt, name="table-receipt"),
    path(TAB + "of/<int:laboratory_id>/submit/", submitting.submit_for, name="submit-for"),
    path(TAB + "of/<int:laboratory_id>/form.xlsx", submitting.workbook, name="workbook"),
    path(TAB + "of/<int:laboratory_id>/check/", results.request_check, name="request-check"),
    path(TAB + "of/<int:laboratory_id>/withdraw/", changes.withdraw, name="withdraw-results"),
    path(TAB + "<int:submission_id>/", submissions.submission, name="submission"),
    path(TAB + "<int:submission_id>/file/", submissions.original, name="submission-file"),
    path(TAB + "<int:submission_id>/budget-file/", submissions.original, {"budget": True}, name="budget-file"),
    path(TAB + "<int:submission_id>/confirm/", submissions.confirm, name="confirm-submission"),
    path(TAB + "requests/", changes.change_requests, name="change-requests"),
    path(TAB + "requests/<int:request_id>/", changes.change_request, name="change-request"),
    path(TAB + "requests/<int:request_id>/close/", changes.close_request, name="close-request"),
    path(API, Submissions.as_view(), name="api-submissions"),
    path(API + "<int:id>/", OneSubmission.as_view(), name="api-submission"),
    path(API + "<int:id>/file/", OriginalFile.as_view(), name="api-submission-file"),
    path(API + "<int:id>/budget-file/", OriginalFile.as_view(budget=True), name="api-budget-file"),
]
