"""From the working of a point to its result."""

from evaluation.result import WEIGHTS, Entry, Finding, PointResult
from evaluation.steps import equivalence
from evaluation.steps.consensus import effective_dof
from evaluation.steps.correlations import report_correlations, shared_sources
from evaluation.steps.equivalence import Found
from evaluation.steps.reference import given_reference
from evaluation.steps.runs import report_runs
from evaluation.steps.working import Working, WorkingEntry

_NOT_CHOSEN = {
    "lcs": "Outside the largest consistent subset",
    "curve": "Not among the laboratories that the curve is fitted to",
}


def by_weight(findings: list[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda finding: WEIGHTS.index(finding.weight)))


def point_result(working: Working, found: Found) -> PointResult:
    relative = equivalence.is_relative(working, found)
    doe = equivalence.unilateral(working, found, relative=relative)
    pairs = equivalence.pairwise(working, found, relative=relative)
    working.keep(equivalence.verdict_findings(doe))
    runs, run_agreement = report_runs(working)
    references = tuple(outcome.reference for _, outcome in found)
    if not working.entries:
        references = tuple(given_reference(given, loop) for loop, given in working.given.items())
        working.find("note", "no-results", "There are no results at this point yet.")
    elif len(working.entries) == 1:
        only = working.entries[0].label
        working.find(
            "note", "one-result", f"Only {only} has a result at this point, so there are no pairs.", labs=[only]
        )
    weights = {}
    if found and (first := found[0][1].weights) is not None:
        weights = dict(zip(found[0][0].sample.labs, first.tolist(), strict=True))
    inside = {each.lab: each.in_reference for each in doe}
    not_chosen = _NOT_CHOSEN.get(references[0].method, "") if references else ""
    point = working.point
    return PointResult(
        point=point.name,
        unit=point.unit,
        measurand=point.measurand,
        nominal=point.nominal,
        nominal_unit=point.nominal_unit,
        tolerance=point.tolerance,
        relative=relative,
        leave_one_out=any(outcome.leave_one_out for _, outcome in found),
        reference=references[0] if references else None,
        references=references,
        consistency=working.consistency[0] if working.consistency else None,
        other_consistency=tuple(working.consistency[1:]),
        doe=doe,
        pairs=pairs,
        findings=by_weight(working.findings),
        entries=tuple(
            _entry(each, inside.get(each.label, not each.reason), weights.get(each.label), not_chosen)
            for each in working.entries
        ),
        runs=runs,
        run_agreement=run_agreement,
        stability=tuple(working.stability),
        drift=tuple(working.drift),
        correlations=report_correlations(working.entries),
        shared_sources=shared_sources(working),
        joins=tuple(working.joins),
        links=tuple(working.links),
    )


def _entry(entry: WorkingEntry, in_reference: bool, weight: float | None, not_chosen: str) -> Entry:
    total = entry.total
    u, own = _short(total.u), _short(entry.own.u)
    return Entry(
        lab=entry.label,
        acronym=entry.lab,
        value=total.tidy(),
        u=u,
        u_reported=own if own < u else None,
        dof=effective_dof(entry),
        in_reference=in_reference,
        loop=entry.loop,
        standard=entry.standard,
        date=entry.date,
        linked_from=entry.linked_from,
        weight=weight,
        reason="" if in_reference else entry.reason or not_chosen,
        for_information=entry.for_information,
    )


def _short(u: float) -> float:
    """A reported 0.0125 must not come back from the arithmetic as 0.012499999999999999, which rounds otherwise."""
    return float(f"{u:.13g}")
