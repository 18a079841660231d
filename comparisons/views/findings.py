"""Findings as the dashboard lists them: by weight, and each kind once however many points have it."""

from collections import defaultdict
from typing import NamedTuple

from evaluation.result import WEIGHTS, Result, Weight


class Place(NamedTuple):
    position: int
    point: str


class Remark(NamedTuple):
    message: str
    places: list[Place]
    everywhere: bool


class FindingGroup(NamedTuple):
    weight: Weight
    remarks: list[Remark]


def grouped_findings(result: Result) -> list[FindingGroup]:
    kinds: dict[tuple[Weight, str], dict[str, list[Place]]] = defaultdict(lambda: defaultdict(list))
    for finding in result.findings:
        kinds[finding.weight, finding.code].setdefault(finding.message, [])
    for position, point in enumerate(result.points, 1):
        for finding in point.findings:
            kinds[finding.weight, finding.code][finding.message].append(Place(position, point.point))
    groups = [
        FindingGroup(
            weight, [Remark(text, places, len(places) == len(result.points) > 1) for text, places in remarks.items()]
        )
        for (weight, _), remarks in kinds.items()
    ]
    return sorted(groups, key=lambda group: WEIGHTS.index(group.weight))
