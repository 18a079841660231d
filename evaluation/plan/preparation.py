"""The sections that turn reported results into entries."""

from decimal import Decimal
from typing import Annotated, Literal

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


class ChosenRun(Part, frozen=True, kw_only=True):
    lab: Lab
    run: Annotated[str, about("Run", "The run that counts, named as in the results.")]
    loop: AnyLoop = ""
    point: AnyPoint = ""


class RunsChoice(Part, frozen=True):
    combine: Annotated[
        Literal["mean", "first", "last"],
        about(
            "Repeat runs",
            "Each laboratory enters once a loop.",
            labels={"mean": "Their mean", "first": "The first run", "last": "The last run"},
        ),
    ] = "mean"
    correlation: Annotated[
        float,
        about("Correlation between runs", "With 1, the mean's u is the mean of the runs' u.", least=0, most=1),
    ] = 1.0
    chosen: Annotated[
        tuple[ChosenRun, ...], about("Chosen runs", "For these laboratories only the named run counts.")
    ] = ()


class StatedStability(Part, frozen=True, kw_only=True):
    point: AnyPoint = ""
    loop: AnyLoop = ""
    u: Uncertainty = None
    u_rel: RelativeUncertainty = None

    def fault(self) -> str:
        return uncertainty_fault(self.u, self.u_rel)


class StabilityChoice(Part, frozen=True):
    source: Annotated[
        Literal["none", "stated", "range", "deviation"],
        about(
            "Stability of the standard",
            "Where the uncertainty for changes of the travelling standard comes from.",
            labels={
                "none": "Not allowed for",
                "stated": "Stated",
                "range": "(max − min)/√12 of the pilot's runs",
                "deviation": "Standard deviation of the pilot's runs",
            },
        ),
    ] = "none"
    enters: Annotated[
        Literal["diagonal", "equivalence"],
        about(
            "Where it enters",
            "In each result it also changes the weights and χ².",
            labels={"diagonal": "Each result's uncertainty", "equivalence": "The degrees of equivalence only"},
        ),
    ] = "diagonal"
    stated: Annotated[
        tuple[StatedStability, ...], about("Stated stability", "Used where the stability is chosen as stated.")
    ] = ()


class DriftChoice(Part, frozen=True):
    correct: Annotated[
        Literal["never", "if-significant", "always"],
        about(
            "Correct for drift",
            "By a straight line in time through the pilot's runs.",
            labels={"never": "No", "if-significant": "If the slope is significant", "always": "Yes"},
        ),
    ] = "never"
    correlation: Annotated[
        float,
        about(
            "Correlation between the pilot's runs",
            "The share of their variance that is common to all, and so cannot tilt the line.",
            least=0,
            most=0.999999,
        ),
    ] = 0.0
    common_u: Annotated[
        Decimal | None,
        about("Common uncertainty", "In place of that correlation: the u common to all the pilot's runs.", least=0),
    ] = None
    significance: Annotated[
        float, about("Level of the slope test", "The slope is significant where p is below this.", least=1e-6, most=0.5)
    ] = 0.05
    date: Annotated[
        str, about("Common date", "Results are corrected to it; empty means the pilot's mean date.", date=True)
    ] = ""

    def fault(self) -> str:
        return "give either correlation or common_u" if self.correlation and self.common_u is not None else ""


class CorrectionsChoice(Part, frozen=True):
    slope: Annotated[
        Decimal | None,
        about("Sensitivity", "Change of the value per unit of nominal value, for results measured beside it."),
    ] = None
    u_slope: Annotated[Decimal, about("u of the sensitivity", "Common to every result that is corrected.", least=0)] = (
        Decimal(0)
    )
    zero_point: Annotated[
        str, about("Zero point", "Each run's reading at this point is subtracted from its others.", names="point")
    ] = ""
    zero_correlation: Annotated[
        float,
        about("Correlation with the zero reading", "Between a reading and the same run's zero.", least=-1, most=1),
    ] = 0.0


class InterpolationChoice(Part, frozen=True):
    loops: Annotated[
        tuple[str, ...],
        about(
            "Loops to interpolate", "Their results are read off a line through each standard's points.", names="loop"
        ),
    ] = ()
    labs: Annotated[
        tuple[str, ...], about("Laboratories to interpolate", "The same, for single laboratories.", names="lab")
    ] = ()
    points: Annotated[
        tuple[str, ...],
        about("Points to report", "Empty means all but those measured only by the interpolated.", names="point"),
    ] = ()
    extrapolate: Annotated[
        bool, about("Allow extrapolation", "Use a line beyond the points measured, with a finding.")
    ] = False


class StatedCovariance(Part, frozen=True, kw_only=True):
    point: AnyPoint = ""
    lab: Lab
    other: Annotated[str, about("Other laboratory", "Its acronym.", names="lab")]
    covariance: Annotated[Decimal | None, about("Covariance", "In the square of the point's unit.")] = None
    correlation: Annotated[float | None, about("Correlation", "In place of the covariance.", least=-1, most=1)] = None

    def fault(self) -> str:
        if self.lab == self.other:
            return "name two different laboratories"
        return (
            "give either covariance or correlation" if (self.covariance is None) == (self.correlation is None) else ""
        )


class CorrelationsChoice(Part, frozen=True):
    from_budgets: Annotated[
        bool, about("Use shared sources", "Budgets that name the same source make their results correlated.")
    ] = True
    source_correlation: Annotated[
        float,
        about("Correlation of a shared source", "r in cov = r c_i c_j; 1 for one and the same error.", least=0, most=1),
    ] = 1.0
    stated: Annotated[
        tuple[StatedCovariance, ...], about("Stated covariances", "For these pairs they replace what budgets give.")
    ] = ()


class LoopsChoice(Part, frozen=True):
    join: Annotated[
        Literal["least-squares", "laboratory", "separate"],
        about(
            "Join the loops",
            "Each loop's standard has its own value; this finds the differences between them.",
            labels={
                "least-squares": "By least squares over laboratories in several loops",
                "laboratory": "Through one linking laboratory",
                "separate": "Keep them separate",
            },
        ),
    ] = "least-squares"
    lab: Annotated[str, about("Linking laboratory", "Empty means the pilot.", names="lab")] = ""
    correlation: Annotated[
        float,
        about(
            "Correlation between loops",
            "Of one laboratory's results in two loops; a linking laboratory's is 1.",
            least=0,
            most=1,
        ),
    ] = 0.0
    reproducibility: Annotated[
        Decimal,
        about(
            "Reproducibility",
            "The u that remains when the linking laboratory's own cancels, in the unit of the results.",
            least=0,
        ),
    ] = Decimal(0)
    reproducibility_enters: Annotated[
        Literal["join", "pairs"],
        about(
            "Where it enters",
            "In the join it reaches whatever crosses from one loop to another.",
            labels={"join": "The difference between two loops", "pairs": "Every pair once, and nothing else"},
        ),
    ] = "join"
