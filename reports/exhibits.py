"""The figures and tables of a stored evaluation, found the same way by pages, downloads and the API."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from django.http import Http404

from comparisons import access
from comparisons.access import Seat
from comparisons.models import Evaluation
from comparisons.views.methods import compared_points
from comparisons.views.points import point_at
from evaluation.compare.records import PointComparison
from evaluation.result import PointResult
from reports.document import catalogue
from reports.document.model import Figure, Table


@dataclass(frozen=True)
class Exhibits:
    """Those of one subject, by name. None stands for one that the subject does not have."""

    figures: Mapping[str, Callable[..., Figure | None]]
    tables: Mapping[str, Callable[..., Table | None]]
    subject: tuple[Any, ...]

    def figure(self, name: str) -> Figure | None:
        return self.figures[name](*self.subject) if name in self.figures else None

    def table(self, name: str) -> Table | None:
        return self.tables[name](*self.subject) if name in self.tables else None


def of_all_points(points: tuple[PointResult, ...]) -> Exhibits:
    return Exhibits(catalogue.OVERVIEW_FIGURES, catalogue.OVERVIEW_TABLES, (points,))


def of_point(point: PointResult) -> Exhibits:
    return Exhibits(catalogue.POINT_FIGURES, catalogue.POINT_TABLES, (point,))


def of_entry(evaluation: Evaluation, lab: str) -> Exhibits:
    return Exhibits(catalogue.LAB_FIGURES, catalogue.LAB_TABLES, (evaluation.overview.points, lab))


def of_curve(evaluation: Evaluation, position: int) -> Exhibits:
    fits = evaluation.overview.fits
    access.require(1 <= position <= len(fits))
    return Exhibits(catalogue.FIT_FIGURES, catalogue.FIT_TABLES, (fits[position - 1],))


def of_methods(compared: PointComparison) -> Exhibits:
    return Exhibits(catalogue.METHOD_FIGURES, catalogue.METHOD_TABLES, (compared,))


def labels(evaluation: Evaluation) -> list[str]:
    """An entry's label is the user's text, so addresses hold its position in this list."""
    return sorted({entry.lab for point in evaluation.overview.points for entry in point.entries})


def find(seat: Seat, evaluation: Evaluation, subject: str, position: int) -> Exhibits:
    """By the parts of an address. Positions count from 1."""
    match subject:
        case "all":
            return of_all_points(evaluation.result.points)
        case "points":
            return of_point(point_at(evaluation, position))
        case "curves":
            return of_curve(evaluation, position)
        case "entries" if 1 <= position <= len(labs := labels(evaluation)):
            return of_entry(evaluation, labs[position - 1])
        case "methods":
            point = point_at(evaluation, position).point
            if compared := compared_points(seat, evaluation, point=point).get(point):
                return of_methods(compared)
    raise Http404
