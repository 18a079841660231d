"""The laboratory × point map of E_n as a table of links. Written as text: a template is too slow for 4000 cells."""

from collections.abc import Mapping
from html import escape

from django.utils.safestring import mark_safe

from comparisons.models import Evaluation
from evaluation.result import Equivalence, PointResult
from evaluation.rounding import format_en
from reports.document.tables.overview import labs_with_degrees
from reports.document.tables.point import is_left_out

NEAR = 0.7


def en_map(evaluation: Evaluation, laboratory_pages: Mapping[str, str]) -> str:
    points = evaluation.overview.points
    labs = labs_with_degrees(points)
    root = evaluation.get_absolute_url()
    headings = "".join(f'<th scope="col">{_link(lab, laboratory_pages.get(lab))}</th>' for lab in labs)
    rows = "\n".join(_row(point, labs, f"{root}points/{position}/") for position, point in enumerate(points, 1))
    head = f'<thead><tr><th scope="col">Point</th>{headings}</tr></thead>'
    return mark_safe(f'<table class="en-map">{head}<tbody>{rows}</tbody></table>')


def _row(point: PointResult, labs: list[str], page: str) -> str:
    heading = f'<th scope="row">{_link(point.point, page)}</th>'
    if not point.doe:
        return f'<tr>{heading}<td class="none" colspan="{len(labs)}">{_link("No reference value", page)}</td></tr>'
    left_out = {entry.lab for entry in point.entries if is_left_out(point, entry)}
    cells = {degree.lab: _cell(degree, page, left_out=degree.lab in left_out) for degree in point.doe}
    return f"<tr>{heading}{''.join(cells.get(lab, '<td></td>') for lab in labs)}</tr>"


def _cell(degree: Equivalence, page: str, *, left_out: bool) -> str:
    text, kind = format_en(degree.En), ""
    if left_out:
        text = f"({text})"
    if degree.equivalent is False:
        text, kind = f"{text}*", ' class="beyond"'
    elif abs(degree.En or 0) > NEAR:
        kind = ' class="near"'
    # The row's heading leads to the same page, and spares a keyboard thousands of stops.
    return f'<td{kind}><a href="{page}" tabindex="-1">{text}{"?" * degree.borderline}</a></td>'


def _link(text: str, page: str | None) -> str:
    return f'<a href="{escape(page)}">{escape(text)}</a>' if page else escape(text)
