"""Plans and results in words, for the dashboard, the report and the KCDB statements."""

from evaluation.describe.changes import Change, PlanChange, ResultChanges, plan_changes, result_changes
from evaluation.describe.paragraph import Paragraph
from evaluation.describe.plan import describe_plan, describe_point
from evaluation.describe.summary import Tally, summarise, tally

__all__ = [
    "Change",
    "Paragraph",
    "PlanChange",
    "ResultChanges",
    "Tally",
    "describe_plan",
    "describe_point",
    "plan_changes",
    "result_changes",
    "summarise",
    "tally",
]
