"""A result in one sentence."""

from collections.abc import Iterable

from msgspec import Struct

from evaluation.result import PointResult, Result


class Tally(Struct, frozen=True, kw_only=True):
    """Results and pairs count only if they have a verdict; `tested` and `failed` count points."""

    results: int
    equivalent: int
    pairs: int
    equivalent_pairs: int
    tested: int
    failed: int


def tally(points: Iterable[PointResult]) -> Tally:
    points = list(points)
    verdicts = [each.equivalent for point in points for each in point.doe if each.En is not None]
    pairs = [each.equivalent for point in points for each in point.pairs if each.En is not None]
    passes = [
        all(test.passes for test in (point.consistency, *point.other_consistency))
        for point in points
        if point.consistency
    ]
    return Tally(
        results=len(verdicts),
        equivalent=verdicts.count(True),
        pairs=len(pairs),
        equivalent_pairs=pairs.count(True),
        tested=len(passes),
        failed=passes.count(False),
    )


def summarise(result: Result | Iterable[PointResult]) -> str:
    """Such as "57 of 60 results equivalent; χ² fails at 1 of 6 points", without a full stop."""
    points = list(result.points if isinstance(result, Result) else result)
    counts = tally(points)
    deviations = sum(each.U is None for point in points for each in point.doe)
    if counts.results:
        parts = [f"{counts.equivalent} of {_counted(counts.results, 'result')} equivalent"]
    elif counts.pairs:
        parts = [f"{counts.equivalent_pairs} of {_counted(counts.pairs, 'pair')} equivalent"]
    elif deviations:
        parts = [f"{_counted(deviations, 'deviation')} from the reference value; U is not available"]
    else:
        return "Too few results to compare"
    if len(points) == 1 and counts.tested:
        parts.append("χ² fails" if counts.failed else "χ² passes")
    elif counts.failed:
        parts.append(f"χ² fails at {counts.failed} of {_counted(counts.tested, 'point')}")
    elif counts.tested:
        parts.append("χ² passes at every point" + " tested" * (counts.tested < len(points)))
    if without := sum(1 for point in points if point.entries and not point.reference):
        parts.append("no reference value" + f" at {_counted(without, 'point')}" * (without < len(points)))
    return "; ".join(parts)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
