"""What a pilot should know about a reference value that is one of the results."""

from evaluation.estimators.base import Sample
from evaluation.estimators.simulation import Simulation
from evaluation.result import Finding
from evaluation.spelling import listed


def always_the_median(sample: Sample, run: Simulation) -> tuple[Finding, ...]:
    labs = tuple(lab for lab, each in zip(sample.labs, run.entries, strict=True) if not each.half_length)
    message = (
        f"The result of {listed(labs)} is itself the median in at least 95 % of the trials, "
        "so its deviation from the median has no uncertainty of its own."
    )
    return (Finding(code="always-the-median", message=message, weight="note", labs=labs),) if labs else ()
