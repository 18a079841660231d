from django.urls import path

from reports.api.figures import Folders, OverviewFile, SubjectFile
from reports.views import figures

PAGE = "c/<slug:slug>/evaluation/<int:number>/"
API = "api/v1/comparisons/<slug:slug>/evaluations/<int:id>/"
FILE = "<slug:name>.<slug:extension>"

urlpatterns = [
    path(f"{PAGE}files/{FILE}", figures.file, name="evaluation-file"),
    path(f"{PAGE}<slug:subject>/<int:position>/{FILE}", figures.file, name="subject-file"),
    path(f"{PAGE}points/<int:position>/tables/<slug:name>/", figures.large_table, name="large-table"),
    path(f"{API}files/", Folders.as_view(), name="api-evaluation-files"),
    path(f"{API}files/{FILE}", OverviewFile.as_view(), name="api-evaluation-file"),
    path(f"{API}<slug:subject>/<int:position>/{FILE}", SubjectFile.as_view(), name="api-subject-file"),
]
