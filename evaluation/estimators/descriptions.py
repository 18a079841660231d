"""Each consensus method in words and formulas, for the report. Kept apart so that describing imports no method."""

from msgspec import Struct


class Description(Struct, frozen=True, kw_only=True):
    text: str
    formulas: tuple[str, ...] = ()
    equivalence: str = ""
    """How U(d_i) is found, where it does not follow from weights."""
    equivalence_formulas: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()


_KOEPKE = "A. Koepke, T. Lafarge, A. Possolo and B. Toman, Metrologia 54 (2017) S34–S62"
_DERSIMONIAN = "R. DerSimonian and N. Laird, Controlled Clinical Trials 7 (1986) 177–188"
_PAULE = "R. C. Paule and J. Mandel, Journal of Research of the National Bureau of Standards 87 (1982) 377–385"
_DECISION_TREE = "A. Possolo, A. Koepke, D. Newton and M. R. Winchester, Journal of Research of NIST 126 (2021) 126007"

_WEIGHTS = "W_i = 1/(u_i² + τ²)"
_MEAN = "y = Σ W_i x_i / Σ W_i"
_U_OF_MEAN = "u²(y) = 1/Σ W_i"
_MOMENTS = ("τ² = max(0, (χ² − n + 1)/c)", "c = Σ u_i⁻² − Σ u_i⁻⁴ / Σ u_i⁻²")
_REFITS = (
    "Each result is drawn again from a Gaussian distribution about the reference value with its own uncertainty, and "
    "the method is applied to each set of draws. U(d_i) is the 95 % quantile of the absolute difference between a "
    "laboratory's draw and the value refitted."
)


def _bayesian(distribution: str, source: str) -> Description:
    return Description(
        text=f"The reference value is the posterior mean of μ in a hierarchical model, and its uncertainty is the "
        f"posterior standard deviation. The laboratory effects λ_i have a {distribution} distribution about μ with "
        "standard deviation τ, the dark uncertainty, whose posterior median is given. The prior of μ is flat. That of "
        "τ is half-Cauchy with a median of 1.4826 times the median absolute deviation of the results, or the median "
        "of their uncertainties where that is zero. Where a laboratory gives degrees of freedom, its σ_i has a "
        "half-Cauchy prior whose median is that of the uncertainties; otherwise σ_i = u_i. The posterior is "
        "integrated numerically.",
        formulas=("x_i ~ N(λ_i, σ_i²)", "ν_i u_i²/σ_i² ~ χ²(ν_i)"),
        equivalence="U(d_i) is the 95 % quantile of the absolute difference between a posterior predictive result of "
        "the laboratory and the reference value, so it includes the uncertainty of μ.",
        sources=(source,),
    )


