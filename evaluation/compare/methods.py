"""Evaluates the same results by every method, and by the plan's own without each laboratory in turn."""

from collections.abc import Callable, Collection, Mapping

from evaluation.compare import plans
from evaluation.compare.advice import advise
from evaluation.compare.records import FORMAT, Influence, MethodComparison, MethodOutcome, PointComparison, Verdicts
from evaluation.compare.summary import summarise
from evaluation.errors import InputError
from evaluation.estimators.base import Options, ignore_progress
from evaluation.inputs import Measurements
from evaluation.pipeline import evaluate
from evaluation.plan import CONSENSUS_METHODS, Plan
from evaluation.result import PointResult
from evaluation.spelling import did_you_mean

# Cox's procedure only chooses between two of the others.
COMPARED_METHODS = tuple(method for method in CONSENSUS_METHODS if method != "cox")
# The verdicts are shown apart, and the χ² test is the same for every method.
_NOT_OF_THE_METHOD = ("not-equivalent", "inconsistent")
_SHARE_OF_WORK_IN_METHODS = 0.7

Points = Mapping[str, PointResult]


def compare_methods(
    measurements: Measurements,
    plan: Plan,
    *,
    points: Collection[str] = (),
    progress: Callable[[float], None] | None = None,
    threads: int | None = None,
) -> MethodComparison:
    """At the named points, or at all that have results. `progress` and `threads` are as for `evaluate`."""
    report = progress or ignore_progress
    _check_names(points, measurements)

    def evaluate_each(variants: Mapping[str, Plan], start: float, share: float) -> dict[str, Points]:
        found: dict[str, Points] = {}
        for name, variant in variants.items():
            result = evaluate(
                measurements,
                variant,
                only=points,
                threads=threads,
                progress=lambda done: report(start + share * (len(found) + done) / len(variants)),
            )
            found[name] = {each.point: each for each in result.points}
        return found

    consensus = plans.own_consensus(plan)
    quick = plans.for_influence(consensus)
    with_all = evaluate_each({"all": quick}, 0, 0)["all"]
    variants = {method: plans.with_method(consensus, method) for method in COMPARED_METHODS}
    by_method = evaluate_each(variants, 0, _SHARE_OF_WORK_IN_METHODS)
    labs = dict.fromkeys(lab for point in by_method["weighted-mean"].values() for lab in _contributors(point))
    variants = {lab: plans.leaving_out(quick, lab) for lab in labs}
    without = evaluate_each(variants, _SHARE_OF_WORK_IN_METHODS, 1 - _SHARE_OF_WORK_IN_METHODS)
    compared = tuple(
        _compare_point(
            plan.at(name),
            point,
            {method: each[name] for method, each in by_method.items()},
            {lab: without[lab][name] for lab in _contributors(by_method["weighted-mean"][name])},
        )
        for name, point in with_all.items()
        if point.entries
    )
    report(1.0)
    return MethodComparison(format=FORMAT, points=compared)


def _check_names(points: Collection[str], measurements: Measurements) -> None:
    known = [point.name for point in measurements.points]
    for name in points:
        if name not in known:
            hint = did_you_mean(name, known) or f" There are: {', '.join(known)}."
            raise InputError(f"there is no point “{name}”.{hint}")


def _contributors(point: PointResult) -> list[str]:
    return [each.lab for each in point.entries if each.in_reference]


def _compare_point(plan: Plan, point: PointResult, by_method: Points, without: Points) -> PointComparison:
    used = point.reference.method if point.reference else plan.reference.method
    everywhere = set.intersection(*(set(each.findings) for each in by_method.values()))
    outcomes = tuple(
        MethodOutcome(
            method=name,
            value=each.reference.exact if each.reference else None,
            u=each.reference.u if each.reference else None,
            tau=each.reference.tau if each.reference else None,
            planned=name == used and _has_consensus(plan, point),
            doe=each.doe,
            findings=tuple(
                finding
                for finding in each.findings
                if finding not in everywhere and finding.code not in _NOT_OF_THE_METHOD
            ),
        )
        for name, each in by_method.items()
    )
    verdicts = tuple(_verdicts(entry.lab, outcomes) for entry in point.entries)
    return PointComparison(
        point=point.point,
        unit=point.unit,
        summary=summarise(outcomes, verdicts, unit=point.unit),
        methods=outcomes,
        verdicts=verdicts,
        influence_method=used,
        influence=tuple(_influence(lab, point, each) for lab, each in without.items()),
        advice=advise(by_method["weighted-mean"], rng=Options(plan=plan, point=point.point).rng()),
        relative=point.relative,
    )


def _has_consensus(plan: Plan, point: PointResult) -> bool:
    """Whether the plan itself takes its reference value from one of the methods here."""
    choice = plan.reference
    failed = point.consistency is not None and not point.consistency.passes
    withheld = failed and (choice.method, choice.on_failure) == ("weighted-mean", "none")
    return choice.method in CONSENSUS_METHODS and not (withheld or plan.link.target or plan.chain.target)


def _verdicts(lab: str, outcomes: tuple[MethodOutcome, ...]) -> Verdicts:
    by_method = {outcome.method: each.equivalent for outcome in outcomes for each in outcome.doe if each.lab == lab}
    return Verdicts(
        lab=lab,
        equivalent_by=tuple(method for method, verdict in by_method.items() if verdict),
        not_equivalent_by=tuple(method for method, verdict in by_method.items() if verdict is False),
    )


def _influence(lab: str, point: PointResult, without: PointResult) -> Influence:
    """On the reference value of the laboratory's own loop."""
    entry = next(each for each in point.entries if each.lab == lab)
    before, after = point.reference_for(entry), without.reference_for(entry)
    if before is None or after is None:
        return Influence(lab=lab, shift=None, shift_in_u=None, u=after.u if after else None)
    shift = float(after.exact - before.exact)
    return Influence(
        lab=lab,
        shift=shift,
        shift_in_u=shift / before.u if before.u else None,
        u=after.u,
        method=after.method if after.method != before.method else "",
    )
