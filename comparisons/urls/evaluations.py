from django.urls import path

from comparisons.api.evaluations import CancelEvaluation, Evaluations, OneEvaluation
from comparisons.views import evaluations, laboratory, link, methods, plan, points

TAB = "c/<slug:slug>/evaluation/"
ONE = f"{TAB}<int:number>/"
API = "api/v1/comparisons/<slug:slug>/evaluations/"

urlpatterns = [
    path(TAB, evaluations.dashboard, name="evaluation"),
    path(f"{TAB}run/", evaluations.run, name="run-evaluation"),
    path(f"{TAB}plan/", plan.plan, name="plan"),
    path(f"{TAB}plan/edit/", plan.edit_plan, name="edit-plan"),
    path(f"{TAB}plan/link/", link.choose_target, name="link-targets"),
    path(f"{TAB}plan/link/<slug:target>/", link.link_to_target, name="link-to-target"),
    path(f"{TAB}laboratories/<int:key>/", laboratory.laboratory, name="laboratory"),
    path(f"{TAB}laboratories/<int:key>/cmcs/", laboratory.declare_capabilities, name="declare-capabilities"),
    path(ONE, evaluations.dashboard, name="one-evaluation"),
    path(f"{ONE}progress/", evaluations.progress, name="evaluation-progress"),
    path(f"{ONE}cancel/", evaluations.cancel, name="cancel-evaluation"),
    path(f"{ONE}difference/<int:other>/", evaluations.difference, name="evaluation-difference"),
    path(f"{ONE}curves/<int:position>/", evaluations.curve, name="curve"),
    path(f"{ONE}points/<int:position>/", points.point, name="point"),
    path(f"{ONE}points/<int:position>/leave-out/", points.leave_out, name="leave-out"),
    path(f"{ONE}points/<int:position>/put-back/", points.put_back, name="put-back"),
    path(f"{ONE}methods/", methods.methods, name="methods"),
    path(f"{ONE}methods/<int:position>/", methods.methods, name="methods-at-point"),
    path(f"{ONE}methods/runs/<int:run>/progress/", methods.progress, name="methods-progress"),
    path(f"{ONE}methods/runs/<int:run>/cancel/", methods.cancel, name="cancel-methods"),
    path(API, Evaluations.as_view(), name="api-evaluations"),
    path(f"{API}<int:id>/", OneEvaluation.as_view(), name="api-evaluation"),
    path(f"{API}<int:id>/cancel/", CancelEvaluation.as_view(), name="api-cancel-evaluation"),
]
