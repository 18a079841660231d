"""Results and plans refer to laboratories, loops, standards and points by name, so a name in use must stay."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal

from comparisons import access, current
from comparisons.access import Seat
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


def planned(seat: Seat, kind: Named) -> set[str]:
    """The names in the present plan. A pilot who is still blind must not learn from a refusal whom it leaves out."""
    version = current.plan_version(seat.comparison)
    if not access.plans(seat).filter(pk=version.pk).exists():
        raise Refused("The evaluation plan may name this, so you can rename or remove it once your own results are in.")
    return in_plan(version.plan, kind)


def is_general(plan: Plan) -> bool:
    """Whether the plan only chooses methods: it holds no figure and singles out no laboratory or point."""
    kinds = {field.kind for field, _ in _choices(plan_fields(), plan_data(plan))}
    return not plan.at_point and kinds <= {"choice", "flag", "integer"}


def refuse_renaming(seat: Seat, kind: Named, name: str, *, label: str) -> None:
    """A result that was stored without the name follows the new one."""
    submissions = seat.comparison.submissions.defer("budgets_json")
    if name and any(getattr(result, kind) == name for each in submissions for result in each.results):
        raise Refused(f"Results have been reported for {label}, so its name must stay.")
    refuse_if_planned(seat, kind, name, label=label)


def refuse_removing(seat: Seat, kind: Named, name: str, *, label: str) -> None:
    if any(getattr(result, kind) == name for result in reported(seat.comparison)):
        raise Refused(f"Results have been reported for {label}, so it stays on record.")
    refuse_if_planned(seat, kind, name, label=label)


def refuse_if_planned(seat: Seat, kind: Named, name: str, *, label: str) -> None:
    # A laboratory that measured in two loops is named with the loop, as in "INM A".
    labels = {f"{name} {loop}" for loop in seat.comparison.loops.all()} if kind == "lab" else set()
    if planned(seat, kind) & {name, *labels}:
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
