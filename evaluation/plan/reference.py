"""The sections that choose the reference value and the degrees of equivalence."""

from decimal import Decimal
from typing import Annotated, Literal, get_args

from evaluation.plan.parts import (
    AnyLoop,
    AnyPoint,
    Lab,
    Part,
    RelativeUncertainty,
    Uncertainty,
    about,
    uncertainty_fault,
)

FallbackMethod = Literal[
    "median-mc",
    "mean",
    "lcs",
    "dersimonian-laird",
    "dl-bootstrap",
    "mandel-paule",
    "reml",
    "pmm",
    "weighted-median",
    "algorithm-a",
    "linear-pool",
    "bayes-gauss",
    "bayes-laplace",
]
ConsensusMethod = Literal["cox", "weighted-mean", FallbackMethod]
Method = Literal[ConsensusMethod, "laboratory", "stated", "curve", "none"]

CONSENSUS_METHODS: tuple[str, ...] = get_args(ConsensusMethod)
METHOD_LABELS = {
    "cox": "Weighted mean if consistent, else median (Cox)",
    "weighted-mean": "Weighted mean (Procedure A)",
    "median-mc": "Monte Carlo median (Procedure B)",
    "mean": "Arithmetic mean",
    "lcs": "Largest consistent subset",
    "dersimonian-laird": "DerSimonian–Laird",
    "dl-bootstrap": "DerSimonian–Laird with bootstrap",
    "mandel-paule": "Mandel–Paule",
    "reml": "Restricted maximum likelihood",
    "pmm": "Power-moderated mean",
    "weighted-median": "Weighted median",
    "algorithm-a": "Algorithm A (ISO 13528)",
    "linear-pool": "Linear pool",
    "bayes-gauss": "Hierarchical Bayes, Gaussian",
    "bayes-laplace": "Hierarchical Bayes, Laplace",
    "laboratory": "One laboratory's result",
    "stated": "Stated value",
    "curve": "Curve over the nominal value",
    "none": "No reference value",
    # A result names these two in place of the plan's method.
    "link": "Reference value of the linked comparison",
    "chain": "Chain of lines to another reference value",
}


class LeftOut(Part, frozen=True, kw_only=True):
    lab: Lab
    point: AnyPoint = ""
    reason: Annotated[str, about("Reason", "Printed in the report.")]


class StatedReference(Part, frozen=True, kw_only=True):
    point: AnyPoint = ""
    loop: AnyLoop = ""
    value: Annotated[Decimal | None, about("Value", "Empty keeps the computed value and replaces only its u.")] = None
    u: Uncertainty = None
    u_rel: RelativeUncertainty = None
    reason: Annotated[str, about("Reason", "Where the figures come from; printed in the report.")]

    def fault(self) -> str:
        return uncertainty_fault(self.u, self.u_rel)


class ReferenceChoice(Part, frozen=True):
    method: Annotated[Method, about("Method", "How the reference value is found.", labels=METHOD_LABELS)] = "cox"
    significance: Annotated[
        float, about("Level of the χ² test", "Results are consistent where p is at least this.", least=1e-6, most=0.5)
    ] = 0.05
    on_failure: Annotated[
        Literal["keep", "none", "fall-back"],
        about(
            "If the χ² test fails",
            "What becomes of a weighted mean of inconsistent results.",
            labels={"keep": "Keep it, with a finding", "none": "No reference value", "fall-back": "Use another method"},
        ),
    ] = "keep"
    fallback: Annotated[
        FallbackMethod,
        about("Method to fall back on", "Used in place of a failed weighted mean.", labels=METHOD_LABELS),
    ] = "median-mc"
    even_median: Annotated[
        Literal["mean", "upper", "lower"],
        about(
            "Median of an even number",
            "Which middle value the Monte Carlo median takes.",
            labels={"mean": "Mean of the middle two", "upper": "The upper one", "lower": "The lower one"},
        ),
    ] = "mean"
    mean_uncertainty: Annotated[
        Literal["propagated", "scatter"],
        about(
            "Uncertainty of the arithmetic mean",
            "From the laboratories' uncertainties, or from the spread of their values.",
            labels={"propagated": "Propagated", "scatter": "s/√n"},
        ),
    ] = "propagated"
    lab: Annotated[
        str, about("Reference laboratory", "For one laboratory's result; empty means the pilot.", names="lab")
    ] = ""
    left_out: Annotated[
        tuple[LeftOut, ...],
        about("Results left out", "They do not enter the reference value, and still get degrees of equivalence."),
    ] = ()
    stated: Annotated[
        tuple[StatedReference, ...],
        about(
            "Stated reference values", "A value with its uncertainty, or only an uncertainty for the computed value."
        ),
    ] = ()


class CurveChoice(Part, frozen=True):
    powers: Annotated[
        tuple[int, ...], about("Powers", "Of the nominal value: 0, 1 is a straight line.", least=-6, most=10)
    ] = (0, 1)
    constant: Annotated[
        Decimal | None, about("Fixed constant", "A constant term that is not fitted; leave 0 out of the powers.")
    ] = None
    labs: Annotated[
        tuple[str, ...], about("Laboratories fitted", "Empty means all that are not left out.", names="lab")
    ] = ()

    def fault(self) -> str:
        if not self.powers or len(set(self.powers)) < len(self.powers):
            return "give at least one power, and each only once"
        return "a fixed constant cannot go with the power 0" if self.constant is not None and 0 in self.powers else ""


class EquivalenceChoice(Part, frozen=True):
    relative: Annotated[bool, about("Relative", "Divide the degrees of equivalence by the reference value.")] = False
    exact_reference: Annotated[
        bool, about("Treat the reference value as exact", "Its uncertainty is left out of each U(d).")
    ] = False
    leave_one_out: Annotated[
        bool, about("Leave one out", "Compare each result with the reference value of the others; needs three.")
    ] = False
    dark_uncertainty: Annotated[
        Literal["usual", "recognised", "ignored"],
        about(
            "Dark uncertainty τ",
            "Whether scatter that the uncertainties do not explain widens each U(d).",
            labels={
                "usual": "As is usual for the method",
                "recognised": "Recognised",
                "ignored": "Ignored",
            },
        ),
    ] = "usual"
    for_information: Annotated[
        tuple[str, ...],
        about("Shown for information", "These results are outside the reference value and get no pairs.", names="lab"),
    ] = ()


class MonteCarloChoice(Part, frozen=True):
    trials: Annotated[
        int | None,
        about("Trials", "Empty means 10⁶ for the median and 10⁵ for the other methods.", least=100, most=100_000_000),
    ] = None
    seed: Annotated[
        int, about("Seed", "The same seed gives the same random draws.", least=0, most=2**53 - 1, per_point=False)
    ] = 1875
    adaptive: Annotated[
        bool, about("Stop when stable", "End the median's trials once its figures have settled (JCGM 101, 7.9).")
    ] = False
    digits: Annotated[
        int, about("Stable digits", "Significant digits of u that must have settled.", least=1, most=4)
    ] = 2
