"""An evaluation's figures and tables as files, and a table too large for its page on a page of its own."""

from django.http import Http404, HttpRequest, HttpResponse

from comparisons.access import Seat
from comparisons.models import Evaluation
from comparisons.views.base import download, page, seated
from comparisons.views.evaluations import finished, laboratory_pages
from comparisons.views.points import point_at
from reports import exhibits
from reports.document.render.csv import render_csv
from reports.figures.render import render

CONTENT_TYPES = {"svg": "image/svg+xml", "pdf": "application/pdf", "png": "image/png", "csv": "text/csv; charset=utf-8"}


def exhibit_file(
    seat: Seat, evaluation: Evaluation, *, name: str, extension: str, subject: str = "all", position: int = 0
) -> HttpResponse:
    found = exhibits.find(seat, evaluation, subject, position)
    if extension == "csv" and (table := found.table(name)):
        content = render_csv(table)
    elif extension in ("svg", "pdf", "png") and (figure := found.figure(name)):
        content = render(figure.drawing, extension)  # type: ignore[arg-type]
    else:
        raise Http404
    part = f"{subject}-{position}-" if position else ""
    filename = f"{seat.comparison.slug}-evaluation-{evaluation.number}-{part}{name}.{extension}"
    return download(content, filename, CONTENT_TYPES[extension])


@seated
def file(
    request: HttpRequest, seat: Seat, number: int, name: str, extension: str, subject: str = "all", position: int = 0
) -> HttpResponse:
    evaluation = finished(seat, number)
    return exhibit_file(seat, evaluation, name=name, extension=extension, subject=subject, position=position)


@seated
def large_table(request: HttpRequest, seat: Seat, number: int, position: int, name: str) -> HttpResponse:
    evaluation = finished(seat, number)
    point = point_at(evaluation, position)
    if name not in ("pairs", "correlations", "covariances"):
        raise Http404
    return page(
        request,
        seat,
        "evaluation/large_table.html",
        evaluation=evaluation,
        point=point,
        position=position,
        name=name,
        laboratory_pages=laboratory_pages(seat, evaluation),
    )
