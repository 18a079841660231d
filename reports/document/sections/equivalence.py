"""Degrees of equivalence, links to other comparisons, and the protocol's limits."""

from collections.abc import Sequence

from msgspec.structs import replace

from evaluation.describe import tally
from evaluation.result import PointResult
from reports.document.model import Block, Figure, Section, Table
from reports.document.record import Record
from reports.document.sections.evaluation import passages_on
from reports.document.sections.making import counted, one_of_many, say, section
from reports.document.tables import fits, overview, working
from reports.document.tables import point as point_tables
from reports.document.tables.limits import tolerances
from reports.document.tables.reported import linked_results
from reports.document.text import Text, mention, sentence
from reports.figures import fits as fit_figures
from reports.figures import overview as overview_figures
from reports.figures import point as point_figures

_POINTS_IN_A_MAP = 40


def equivalence(record: Record) -> Section:
    points = record.result.points
    methods = {lab.acronym: lab.method for lab in record.setting.laboratories}
    words: list[Text] = [equivalence_in_words(points)]
    if any(degree.U for point in points for degree in point.doe):
        words.append(sentence(" Tables and figures give each degree of equivalence as D_i, with its U_i."))
    if any(point.pairs for point in points):
        words += [" The pairs are in ", mention("section:pairs"), "."]
    blocks: list[Block | None] = [say(*words), overview.shares(points), overview.shares_by_method(points, methods)]
    for number, start in enumerate(range(0, len(points), _POINTS_IN_A_MAP), start=1):
        blocks.append(one_of_many(overview_figures.en_map(points[start : start + _POINTS_IN_A_MAP]), number, ""))
    for number, point in enumerate(points, start=1):
        figures, listing = _exhibits(point)
        blocks += [one_of_many(figure, number, point.point) for figure in figures]
        blocks.append(one_of_many(listing, number, point.point))
    return section(record, "equivalence", "Degrees of equivalence", blocks)


def equivalence_in_words(points: Sequence[PointResult]) -> Text:
    counts, sentences = tally(points), []
    results, pairs = counted(counts.results, "result", "results"), counted(counts.pairs, "pair", "pairs")
    shares = [f"by {counts.equivalent} of {results} against the reference value"] if counts.results else []
    shares += [f"by {counts.equivalent_pairs} of {pairs} of results"] if counts.pairs else []
    if shares:
        sentences.append(f"The criterion of equivalence, |E_n| ≤ 1, is met {', and '.join(shares)}.")
    if any(degree.U is None for point in points for degree in point.doe):
        sentences.append("Deviations whose uncertainty is not available are given without a verdict.")
    if without := sum(bool(point.entries) and not point.references for point in points):
        where = f" at {without} of the {len(points)} points" if without < len(points) else ""
        sentences.append(f"There is no reference value{where}.")
    return sentence(" ".join(sentences) or "There are too few results to compare.")


def _exhibits(point: PointResult) -> tuple[list[Figure], Table | None]:
    """They fill about a page. A chain's values are deviations already, so its graph of equivalence says it all."""
    is_chain = point.reference and point.reference.method == "chain"
    drawn = filter(None, (None if is_chain else point_figures.results(point), point_figures.equivalence(point)))
    listing = point_tables.equivalence(point, with_results=not is_chain) or point_tables.results(point)
    return [replace(each, keep_with_next=True) for each in drawn], listing


def linking(record: Record) -> Section:
    result = record.result
    curves = [fit for fit in result.fits if fit.kind in ("transfer", "line", "chain")]
    blocks: list[Block | None] = [*passages_on(record, linking=True)]
    blocks += [linked_results(result.plan.linked.results, record.measurements.points)]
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
