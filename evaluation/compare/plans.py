"""The variations of a plan that a method comparison evaluates. Results are prepared as the plan says in all of them."""

from evaluation.plan import CONSENSUS_METHODS, Plan, plan_data, plan_with, read_plan
from evaluation.plan.reference import LeftOut

# Each run draws the same numbers, so most of the Monte Carlo error cancels in a shift: about 0.003 u is left.
INFLUENCE_TRIALS = 20_000


def own_consensus(plan: Plan) -> Plan:
    """Without what replaces a consensus or its uncertainty: stated figures, a link, a reference laboratory, a curve."""
    data = plan_data(plan)
    for sections in (data, *data.get("at_point", {}).values()):
        sections.pop("link", None)
        sections.pop("chain", None)
        reference = sections.get("reference", {})
        reference.pop("stated", None)
        if reference.get("method", "cox") not in CONSENSUS_METHODS:
            reference["method"] = "cox"
        if reference.get("on_failure") == "none":
            reference["on_failure"] = "keep"
    return read_plan(data)


def with_method(plan: Plan, method: str) -> Plan:
    return plan_with(plan, {"reference.method": method, "reference.on_failure": "keep"})


def for_influence(plan: Plan) -> Plan:
    changes = {"equivalence.leave_one_out": False, "monte_carlo.adaptive": False}
    return plan_with(plan, changes | {"monte_carlo.trials": INFLUENCE_TRIALS})


def leaving_out(plan: Plan, lab: str) -> Plan:
    left_out = (*plan.reference.left_out, LeftOut(lab=lab, reason="To show its influence"))
    return plan_with(plan, {"reference.left_out": left_out})
