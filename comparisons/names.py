"""Results and plans refer to laboratories, loops, standards and points by name, so a name in use must stay."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal

from comparisons import current
from comparisons.errors import Refused
from comparisons.models import Comparison
from evaluation.inputs import ReportedResult
from evaluation.plan import Field, Plan, plan_data, plan_fields

Named = Literal["lab", "loop", "standard", "point"]


def reported(comparison: Comparison) -> list[ReportedResult]:
    """Every result ever submitted, in the loop and on the standard that it is taken to be of."""
    places = current.circulation(comparison)
    submissions = comparison.submissions.defer("budgets_json")
    return [places.named(each.laboratory_id, result) for each in submissions for result in each.results]


def in_plan(plan: Plan, kind: Named) -> set[str]:
    names: dict[str, set[str]] = defaultdict(set, point=set(plan.at_point))
    for data in (plan_data(plan), *plan.at_point.values()):
        for field, value in _choices(plan_fields(), data):
            if field.names:
                names[field.names].update(value if field.many else [value])
    return names[kind] - {""}


def is_general(plan: Plan) -> bool:
    """Whether the plan only chooses methods: it holds no figure and singles out no laboratory or point."""
    kinds = {field.kind for field, _ in _choices(plan_fields(), plan_data(plan))}
    return not plan.at_point and kinds <= {"choice", "flag", "integer"}


def refuse_renaming(comparison: Comparison, kind: Named, name: str, *, label: str) -> None:
    """A result that was stored without the name follows the new one."""
    submissions = comparison.submissions.defer("budgets_json")
    if name and any(getattr(result, kind) == name for each in submissions for result in each.results):
        raise Refused(f"Results have been reported for {label}, so its name must stay.")
    refuse_if_planned(comparison, kind, name, label=label)


def refuse_removing(comparison: Comparison, kind: Named, name: str, *, label: str) -> None:
    if any(getattr(result, kind) == name for result in reported(comparison)):
        raise Refused(f"Results have been reported for {label}, so it stays on record.")
    refuse_if_planned(comparison, kind, name, label=label)


def refuse_if_planned(comparison: Comparison, kind: Named, name: str, *, label: str) -> None:
    planned = in_plan(current.plan_version(comparison).plan, kind)
    # A laboratory that measured in two loops is named with the loop, as in "INM A".
    labels = {f"{name} {loop}" for loop in comparison.loops.all()} if kind == "lab" else set()
    if planned & {name, *labels}:
        raise Refused(f"The evaluation plan names {label}. Take it out of the plan first.")


def _choices(fields: Sequence[Field], data: Mapping[str, Any]) -> Iterator[tuple[Field, Any]]:
    for field in fields:
        value = data.get(field.name)
        if value is None:
            continue
        if field.kind in ("section", "table"):
            for row in value if field.kind == "table" else [value]:
                yield from _choices(field.fields, row)
        else:
            yield field, value
