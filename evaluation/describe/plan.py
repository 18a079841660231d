"""A whole plan in words."""

from collections.abc import Sequence
from typing import get_args

from msgspec.structs import replace

from evaluation.describe import reference
from evaluation.describe.changes import point_choices
from evaluation.describe.links import links
from evaluation.describe.paragraph import Paragraph, Topic
from evaluation.describe.preparation import preparation
from evaluation.plan import Plan
from evaluation.result import PointResult, Result
from evaluation.spelling import listed


def describe_plan(plan: Plan, result: Result | None = None) -> tuple[Paragraph, ...]:
    """What the plan will do; or, given its result, what it did, and at which points."""
    points = [point for point in result.points if point.entries] if result else []
    used_at: dict[Paragraph, list[str]] = {}
    for point in points:
        for paragraph in _paragraphs(plan.at(point.point), point):
            used_at.setdefault(paragraph, []).append(point.point)
    names = [point.point for point in points]
    paragraphs = [replace(each, text=each.text + _where(used, names)) for each, used in used_at.items()]
    paragraphs = paragraphs or _paragraphs(plan, None)
    for name in plan.at_point:
        if choices := point_choices(plan, name):
            paragraphs.append(Paragraph("at_point", f"At {name} the plan differs: {choices}."))
    return tuple(sorted(paragraphs, key=lambda paragraph: get_args(Topic).index(paragraph.topic)))


def describe_point(result: Result, point: PointResult | str) -> tuple[Paragraph, ...]:
    """What was done at one point."""
    point = result.point(point) if isinstance(point, str) else point
    return tuple(_paragraphs(result.plan.at(point.point), point))


def _paragraphs(plan: Plan, point: PointResult | None) -> list[Paragraph]:
    measured = not plan.chain.target or plan.chain.own_reference
    parts = [preparation, reference.consistency] if measured else []
    parts += [reference.reference, links, reference.equivalence, reference.monte_carlo]
    paragraphs = [paragraph for part in parts for paragraph in part(plan, point)]
    if point and plan.chain.own_reference:
        # The result keeps only the chain, so the evaluation that fed it is described from the plan.
        paragraphs += reference.reference(replace(plan, chain=Plan().chain), None)
    return list(dict.fromkeys(paragraphs))


def _where(used: Sequence[str], points: Sequence[str]) -> str:
    others = [point for point in points if point not in used]
    if not others:
        return ""
    return f" This holds at {listed(used)}." if len(used) <= len(others) else f" This holds except at {listed(others)}."
