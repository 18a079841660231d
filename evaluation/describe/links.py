"""Links to other comparisons, in words."""

from collections.abc import Iterator

from evaluation.describe.paragraph import GUM_MONTE_CARLO, Paragraph, sentences, stated
from evaluation.plan import Plan
from evaluation.plan.linking import LinkChoice, LinkedChoice
from evaluation.result import PointResult
from evaluation.spelling import listed


def links(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    if point:
        for link in point.links:
            choice = plan.link if link.direction == "to" else plan.linked
            # A transfer curve rests on the common laboratories of all points.
            labs = [term.lab for term in link.terms] if link.source == "computed" else _common(choice, link.comparison)
            yield _link(choice, link.comparison, link.source, labs)
    else:
        for name in filter(None, dict.fromkeys([plan.link.target, *(row.comparison for row in plan.linked.results)])):
            choice = plan.link if name == plan.link.target else plan.linked
            labs = _common(choice, name)
            yield _link(choice, name, "stated" if not labs else "computed" if choice.degree is None else "curve", labs)
    if plan.chain.target:
        yield from _chain(plan)


def _common(choice: LinkChoice | LinkedChoice, comparison: str) -> list[str]:
    rows = (row for row in choice.results if getattr(row, "comparison", comparison) == comparison)
    return list(dict.fromkeys(row.same_as for row in rows if row.same_as))


def _link(choice: LinkChoice | LinkedChoice, comparison: str, source: str, labs: list[str]) -> Paragraph:
    offset = choice.kind == "offset"
    what, terms = ("an offset Δ", "differences") if offset else ("a factor F", "ratios")
    if isinstance(choice, LinkChoice):
        opening = f"The results are linked by {what} to {comparison}, whose reference value y is not changed."
    else:
        opening = (
            f"The results of {comparison} are linked by {what} to the reference value y, which they do not change."
        )
    over = (
        f"the {terms} of the results of {listed(labs)} in the two comparisons, with a correlation of "
        f"{stated(choice.correlation)} between a laboratory's two results."
    )
    how = {
        "stated": "It is stated in the plan.",
        "computed": f"It is the weighted mean of {over}",
        "curve": f"It is read off a polynomial of degree {choice.degree} in the nominal value, fitted to {over}",
    }[source]
    text = sentences(opening, how, "Its uncertainty is common to all the linked results.")
    return Paragraph("link", text, ("x′_i = x_i + Δ" if offset else "x′_i = F x_i",))


def _chain(plan: Plan) -> Iterator[Paragraph]:
    choice = plan.chain
    fitted = bool(choice.deviations or choice.own_reference)
    shape = "A straight line" if choice.degree == 1 else f"A polynomial of degree {choice.degree}"
    if fitted:
        text = (
            f"{shape} in the nominal value t is fitted to each set of deviations by generalised least squares, with a "
            f"correlation of {stated(choice.same_standard)} between points on one standard and "
            f"{stated(choice.other_standard)} between standards. "
            "A laboratory whose fit fails the χ² test is not linked."
        )
        yield Paragraph("link", text)
    uncertain = fitted or any(line.covariance is not None for line in choice.lines)
    unknown = any(line.covariance is None for line in choice.lines)
    text = sentences(
        f"The deviation of a laboratory from “{choice.target}” is the sum of the lines f_k that",
        "lead from it to there, and holds only where all their ranges overlap. In a pair, shared lines cancel.",
        bool(choice.lines) and "Lines that were fitted elsewhere are stated in the plan.",
        uncertain
        and "The lines are taken as independent, and U = 2u is found by "
        + ("propagation and checked by Monte Carlo." if choice.uncertainty == "propagation" else "Monte Carlo."),
        unknown and "Where a line has no stated uncertainty, U is not available.",
    )
    formulas = ("d_i(t) = Σ f_k(t)", "u²(d_i) = Σ u²(f_k(t))")
    yield Paragraph("link", text, formulas[: 1 + uncertain], (GUM_MONTE_CARLO,) * uncertain)
