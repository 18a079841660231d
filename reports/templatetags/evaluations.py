"""The report's own figures, tables and wording on the pages of an evaluation, so that the two cannot disagree."""

from collections.abc import Mapping
from typing import NamedTuple

import msgspec
from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from comparisons import access
from comparisons.access import Seat
from comparisons.models import Evaluation
from evaluation import rounding
from evaluation.compare.records import PointComparison
from evaluation.describe import Paragraph, describe_plan, describe_point
from evaluation.plan import METHOD_LABELS
from evaluation.result import Fit, PointResult
from reports import exhibits
from reports.document import model, text
from reports.document.numbers import Scale
from reports.document.render import html
from reports.document.sections.evaluation import described
from reports.document.tables import fits as fit_tables
from reports.exhibits import Exhibits
from reports.views.en_map import en_map

register = template.Library()
register.simple_tag(en_map)
register.filter("p_value", rounding.format_p)
register.filter("fixed", rounding.format_fixed)
register.simple_tag(rounding.format_measured, name="measured")
register.simple_tag(rounding.format_significant, name="significant")

# A larger matrix has thousands of cells, and gets a page of its own.
MOST_ENTRIES_OF_AN_INLINE_MATRIX = 16


class Shown(NamedTuple):
    exhibits: Exhibits
    folder: str
    """Where its files are served."""


@register.simple_tag
def all_points(evaluation: Evaluation) -> Shown:
    return Shown(exhibits.of_all_points(evaluation.overview.points), f"{evaluation.get_absolute_url()}files/")


@register.simple_tag
def one_point(evaluation: Evaluation, position: int, point: PointResult) -> Shown:
    return Shown(exhibits.of_point(point), _folder(evaluation, "points", position))


@register.simple_tag
def one_entry(evaluation: Evaluation, lab: str) -> Shown:
    position = exhibits.labels(evaluation).index(lab) + 1
    return Shown(exhibits.of_entry(evaluation, lab), _folder(evaluation, "entries", position))


@register.simple_tag
def one_curve(evaluation: Evaluation, position: int) -> Shown:
    return Shown(exhibits.of_curve(evaluation, position), _folder(evaluation, "curves", position))


@register.simple_tag
def methods_at_point(evaluation: Evaluation, position: int, compared: PointComparison) -> Shown:
    return Shown(exhibits.of_methods(compared), _folder(evaluation, "methods", position))


@register.simple_tag
def figure(shown: Shown, name: str) -> str:
    found = shown.exhibits.figure(name)
    return mark_safe(html.render_figure(found, url=shown.folder + name)) if found else ""


@register.simple_tag
def table(shown: Shown, name: str, links: Mapping[str, str] | None = None) -> str:
    found = shown.exhibits.table(name)
    return mark_safe(html.render_table(found, links=links, csv_url=f"{shown.folder}{name}.csv")) if found else ""


@register.simple_tag
def matrix(shown: Shown, name: str, title: str, links: Mapping[str, str] | None = None) -> str:
    (point,) = shown.exhibits.subject
    if len(point.entries) <= MOST_ENTRIES_OF_AN_INLINE_MATRIX:
        return table(shown, name, links)
    link = '<p><a href="{0}tables/{1}/">{2}</a> (<a href="{0}{1}.csv" download>CSV</a>)</p>'
    return format_html(link, shown.folder, name, title)


@register.simple_tag
def point_pages(evaluation: Evaluation) -> dict[str, str]:
    points = enumerate(evaluation.overview.points, 1)
    root = evaluation.get_absolute_url()
    return {point.point: f"{root}points/{position}/" for position, point in points}


@register.simple_tag
def curves(evaluation: Evaluation, fits: Mapping[int, Fit] | None = None) -> str:
    """The coefficients of these curves, or of all, each leading to its page."""
    fits = dict(enumerate(evaluation.overview.fits, 1)) if fits is None else fits
    root = evaluation.get_absolute_url()
    found = fit_tables.coefficients(list(fits.values()))
    links = {fit.title: f"{root}curves/{position}/" for position, fit in fits.items()}
    return mark_safe(html.render_table(found, links=links)) if found else ""


@register.simple_tag
def plan_in_words(seat: Seat, formulas: bool = True) -> SafeString:
    """The newest version that the seat may see."""
    version = access.plans(seat).order_by("version").last()
    if version is None:
        return mark_safe('<p class="muted">The plan was written in sight of the results, so the report gives it.</p>')
    return _in_words(describe_plan(version.plan), formulas=formulas)


@register.simple_tag
def evaluation_in_words(evaluation: Evaluation) -> SafeString:
    return _in_words(msgspec.json.decode(evaluation.description_json, type=tuple[Paragraph, ...]), formulas=False)


@register.simple_tag
def point_in_words(evaluation: Evaluation, point: PointResult) -> SafeString:
    return _in_words(describe_point(evaluation.overview, point))


@register.filter
def sentence(words: object) -> SafeString:
    """Only the field's well-known symbols are typeset, so the words may hold users' text."""
    return mark_safe(html.render_text(text.sentence(str(words))))


@register.filter
def method_label(method: str) -> str:
    return METHOD_LABELS[method]


@register.filter
def unit(typed: str) -> str:
    """As tables print it: kg/m³ for kg/m3."""
    return Scale(typed).name


@register.filter
def doubled(u: float | None) -> float | None:
    return u and 2 * u


def _in_words(paragraphs: tuple[Paragraph, ...], *, formulas: bool = True) -> SafeString:
    if not formulas:
        paragraphs = tuple(msgspec.structs.replace(each, formulas=()) for each in paragraphs)
    blocks = (block for block in described(paragraphs) if isinstance(block, model.Paragraph | model.Formula))
    return format_html('<div class="in-words">{}</div>', mark_safe("".join(map(html.render_block, blocks))))


def _folder(evaluation: Evaluation, subject: str, position: int) -> str:
    return f"{evaluation.get_absolute_url()}{subject}/{position}/"
