"""The plan itself: one section a step, in the order in which a pilot decides them."""

from typing import Annotated, Any

import msgspec

from evaluation.plan.linking import ChainChoice, LinkChoice, LinkedChoice
from evaluation.plan.parts import Part, about
from evaluation.plan.preparation import (
    CorrectionsChoice,
    CorrelationsChoice,
    DriftChoice,
    InterpolationChoice,
    LoopsChoice,
    RunsChoice,
    StabilityChoice,
)
from evaluation.plan.reference import CurveChoice, EquivalenceChoice, MonteCarloChoice, ReferenceChoice


class Plan(Part, frozen=True):
    """Make one with `read_plan`, which checks it. `Plan()` is the default plan."""

    reference: Annotated[ReferenceChoice, about("Reference value", "What the results are compared with.")] = (
        ReferenceChoice()
    )
    equivalence: Annotated[
        EquivalenceChoice, about("Degrees of equivalence", "How deviations and their uncertainties are expressed.")
    ] = EquivalenceChoice()
    runs: Annotated[RunsChoice, about("Repeat runs", "For laboratories that measured more than once.")] = RunsChoice()
    stability: Annotated[StabilityChoice, about("Stability", "For a standard that changed at random.")] = (
        StabilityChoice()
    )
    drift: Annotated[DriftChoice, about("Drift", "For a standard that changed steadily.")] = DriftChoice()
    corrections: Annotated[
        CorrectionsChoice, about("Corrections", "For results beside the nominal value, and for a zero reading.")
    ] = CorrectionsChoice()
    correlations: Annotated[
        CorrelationsChoice, about("Shared traceability", "For laboratories whose errors are related.")
    ] = CorrelationsChoice()
    loops: Annotated[LoopsChoice, about("Loops", "For several standards that travelled apart.")] = LoopsChoice()
    interpolation: Annotated[
        InterpolationChoice, about("Other nominal values", "For results at different points.", per_point=False)
    ] = InterpolationChoice()
    curve: Annotated[
        CurveChoice, about("Reference curve", "For a reference value that is a curve.", per_point=False)
    ] = CurveChoice()
    link: Annotated[
        LinkChoice, about("Link to another comparison", "Our results are compared with its reference value.")
    ] = LinkChoice()
    linked: Annotated[
        LinkedChoice, about("Comparisons linked to this one", "Their results are compared with our reference value.")
    ] = LinkedChoice()
    chain: Annotated[
        ChainChoice, about("Chain of lines", "A link between comparisons at other nominal values.", per_point=False)
    ] = ChainChoice()
    monte_carlo: Annotated[MonteCarloChoice, about("Monte Carlo", "For methods that draw random numbers.")] = (
        MonteCarloChoice()
    )
    at_point: dict[str, dict[str, dict[str, Any]]] = {}
    """Choices that differ at a point, as plain data: point, section, key."""

    def at(self, point: str) -> "Plan":
        """The plan as it holds at one point."""
        if not self.at_point:
            return self
        sections = {}
        for name, changes in self.at_point.get(point, {}).items():
            section = getattr(self, name)
            typed = msgspec.convert(changes, type(section))
            sections[name] = msgspec.structs.replace(section, **{key: getattr(typed, key) for key in changes})
        return msgspec.structs.replace(self, at_point={}, **sections)

    def fault(self) -> str:
        if self.chain.target and self.link.target:
            return "choose either a link or a chain of lines"
        if self.stability.source == "stated" and not self.stability.stated:
            return "the stability is chosen as stated, but stability.stated has no rows"
        if self.reference.method == "stated" and not self.reference.stated:
            return "the reference value is chosen as stated, but reference.stated has no rows"
        return ""
