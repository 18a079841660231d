"""The reference value and the degrees of equivalence in words, with the formulas that are really used."""

from collections.abc import Iterator

from evaluation.describe.paragraph import COX, GUM_MONTE_CARLO, Paragraph, sentences, stated
from evaluation.estimators import METHODS
from evaluation.estimators.descriptions import DESCRIPTIONS, LEAVE_ONE_OUT, Description
from evaluation.plan import METHOD_LABELS, Plan
from evaluation.result import PointResult
from evaluation.spelling import listed

_WITH_TAU = ("dersimonian-laird", "dl-bootstrap", "mandel-paule", "reml", "pmm", "bayes-gauss", "bayes-laplace")


def methods_of(plan: Plan, point: PointResult | None) -> list[str]:
    """The method that was used, or those that the plan may use."""
    choice = plan.reference
    if point:
        return [point.reference.method if point.reference else "none"]
    if plan.chain.target or plan.link.target:
        return ["chain" if plan.chain.target else "link"]
    if choice.method == "cox":
        return ["weighted-mean", "median-mc"]
    falls_back = (choice.method, choice.on_failure) == ("weighted-mean", "fall-back")
    return [choice.method, choice.fallback] if falls_back else [choice.method]


def consistency(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    choice = plan.reference
    if not (point.consistency if point else not plan.chain.target or plan.chain.own_reference):
        return
    policy = ""
    if choice.method in ("cox", "weighted-mean") and not plan.link.target:
        fallback = METHOD_LABELS["median-mc" if choice.method == "cox" else choice.fallback]
        policy = {
            "keep": "If they are not, the weighted mean is still the reference value, with a finding.",
            "none": "If they are not, there is no reference value.",
            "fall-back": f"If they are not, another method replaces the weighted mean: {fallback}.",
        }["fall-back" if choice.method == "cox" else choice.on_failure]
    text = sentences(
        "The contributing results x, with covariance matrix V, are tested against their weighted mean x_w, and are",
        f"consistent if the probability p of a larger χ² is at least {stated(choice.significance)}.",
        policy,
    )
    yield Paragraph("consistency", text, ("χ² = (x − x_w)ᵀV⁻¹(x − x_w)",), (COX,))


def reference(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    for index, method in enumerate(methods_of(plan, point)):
        if described := _method(method, plan, point):
            text = sentences(
                bool(index) and "Where the test fails:",
                described.text,
                method == "median-mc"
                and plan.reference.even_median != "mean"
                and f"The median of an even number of results is taken as the {plan.reference.even_median} middle one.",
            )
            yield Paragraph("reference", text, described.formulas, described.sources)
    if point and point.joins and methods_of(plan, point)[0] in METHODS:
        yield Paragraph("reference", "Each loop's reference value comes from all results, carried to its standard.")
    reasons = [row.reason for row in plan.reference.stated if row.value is None]
    if point:
        reasons = [each.source for each in point.references if each.u_computed is not None]
    for reason in dict.fromkeys(reasons):
        yield Paragraph("reference", f"A stated u(y) replaces the computed one ({reason.rstrip('.')}).")
    yield from _left_out(plan, point)


def _method(method: str, plan: Plan, point: PointResult | None) -> Description | None:
    choice, source = plan.reference, point.reference.source if point and point.reference else ""
    if method == "weighted-mean":
        independent = point and not point.correlations
        return Description(
            text="The reference value y is the weighted mean of the contributing results (Procedure A).",
            formulas=("y = Σ (x_i/u_i²) / Σ (1/u_i²)", "u²(y) = 1/Σ (1/u_i²)")
            if independent and not (point and point.stability and plan.stability.enters == "diagonal")
            else ("y = 1ᵀV⁻¹x / 1ᵀV⁻¹1", "u²(y) = 1/(1ᵀV⁻¹1)"),
            sources=(COX,),
        )
    if method == "mean":
        scatter = choice.mean_uncertainty == "scatter"
        origin = "their standard deviation s" if scatter else "their uncertainties"
        return Description(
            text=f"The reference value y is the arithmetic mean of the n contributing results; u(y) is from {origin}.",
            formulas=("y = Σ x_i / n", "u(y) = s/√n" if scatter else "u²(y) = 1ᵀV1/n²"),
        )
    if method == "laboratory":
        return Description(text=f"The reference value y is the result of {source or choice.lab or 'the pilot'}.")
    if method == "stated":
        why = f" ({source.rstrip('.')})" if source else ""
        return Description(text=f"The reference value y is stated in the plan{why}, and taken as independent.")
    if method == "curve":
        return _curve(plan)
    if method == "none":
        return Description(text="There is no reference value, so only pairs of results are compared.")
    return DESCRIPTIONS.get(method)


def _curve(plan: Plan) -> Description:
    choice = plan.curve
    raised = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    terms = [
        f"a_{index}" + ("" if not power else " t" if power == 1 else " t" + str(power).translate(raised))
        for index, power in enumerate(choice.powers)
    ]
    if choice.constant is not None:
        terms.insert(0, stated(choice.constant))
    text = (
        "The reference values lie on a polynomial in the nominal value t, fitted by weighted least squares to the "
        f"results of {listed(choice.labs) or 'all contributors'}. Results at different points are taken as "
        "independent, and the covariance of the curve with each result is kept."
    )
    return Description(text=text, formulas=("y(t) = " + " + ".join(terms),))


def _left_out(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    by_reason: dict[str, list[str]] = {}
    if point:
        for entry in point.entries if point.reference else ():
            if entry.reason and not entry.linked_from:
                by_reason.setdefault(entry.reason, []).append(entry.lab)
    else:
        for row in plan.reference.left_out:
            by_reason.setdefault(row.reason, []).append(f"{row.lab} at {row.point}" if row.point else row.lab)
    for reason, labs in by_reason.items():
        yield Paragraph("reference", f"Outside the reference value: {listed(labs)} ({reason.rstrip('.')}).")


def equivalence(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    methods = methods_of(plan, point)
    if methods == ["chain"]:
        return
    choice = plan.equivalence
    stability = plan.stability.source != "none" and plan.stability.enters == "equivalence"
    stability = stability and (not point or bool(point.stability))
    dark = any(_recognises_tau(plan, method) for method in methods)
    for index, method in enumerate(method for method in methods if method != "none"):
        yield _unilateral(plan, method, stability=stability, fallback=bool(index))
    if point.leave_one_out if point else choice.leave_one_out:
        own = Description(text="") if choice.exact_reference else LEAVE_ONE_OUT.get(methods[0], Description(text=""))
        text = "Each contributor is compared with the reference value, and any τ, of the others (leave one out)."
        yield Paragraph("equivalence", sentences(text, own.text), own.formulas, own.sources)
    in_pairs = plan.loops.reproducibility_enters == "pairs" and bool(plan.loops.reproducibility)
    added = " + 2τ²" * dark + " + u_stab²" * stability + " + u_rep²" * in_pairs
    text = sentences(
        "Two laboratories are compared by their difference d_{i,j}, with U = 2u.",
        bool(choice.for_information) and f"Shown for information, without pairs: {listed(choice.for_information)}.",
    )
    formulas = ("d_{i,j} = x_i − x_j", "u²(d_{i,j}) = V_{i,i} + V_{j,j} − 2V_{i,j}" + added)
    yield Paragraph("equivalence", text, formulas)
    if point.relative if point else choice.relative:
        text = "Degrees of equivalence and their uncertainties are given relative to the reference value."
        yield Paragraph("equivalence", text, ("D = d/y", "U(D) = U(d)/|y|"))
    text = "A result or a pair is equivalent where |E_n| ≤ 1."
    yield Paragraph("equivalence", text, ("E_n = d/U(d)",))


def _recognises_tau(plan: Plan, method: str) -> bool:
    dark = plan.equivalence.dark_uncertainty
    return method in _WITH_TAU and (METHODS[method].dark if dark == "usual" else dark == "recognised")


def _unilateral(plan: Plan, method: str, *, stability: bool, fallback: bool) -> Paragraph:
    dark, own = _recognises_tau(plan, method), DESCRIPTIONS.get(method)
    variance = "u²(d_i) = V_{i,i}" + " + τ²" * dark
    formulas: tuple[str, ...]
    if plan.equivalence.exact_reference:
        how = "The reference value is treated as exact, so its uncertainty is left out, and U = 2u."
        formulas = (variance + " + u_stab²" * stability,)
    elif own and own.equivalence:
        how = sentences(own.equivalence, stability and "To it, 2u_stab is added in quadrature.")
        formulas = own.equivalence_formulas
    else:
        how = "Its uncertainty allows for the covariance of the result with the reference value, and U = 2u."
        formulas = (variance + " + u²(y) − 2 cov(x_i, y)" + " + u_stab²" * stability,)
    text = sentences(
        "Where the test fails, too, the" if fallback else "The",
        "degree of equivalence of a laboratory is its deviation d_i from the reference value.",
        how,
        method in _WITH_TAU and f"The dark uncertainty τ is {'recognised' if dark else 'ignored'} in it.",
    )
    return Paragraph("equivalence", text, tuple(dict.fromkeys(("d_i = x_i − y", *formulas))))


def monte_carlo(plan: Plan, point: PointResult | None) -> Iterator[Paragraph]:
    choice, methods = plan.monte_carlo, methods_of(plan, point)
    trials = (point.reference and point.reference.trials) if point else choice.trials
    draws = any(method in DESCRIPTIONS and DESCRIPTIONS[method].equivalence for method in methods)
    if not (trials if point else draws):
        return
    adaptive = choice.adaptive and "median-mc" in methods
    text = sentences(
        f"The random draws start from the seed {choice.seed}.",
        f"They stop once {choice.digits} significant digits of u are stable."
        if adaptive
        else bool(trials) and f"There are {stated(trials or 0)} trials at a point.",
        "A verdict that lies within twice the Monte Carlo standard error is flagged.",
    )
    yield Paragraph("monte_carlo", text, (), (GUM_MONTE_CARLO,))
