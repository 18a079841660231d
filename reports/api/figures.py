"""An evaluation's figures and tables by API."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from comparisons import access
from comparisons.api.evaluations import EvaluationsRoute
from comparisons.models import Evaluation
from reports import exhibits
from reports.document import catalogue
from reports.views.figures import CONTENT_TYPES, exhibit_file

FILE = {(200, media.partition(";")[0]): OpenApiTypes.BINARY for media in CONTENT_TYPES.values()}
EXTENSION = OpenApiParameter(
    "extension", str, OpenApiParameter.PATH, enum=list(CONTENT_TYPES), description="`csv` for a table."
)
SUBJECT = OpenApiParameter("subject", str, OpenApiParameter.PATH, enum=["points", "entries", "curves", "methods"])


class FolderSerializer(serializers.Serializer[Any]):
    title = serializers.CharField()
    path = serializers.CharField(help_text="Add NAME.svg, NAME.pdf or NAME.png for a figure, NAME.csv for a table.")
    figures = serializers.ListField(child=serializers.CharField(), help_text="One that does not apply answers 404.")
    tables = serializers.ListField(child=serializers.CharField())


class FinishedRoute(EvaluationsRoute):
    def evaluation(self) -> Evaluation:
        evaluation = super().evaluation()
        access.require(evaluation.is_done)
        return evaluation


class Folders(FinishedRoute):
    @extend_schema(responses=FolderSerializer(many=True), operation_id="evaluations_files_list")
    def get(self, request: Request, **_: Any) -> Response:
        """Where the figures and tables of a finished evaluation are."""
        evaluation = self.evaluation()
        overview, root = evaluation.overview, request.path.removesuffix("files/")
        subjects: list[tuple[str, list[str], Any, Any]] = [
            ("points", [each.point for each in overview.points], catalogue.POINT_FIGURES, catalogue.POINT_TABLES),
            ("entries", exhibits.labels(evaluation), catalogue.LAB_FIGURES, catalogue.LAB_TABLES),
            ("curves", [each.title for each in overview.fits], catalogue.FIT_FIGURES, catalogue.FIT_TABLES),
        ]
        folders = [("All points", request.path, catalogue.OVERVIEW_FIGURES, catalogue.OVERVIEW_TABLES)] + [
            (title, f"{root}{subject}/{position}/", figures, tables)
            for subject, titles, figures, tables in subjects
            for position, title in enumerate(titles, 1)
        ]
        rows = [
            {"title": title, "path": path, "figures": list(figures), "tables": list(tables)}
            for title, path, figures, tables in folders
        ]
        return self.page(rows, FolderSerializer)


class OverviewFile(FinishedRoute):
    @extend_schema(responses=FILE, parameters=[EXTENSION], operation_id="evaluations_files_read")
    def get(self, request: Request, name: str, extension: str, **_: Any) -> HttpResponse:
        """A figure or table over all points, such as `en-map.svg` or `reference.csv`."""
        return exhibit_file(self.seat, self.evaluation(), name=name, extension=extension)


class SubjectFile(FinishedRoute):
    @extend_schema(responses=FILE, parameters=[SUBJECT, EXTENSION], operation_id="evaluations_subject_files_read")
    def get(self, request: Request, subject: str, position: int, name: str, extension: str, **_: Any) -> HttpResponse:
        """A figure or table of one subject, counted from 1, such as `points/1/equivalence.svg`."""
        evaluation = self.evaluation()
        return exhibit_file(self.seat, evaluation, name=name, extension=extension, subject=subject, position=position)
