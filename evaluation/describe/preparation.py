"""How entries are prepared, in words. Given a point's result, only what happened there is described."""

from collections.abc import Iterator

from evaluation.dates import format_date
from evaluation.describe.paragraph import ELSTER, SUTTON, Paragraph, sentences, stated
from evaluation.plan import Plan
from evaluation.plan.preparation import LoopsChoice
from evaluation.result import PointResult
from evaluation.spelling import listed


def preparation(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    for describe in (_corrections, _drift, _runs, _interpolation, _stability, _correlations, _loops):
        yield from describe(plan, point)


def _corrections(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    choice = plan.corrections
    if choice.zero_point and not (point and point.point == choice.zero_point):
        text = (
            f"Each run's reading x_0 at {choice.zero_point} is subtracted from its other readings, with a correlation "
            f"r of {stated(choice.zero_correlation)} between the two."
        )
        yield Paragraph("corrections", text, ("x′ = x − x_0", "u²(x′) = u²(x) + u²(x_0) − 2r u(x) u(x_0)"))
    if choice.slope is not None:
        text = sentences(
            f"A result measured at a value a beside the nominal value t is corrected with a sensitivity c of "
            f"{stated(choice.slope)}.",
            bool(choice.u_slope) and f"Its standard uncertainty, {stated(choice.u_slope)}, is common to all results.",
        )
        yield Paragraph("corrections", text, ("x′ = x − c (a − t)",))


def _drift(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    choice = plan.drift
    if choice.correct == "never" or (point and not point.drift):
        return
    if choice.common_u is None:
        common = f"with a correlation of {stated(choice.correlation)} between them"
    else:
        common = f"with a standard uncertainty of {stated(choice.common_u)} common to them all"
    date = format_date(choice.date) or "the mean date of those runs"
    condition = f"Where the slope b is significant (p < {stated(choice.significance)}), every"
    text = (
        f"A straight line in time is fitted to the pilot's runs by generalised least squares, {common}. "
        f"{'Whether or not the slope b is significant, every' if choice.correct == 'always' else condition} result is "
        f"corrected to {date}, t_0, and the covariances that this creates are kept."
    )
    yield Paragraph("drift", text, ("x′_i = x_i − b (t_i − t_0)",), (ELSTER,))


def _runs(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    choice = plan.runs
    if point and any(run.cycles > 1 for run in point.runs):
        yield Paragraph("runs", "The cycles of a run are averaged, and so are the uncertainties reported with them.")
    if point and not point.run_agreement:
        return
    chosen = (f"run {row.run} of {row.lab}" for row in choice.chosen if not point or row.point in ("", point.point))
    averaged = choice.combine == "mean"
    text = sentences(
        "A laboratory that measured more than once enters once in each loop, with",
        f"the mean of its m runs, taken to have a correlation r of {stated(choice.correlation)}."
        if averaged
        else f"its {choice.combine} run.",
        averaged
        and plan.drift.correct != "never"
        and "The pilot's runs keep the correlation of an applied drift line.",
        (names := listed(dict.fromkeys(chosen))) and f"The plan chooses {names} instead.",
        "Successive runs are compared by E_n as if they were independent.",
    )
    formula = "u = Σ u_k / m" if choice.correlation == 1 else "u² = [(1 − r) Σ u_k² + r (Σ u_k)²]/m²"
    yield Paragraph("runs", text, (formula,) if averaged else ())


def _interpolation(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    choice = plan.interpolation
    if not (choice.loops or choice.labs):
        return
    whose = listed([*(f"loop {loop}" for loop in choice.loops), *choice.labs])
    text = sentences(
        f"The results of {whose} are read off a straight line, fitted by ordinary least squares to one laboratory's",
        "m results on one standard. Those are taken as fully correlated, so their uncertainty u_line is read off a",
        "line too, and the residual variance s² is added.",
        "A line may be extrapolated, with a finding." if choice.extrapolate else "No line is extrapolated.",
    )
    yield Paragraph("interpolation", text, ("s² = Σ e_k²/(m − 2)", "u² = u_line² + s²"))


def _stability(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    choice = plan.stability
    if choice.source == "none" or (point and not point.stability):
        return
    origin, formulas = {
        "stated": ("is stated in the plan", ()),
        "range": ("follows from the range of the pilot's runs", ("u_stab = (x_max − x_min)/√12",)),
        "deviation": ("is the standard deviation of the pilot's runs", ()),
    }[choice.source]
    opening = f"The standard uncertainty u_stab for the stability of the travelling standard {origin}."
    if choice.enters == "diagonal":
        text = f"{opening} It is added to every result, so it also affects the reference value and χ²."
        yield Paragraph("stability", text, (*formulas, "V_{i,i} = u_i² + u_stab²"))
    else:
        text = f"{opening} It enters each degree of equivalence once, and neither the reference value nor χ²."
        yield Paragraph("stability", text, formulas)


def _correlations(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    choice = plan.correlations
    has_stated = any(not point or row.point in ("", point.point) for row in choice.stated)
    if point and not (has_stated or point.shared_sources):
        yield Paragraph("correlations", "What different laboratories reported is taken as independent.")
    if has_stated:
        yield Paragraph("correlations", "The covariances stated in the plan enter the covariance matrix V.")
    if point.shared_sources if point else choice.from_budgets:
        text = sentences(
            "Laboratories whose budgets name the same source are correlated through its signed contributions c_i and",
            f"c_j, with r = {stated(choice.source_correlation)}.",
            has_stated and "A stated covariance takes precedence.",
        )
        yield Paragraph("correlations", text, ("V_{i,j} = r c_i c_j",))


def _loops(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    choice = plan.loops
    if len({entry.loop for entry in point.entries}) < 2 if point else choice == LoopsChoice():
        return
    opening = "The standard of each loop has its own value."
    if choice.join == "separate" or (point and not point.joins):
        yield Paragraph("loops", f"{opening} The loops are evaluated apart, with no pairs between them.")
        return
    if choice.join == "laboratory":
        lab = point.joins[0].labs[0] if point else choice.lab or "the pilot"
        how = f"The loops are joined through {lab}, whose results are fully correlated, so that its own u cancels."
    else:
        how = (
            "Their differences are found by generalised least squares from the laboratories that measured in more "
            f"than one loop, with a correlation of {stated(choice.correlation)} between a laboratory's results."
        )
    where = "once into every pair" if choice.reproducibility_enters == "pairs" else "into each difference of two loops"
    text = sentences(
        opening,
        how,
        bool(choice.reproducibility)
        and f"A standard uncertainty u_rep of {stated(choice.reproducibility, point.unit if point else '')} "
        f"for reproducibility goes {where}.",
        "A result is carried from loop B to loop A by the difference δ of their standards, with its uncertainty.",
    )
    yield Paragraph("loops", text, ("x_{i,A} = x_{i,B} − δ",), (SUTTON,) if choice.join == "least-squares" else ())