DESCRIPTIONS = {
    "median-mc": Description(
        text="Sets of results are drawn from the joint Gaussian distribution of the laboratories' results, and the "
        "median m_k of each set is taken. The reference value is the mean of these medians and its uncertainty is "
        "their standard deviation (Procedure B).",
        formulas=("m_k = median(x_{1,k}, …, x_{n,k})", "y = Σ m_k / M", "u²(y) = Σ (m_k − y)²/(M − 1)"),
        equivalence="U(d_i) is half the length of the shortest interval that holds 95 % of the differences between a "
        "laboratory's draw and the median of the same set.",
        equivalence_formulas=("d_i = x_i − y", "d_{i,k} = x_{i,k} − m_k"),
        sources=("M. G. Cox, Metrologia 39 (2002) 589–595", "JCGM 101:2008, Supplement 1 to the GUM"),
    ),
    "lcs": Description(
        text="The reference value is the weighted mean of the largest subset of results that passes the χ² test. "
        "Where several subsets of that size pass, the one with the least χ² is used and the others are listed.",
        formulas=("y = 1ᵀV⁻¹x / 1ᵀV⁻¹1", "u²(y) = 1/(1ᵀV⁻¹1)"),
        sources=("M. G. Cox, Metrologia 44 (2007) 187–200",),
    ),
    "dersimonian-laird": Description(
        text="The reference value is a weighted mean in which a dark uncertainty τ, scatter that the reported "
        "uncertainties do not explain, is added to each. It is found from the excess of χ² over its degrees of "
        "freedom (DerSimonian–Laird).",
        formulas=(*_MOMENTS, _WEIGHTS, _MEAN, _U_OF_MEAN),
        sources=(_DERSIMONIAN,),
    ),
    "dl-bootstrap": Description(
        text="The reference value is the DerSimonian–Laird mean, a weighted mean with a dark uncertainty τ found from "
        "the excess of χ². Its uncertainty is the standard deviation of a parametric bootstrap. Each replicate draws "
        "G from a gamma distribution with the mean and variance of χ², then new results and new uncertainties, and "
        "is fitted afresh.",
        formulas=(
            *_MOMENTS,
            _WEIGHTS,
            _MEAN,
            "τ_k² = max(0, (G_k − n + 1)/c)",
            "x_{i,k} ~ N(y, τ_k² + u_i²)",
            "u_{i,k} = u_i √(ν_i/χ²(ν_i))",
        ),
        equivalence="U(d_i) is the 95 % quantile of the absolute difference between a laboratory's result and the "
        "reference value over the replicates. Results outside the reference value get the U below.",
        equivalence_formulas=("U(d_i) = 1.96 √(u_i² + τ² + u²(y))",),
        sources=(
            _DERSIMONIAN,
            "B. J. Biggerstaff and R. L. Tweedie, Statistics in Medicine 16 (1997) 753–768",
            _KOEPKE,
        ),
    ),
    "mandel-paule": Description(
        text="The reference value is a weighted mean in which a dark uncertainty τ is added to each reported "
        "uncertainty. τ is just large enough to bring χ² down to its degrees of freedom, and zero where χ² is "
        "already below them (Mandel–Paule).",
        formulas=("Σ W_i (x_i − y)² = n − 1", _WEIGHTS, _MEAN, _U_OF_MEAN),
        sources=(_PAULE,),
    ),
    "reml": Description(
        text="The reference value is a weighted mean in which a dark uncertainty τ is added to each reported "
        "uncertainty. τ maximises the restricted likelihood: it is the lowest of all the minima of L.",
        formulas=("L = Σ [ln(u_i² + τ²) + W_i (x_i − y)²] + ln Σ W_i", _WEIGHTS, _MEAN, _U_OF_MEAN),
        sources=("W. Viechtbauer, Journal of Educational and Behavioral Statistics 30 (2005) 261–293",),
    ),
    "pmm": Description(
        text="The reference value is the power-moderated mean. It starts from the Mandel–Paule mean, with its τ and "
        "its uncertainty u_MP, and makes the weights more even, the more so the fewer results there are. Here s is "
        "the standard deviation of the results.",
        formulas=(
            "α = 2 − 3/n",
            "S² = max(s², n u_MP²)",
            "g_i = (S/√(u_i² + τ²))ᵅ / S²",
            "y = Σ g_i x_i / Σ g_i",
            "u²(y) = 1/Σ g_i",
        ),
        sources=("S. Pommé and J. Keightley, Metrologia 52 (2015) S200–S212", _PAULE),
    ),
    "weighted-median": Description(
        text="The reference value is the weighted median: with the results in order, the first at which the weights "
        "add up to half their total, or the midpoint to the next where they make exactly half. Its uncertainty is "
        "the standard deviation of the weighted medians of results drawn about it.",
        formulas=("w_i = 1/u_i²", "x_{i,k} ~ N(y, u_i²)"),
        equivalence=_REFITS,
        sources=(_DECISION_TREE,),
    ),
    "algorithm-a": Description(
        text="The reference value is the robust mean of Algorithm A, which does not use the reported uncertainties. "
        "Results further than 1.5 s from y are moved in to that distance; y is the mean of the values z_i so "
        "obtained and s is 1.134 times their standard deviation. This is repeated until nothing changes.",
        formulas=("z_i = min(max(x_i, y − 1.5 s), y + 1.5 s)", "y = Σ z_i / n", "u(y) = 1.25 s/√n"),
        equivalence=_REFITS,
        sources=("ISO 13528, Statistical methods for use in proficiency testing by interlaboratory comparison",),
    ),
    "linear-pool": Description(
        text="The laboratories' distributions are mixed in equal shares. The reference value and its uncertainty are "
        "the mean and the standard deviation of that mixture, so the uncertainty does not shrink with more results.",
        formulas=("y = Σ x_i / n", "u²(y) = Σ u_i² / n + Σ (x_i − y)² / n"),
        equivalence="U(d_i) is the 95 % quantile of the absolute difference, about its centre, between a draw from "
        "the laboratory's distribution and one from the mixture. T is Student's t scaled to unit variance.",
        equivalence_formulas=("x_{i,k} = x_i + u_i T(ν_i)",),
        sources=("M. Stone, Annals of Mathematical Statistics 32 (1961) 1339–1342", _KOEPKE),
    ),
    "bayes-gauss": _bayesian("Gaussian", _KOEPKE),
    "bayes-laplace": _bayesian("Laplace", _DECISION_TREE),
}

LEAVE_ONE_OUT = {
    "dl-bootstrap": Description(
        text="U(d_j) is the 95 % quantile of the absolute draws D_k. The weights, y and the draws of τ are those of "
        "the m other results, and T is Student's t scaled to unit variance.",
        formulas=(
            "D_k = √(τ_k² + u_j²) T(ν_j) − u(y) T(m − 1)",
            "u²(y) = max(1, q)/Σ W_i",
            "q = Σ W_i (x_i − y)²/(m − 1)",
        ),
        sources=(_KOEPKE,),
    ),
}
