"""Degrees of equivalence, links to other comparisons, and the protocol's limits."""

from evaluation.describe import summarise
from reports.document.model import Block, Section
from reports.document.record import Record
from reports.document.sections.evaluation import passages_on
from reports.document.sections.making import one_of_many, say, section
from reports.document.tables import fits, overview, working
from reports.document.tables import point as point_tables
from reports.document.tables.limits import tolerances
from reports.document.text import mention, sentence
from reports.figures import fits as fit_figures
from reports.figures import overview as overview_figures
from reports.figures import point as point_figures

_POINTS_IN_A_MAP = 40


def equivalence(record: Record) -> Section:
    points = record.result.points
    methods = {lab.acronym: lab.method for lab in record.setting.laboratories}
    blocks: list[Block | None] = [say(sentence(summarise(record.result)))]
    if any(point.pairs for point in points):
        blocks.append(say("The degrees of equivalence between pairs are in ", mention("section:pairs"), "."))
    blocks += [overview.shares(points), overview.shares_by_method(points, methods)]
    for number, start in enumerate(range(0, len(points), _POINTS_IN_A_MAP), start=1):
        blocks.append(one_of_many(overview_figures.en_map(points[start : start + _POINTS_IN_A_MAP]), number, ""))
    for number, point in enumerate(points, start=1):
        blocks.append(one_of_many(point_tables.equivalence(point, with_results=True), number, point.point))
        blocks.append(one_of_many(point_figures.equivalence(point), number, point.point))
    return section(record, "equivalence", "Degrees of equivalence", blocks)


def linking(record: Record) -> Section:
    result = record.result
    curves = [fit for fit in result.fits if fit.kind in ("transfer", "line", "chain")]
    blocks: list[Block | None] = [*passages_on(record, linking=True)]
    blocks += [working.links(result.points), working.link_terms(result.points)]
    blocks.append(one_of_many(fits.coefficients(curves), 1, "link"))
    for number, fit in enumerate(curves, start=1):
        if fit.kind != "line" or fit.observations:
            blocks.append(one_of_many(fit_figures.curve(fit), number, f"link {fit.lab}"))
        if fit.kind == "chain":
            blocks.append(one_of_many(fit_figures.normalised_errors(fit), number, f"link {fit.lab}"))
    return section(record, "linking", "Linking", blocks)


def limits(record: Record) -> Section:
    return section(record, "limits", "Tolerance and class limits", [tolerances(record.result.points)])
