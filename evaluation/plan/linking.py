"""The sections that tie this comparison to others."""

from decimal import Decimal
from typing import Annotated, Literal

from evaluation.plan.parts import (
    AnyPoint,
    OnePoint,
    Part,
    RelativeUncertainty,
    Uncertainty,
    about,
    uncertainty_fault,
)

Comparison = Annotated[str, about("Comparison", "Its identifier.")]
OtherLab = Annotated[str, about("Laboratory", "Its acronym in the other comparison.")]
SameAs = Annotated[str, about("Same as", "Its acronym here, if it took part in both.", names="lab")]
Value = Annotated[Decimal, about("Value", "In the point's unit.")]
LinkKind = Annotated[
    Literal["offset", "ratio"],
    about(
        "Link by",
        "What carries a result from one comparison's standard to the other's.",
        labels={"offset": "An offset", "ratio": "A ratio"},
        per_point=False,
    ),
]
LinkCorrelation = Annotated[
    float, about("Correlation", "Between a common laboratory's results in the two comparisons.", least=-1, most=1)
]
TransferDegree = Annotated[
    int | None,
    about(
        "Degree of a transfer curve",
        "A polynomial over the nominal value; empty links each point by itself.",
        least=0,
        most=6,
        per_point=False,
    ),
]
Against = Annotated[str, about("Against", "The laboratory or reference value that it was compared with.")]


class TargetReference(Part, frozen=True, kw_only=True):
    point: OnePoint
    value: Value
    u: Uncertainty = None
    u_rel: RelativeUncertainty = None

    def fault(self) -> str:
        return uncertainty_fault(self.u, self.u_rel)


class OtherResult(Part, frozen=True, kw_only=True):
    lab: OtherLab
    same_as: SameAs = ""
    point: OnePoint
    value: Value
    u: Uncertainty = None
    u_rel: RelativeUncertainty = None

    def fault(self) -> str:
        return "its uncertainty is zero" if 0 in (self.u, self.u_rel) else uncertainty_fault(self.u, self.u_rel)


class TargetResult(OtherResult, frozen=True, kw_only=True):
    weight: Annotated[
        float, about("Weight", "Its share in the target's reference value; 0 if none or unknown.", least=-1, most=2)
    ] = 0.0


class LinkedResult(OtherResult, frozen=True, kw_only=True):
    comparison: Comparison


class StatedLink(Part, frozen=True, kw_only=True):
    point: AnyPoint = ""
    value: Annotated[Decimal, about("Offset or factor", "Added to, or multiplied into, the results being linked.")]
    u: Annotated[Decimal | None, about("u", "Its standard uncertainty.", least=0)] = None
    u_rel: RelativeUncertainty = None

    def fault(self) -> str:
        return uncertainty_fault(self.u, self.u_rel)


class StatedLinkOf(StatedLink, frozen=True, kw_only=True):
    comparison: Comparison


class LinkChoice(Part, frozen=True):
    target: Annotated[
        str, about("Target", "Identifier of the comparison whose reference value is used.", per_point=False)
    ] = ""
    kind: LinkKind = "offset"
    correlation: LinkCorrelation = 0.0
    degree: TransferDegree = None
    references: Annotated[
        tuple[TargetReference, ...], about("The target's reference values", "They never change.")
    ] = ()
    results: Annotated[
        tuple[TargetResult, ...],
        about("The target's results", "Those of common laboratories make the link; the others get pairs with ours."),
    ] = ()
    stated: Annotated[tuple[StatedLink, ...], about("Stated links", "In place of a computed offset or ratio.")] = ()

    def fault(self) -> str:
        if not self.target:
            return "name the target" if self.references or self.results or self.stated else ""
        return "" if self.references else "give the target's reference values"


