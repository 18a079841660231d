"""How the results were evaluated, their consistency, and the reference values."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from evaluation import describe
from evaluation.result import WEIGHTS, Finding, PointResult, Result
from reports.document.model import Block, Bullets, Formula, Paragraph, Section, Subheading
from reports.document.record import Record
from reports.document.sections.making import counted, one_of_many, say, section
from reports.document.tables import fits, methods, overview, working
from reports.document.text import Text, explanation, formula, join, mention, sentence
from reports.figures import fits as fit_figures
from reports.figures import methods as method_figures

_FIGURES_OF_THE_TEST = re.compile(r" \(χ² = [^)]*\)")


def described(passages: Iterable[describe.Paragraph], *, cited: Sequence[str] = ()) -> list[Block]:
    """`cited` is the list of references; a passage gives the numbers that its sources have there."""
    blocks: list[Block] = []
    given: set[str] = set()
    for passage in passages:
        numbers = ", ".join(str(cited.index(source) + 1) for source in passage.sources if source in cited)
        blocks.append(say(explanation(f"{passage.text.removesuffix('.')} [{numbers}]." if numbers else passage.text)))
        if not given.issuperset(passage.formulas):
            blocks += [Formula(formula(each)) for each in passage.formulas]
        given.update(passage.formulas)
    return blocks


def literature(record: Record) -> list[str]:
    """The pilot's references, then the sources of the methods used."""
    own = [line.strip() for line in record.prose.get("references", "").splitlines() if line.strip()]
    sources = (source for passage in _passages(record) for source in passage.sources)
    published = filter(None, [record.setting.citation])
    return list(dict.fromkeys([*(re.sub(r"^(\[\d+\]|\d+\.|-)\s+", "", line) for line in own), *sources, *published]))


def passages_on(record: Record, *, linking: bool) -> list[Block]:
    chosen = (passage for passage in _passages(record) if (passage.topic == "link") == linking)
    return described(chosen, cited=literature(record))


def evaluation(record: Record) -> Section:
    result = record.result
    interpolations = [fit for fit in result.fits if fit.kind == "interpolation"]
    blocks = [*passages_on(record, linking=False), working.joins(result.points), fits.coefficients(interpolations)]
    if any(passage.topic == "link" for passage in _passages(record)):
        blocks.append(say("The link between comparisons is described in ", mention("section:linking"), "."))
    return section(record, "evaluation", "Evaluation", blocks)


def consistency(record: Record) -> Section:
    points = record.result.points
    blocks: list[Block | None] = []
    if tests := overview.consistency(points):
        blocks += [say(sentence(consistency_in_words(points)), " (", mention("table:consistency"), ")."), tests]
    if findings := _findings(record.result):
        blocks += [say("The evaluation gave these findings, the weightiest first."), Bullets(findings)]
    return section(record, "consistency", "Consistency and findings", blocks)


def reference_values(record: Record) -> Section:
    result = record.result
    # At the end of a chain only deviations are known, so there is no value to give.
    is_chain = bool(result.plan.chain.target)
    values = None if is_chain else overview.reference_values(result.points)
    blocks: list[Block | None] = []
    if values:
        lead = " gives the reference values, which are plotted with the results in "
        blocks += [say(mention("table:reference"), lead, mention("section:equivalence"), "."), values]
    curves = [fit for fit in result.fits if fit.kind == "reference"]
    blocks.append(one_of_many(fits.coefficients(curves), 1, "reference"))
    for number, fit in enumerate(curves, start=1):
        figures = (fit_figures.curve(fit), fit_figures.residuals(fit))
        blocks += [one_of_many(figure, number, "reference") for figure in figures]
    return section(record, "reference", "Reference values", blocks)


def method_comparison(record: Record) -> Section:
    blocks: list[Block | None] = []
    for number, each in enumerate(record.method_comparison.points if record.method_comparison else (), start=1):
        blocks += [Subheading(each.point), Paragraph(sentence(each.summary)), Paragraph(sentence(each.advice.text))]
        if each.advice.tests:
            blocks.append(Bullets(tuple(sentence(test.text) for test in each.advice.tests)))
        blocks += [
            one_of_many(methods.methods(each), number, each.point),
            one_of_many(method_figures.methods(each), number, each.point),
            one_of_many(methods.verdicts(each), number, each.point),
            one_of_many(methods.influence(each), number, each.point),
            one_of_many(method_figures.influence(each), number, each.point),
        ]
    if blocks:
        blocks.insert(
            0, say("This shows how much depends on the choice of method. It changes no result of the report.")
        )
    return section(record, "method-comparison", "Comparison of methods", blocks, appendix=True)


def consistency_in_words(points: Sequence[PointResult]) -> str:
    tally = describe.tally(points)
    if tally.tested == len(points) == 1:
        return f"The χ² test {'fails' if tally.failed else 'passes'}"
    if tally.failed == len(points):
        return "The χ² test fails at every point"
    if tally.failed:
        return f"The χ² test fails at {tally.failed} of {counted(tally.tested, 'point', 'points')}"
    return "The χ² test passes at every point" + " tested" * (tally.tested < len(points))


def _passages(record: Record) -> tuple[describe.Paragraph, ...]:
    return describe.describe_plan(record.result.plan, record.result)


def _findings(result: Result) -> tuple[Text, ...]:
    """A finding that is the same at several points is given once."""
    places: dict[tuple[int, str], list[str]] = defaultdict(list)
    several = len(result.points) > 1
    for finding in result.findings:
        places[WEIGHTS.index(finding.weight), finding.message] = []
    for point in result.points:
        for finding in point.findings:
            for message in _to_gather(finding) if several else [finding.message]:
                places[WEIGHTS.index(finding.weight), message].append(point.point)
    return tuple(
        _placed(message, overview.named_points(points, of=len(result.points)) if several else "")
        for (_, message), points in sorted(places.items(), key=lambda item: item[0][0])
    )


def _to_gather(finding: Finding) -> list[str]:
    """Worded so that points share it: one laboratory at a time, and without the figures that the table gives."""
    if finding.code == "not-equivalent":
        return [f"{lab} is not equivalent, with |E_n| > 1." for lab in finding.labs]
    return [_FIGURES_OF_THE_TEST.sub("", finding.message)]


def _placed(message: str, points: str) -> Text:
    return join(sentence(message.removesuffix(".")), f" (at {points}).") if points else sentence(message)
