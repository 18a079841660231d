"""The weighted mean of the largest subset that passes the χ² test (Cox 2007)."""

from collections.abc import Iterator

import numpy as np

from evaluation.estimators.base import Consensus, NoConsensus, Options, Sample
from evaluation.estimators.subsets import Search, Subset, largest_consistent
from evaluation.least_squares import weighted_mean
from evaluation.result import Finding
from evaluation.rounding import format_fixed
from evaluation.spelling import listed

MOST_TIES_LISTED = 20


def estimate(sample: Sample, options: Options) -> Consensus | NoConsensus:
    used = sample.contributors()
    search = largest_consistent(used, significance=options.plan.reference.significance, progress=options.progress)
    if not search.subsets:
        message = "No two results were found to pass the χ² test together, so there is no consistent subset."
        return NoConsensus((Finding(code="no-consistent-subset", message=message, weight="serious"),))
    members = list(search.subsets[0].members)
    mean = weighted_mean(used.x[members], used.covariance[np.ix_(members, members)])
    rows = np.flatnonzero(sample.contributes)[members]
    weights = np.zeros(len(sample.x))
    weights[rows] = mean.weights
    return Consensus(
        value=mean.value,
        u=mean.u,
        weights=weights,
        contributes=np.isin(np.arange(len(sample.x)), rows),
        findings=tuple(_findings(used, search)),
    )


def _findings(used: Sample, search: Search) -> Iterator[Finding]:
    def outside(subset: Subset) -> tuple[str, ...]:
        return tuple(lab for index, lab in enumerate(used.labs) if index not in subset.members)

    best, *ties = search.subsets
    if outside(best):
        yield Finding(
            code="subset-leaves-out",
            message=f"The largest consistent subset has {len(best.members)} of the {len(used.labs)} results, with "
            f"χ² = {format_fixed(best.chi2, 2)}. It leaves out {listed(outside(best))}.",
            weight="warning",
            labs=outside(best),
        )
    if ties:
        shown = [
            f"without {listed(outside(tie))} (χ² = {format_fixed(tie.chi2, 2)})" for tie in ties[:MOST_TIES_LISTED]
        ]
        if len(ties) > len(shown):
            shown.append(f"and {len(ties) - len(shown)} more")
        yield Finding(
            code="subset-ties",
            message=f"{'' if search.complete else 'At least '}{len(search.subsets)} subsets of that size pass the "
            f"test, and the one with the least χ² is used. The rest: {'; '.join(shown)}.",
            weight="warning",
        )
    if not search.exact:
        yield Finding(
            code="subset-not-exact",
            message="There are too many correlated results to try every subset. This one was found by leaving out "
            "one result at a time, so a larger or a better one may exist.",
            weight="warning",
        )