class LinkedChoice(Part, frozen=True):
    kind: LinkKind = "offset"
    correlation: LinkCorrelation = 0.0
    degree: TransferDegree = None
    results: Annotated[
        tuple[LinkedResult, ...],
        about("Their results", "Those of common laboratories make the link; the others get degrees of equivalence."),
    ] = ()
    stated: Annotated[tuple[StatedLinkOf, ...], about("Stated links", "In place of a computed offset or ratio.")] = ()


class ChainLine(Part, frozen=True, kw_only=True):
    lab: OtherLab
    against: Against
    comparison: Comparison = ""
    intercept: Annotated[Decimal, about("Intercept", "The deviation at a nominal value of zero.")]
    slope: Annotated[Decimal, about("Slope", "Its change per unit of nominal value.")]
    start: Annotated[Decimal, about("From", "The lowest nominal value at which the line holds.")]
    end: Annotated[Decimal, about("To", "The highest.")]
    u_intercept: Annotated[Decimal | None, about("u of intercept", "Without it, U is not available.", least=0)] = None
    u_slope: Annotated[Decimal | None, about("u of slope", "Without it, U is not available.", least=0)] = None
    covariance: Annotated[Decimal | None, about("Covariance", "Of intercept and slope.")] = None

    def fault(self) -> str:
        if self.start > self.end:
            return "the range starts above its end"
        if self.u_intercept is None and self.u_slope is None and self.covariance is None:
            return ""
        if self.u_intercept is None or self.u_slope is None or self.covariance is None:
            return "give all of u_intercept, u_slope and covariance, or none"
        return "the covariance implies a correlation above 1" * (abs(self.covariance) > self.u_intercept * self.u_slope)


class ChainDeviation(Part, frozen=True, kw_only=True):
    lab: OtherLab
    against: Against
    comparison: Comparison = ""
    standard: Annotated[str, about("Standard", "Deviations on one standard are more closely correlated.")] = ""
    nominal: Annotated[Decimal, about("Nominal value", "In the unit of this comparison's nominal values.")]
    d: Annotated[Decimal, about("Deviation", "In the unit of this comparison's results.")]
    u: Annotated[Decimal, about("u", "Its standard uncertainty.", least=0)]

    def fault(self) -> str:
        return "" if self.u else "its uncertainty is zero"


class NotLinked(Part, frozen=True, kw_only=True):
    lab: OtherLab
    reason: Annotated[str, about("Reason", "Printed in the report.")]


class ChainChoice(Part, frozen=True):
    target: Annotated[str, about("End of the chain", "The reference value, named as in the column Against.")] = ""
    own_reference: Annotated[
        str,
        about("Our reference in the chain", "Fits our own deviations too, as against this laboratory or value."),
    ] = ""
    degree: Annotated[int, about("Degree of the fits", "1 is a straight line.", least=0, most=6)] = 1
    same_standard: Annotated[
        float, about("Correlation on one standard", "Between deviations at its points.", least=0, most=0.999999)
    ] = 0.9
    other_standard: Annotated[
        float, about("Correlation between standards", "Between deviations on two standards.", least=0, most=0.999999)
    ] = 0.3
    uncertainty: Annotated[
        Literal["propagation", "monte-carlo"],
        about(
            "Uncertainty by",
            "Both are computed; this one is given as U.",
            labels={"propagation": "Propagation", "monte-carlo": "Monte Carlo"},
        ),
    ] = "propagation"
    lines: Annotated[tuple[ChainLine, ...], about("Lines", "Already fitted, as a report prints them.")] = ()
    deviations: Annotated[tuple[ChainDeviation, ...], about("Deviations", "Sets of deviations to be fitted.")] = ()
    not_linked: Annotated[
        tuple[NotLinked, ...], about("Not linked", "Laboratories that are listed as having no line.")
    ] = ()

    def fault(self) -> str:
        if self.other_standard > self.same_standard:
            return "the correlation between standards cannot exceed that on one standard"
        if bool(self.target) != bool(self.lines or self.deviations or self.own_reference):
            return "a chain needs both its target and lines or deviations that lead to it"
        return ""
