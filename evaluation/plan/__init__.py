"""The plan: every choice that decides an evaluation, as one validated value."""

from evaluation.plan.fields import Field, plan_fields
from evaluation.plan.model import Plan
from evaluation.plan.reading import plan_data, plan_with, plan_with_point, read_plan
from evaluation.plan.reference import CONSENSUS_METHODS, METHOD_LABELS

__all__ = [
    "CONSENSUS_METHODS",
    "METHOD_LABELS",
    "Field",
    "Plan",
    "plan_data",
    "plan_fields",
    "plan_with",
    "plan_with_point",
    "read_plan",
]
