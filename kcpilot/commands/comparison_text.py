"""A method comparison as tables for a terminal."""

from collections import defaultdict

from evaluation.compare import MethodComparison, PointComparison
from evaluation.plan import METHOD_LABELS
from evaluation.rounding import common_power, format_fixed, format_heading, format_uncertainty, format_value
from kcpilot.commands.terminal import print_table, print_text


def print_comparison(comparison: MethodComparison) -> None:
    for point in comparison.points:
        print_text(point.point)
        print_text(point.summary, indent=2)
        for part in (_methods, _remarks, _verdicts, _influence, _advice):
            part(point)
        print()
    print_text("u(y) is a standard uncertainty, and τ the scatter that the laboratories' uncertainties do not explain.")
    print_text("The plan has not been changed. To evaluate by one of these methods, name it with --method.")


def _heading(text: str) -> None:
    print()
    print_text(text, indent=2)


def _methods(point: PointComparison) -> None:
    power = common_power([each.value for each in point.methods], [each.u for each in point.methods])
    rows = [
        (
            each.method + (" (as planned)" if each.planned else ""),
            format_value(each.value, each.u, power=power),
            format_uncertainty(each.u, power=power),
            "" if each.tau is None else format_uncertainty(each.tau, power=power),
            ", ".join(each.not_equivalent),
        )
        for each in point.methods
    ]
    print()
    print_table(
        ["Method", *(format_heading(each, point.unit, power) for each in ("y", "u(y)", "τ")), "Not equivalent"], rows
    )


def _remarks(point: PointComparison) -> None:
    methods_by_message = defaultdict(list)
    for outcome in point.methods:
        for finding in outcome.findings:
            shared = finding.code == "correlations-ignored"
            methods_by_message["The correlations are ignored." if shared else finding.message].append(outcome.method)
    if methods_by_message:
        _heading("Remarks")
    for message, methods in methods_by_message.items():
        print_text(f"{', '.join(methods)}: {message}", first="- ", indent=2)


def _verdicts(point: PointComparison) -> None:
    depending = [each for each in point.verdicts if each.depends_on_method]
    if depending:
        _heading("Equivalence that depends on the method")
    for each in depending:
        if len(each.equivalent_by) < len(each.not_equivalent_by):
            verdict = f"equivalent only by {', '.join(each.equivalent_by)}"
        else:
            verdict = f"equivalent except by {', '.join(each.not_equivalent_by)}"
        print_text(f"{each.lab}: {verdict}", first="- ", indent=2)


def _influence(point: PointComparison) -> None:
    if not point.influence:
        return
    power = common_power([each.shift for each in point.influence], [each.u for each in point.influence])
    rows = [
        (
            each.lab,
            format_value(each.shift, each.u, power=power),
            format_fixed(each.shift_in_u, 2),
            format_uncertainty(each.u, power=power),
            each.method,
        )
        for each in point.influence
    ]
    shift, u = (format_heading(each, point.unit, power) for each in ("Δy", "New u(y)"))
    _heading(f"How far the reference value moves without each laboratory: {METHOD_LABELS[point.influence_method]}")
    print_table(["Left out", shift, "Δy/u(y)", u, "Method then used"], rows)


def _advice(point: PointComparison) -> None:
    _heading("Advice")
    for test in point.advice.tests:
        print_text(test.text, first="- ", indent=2)
    print_text(point.advice.text, indent=2)
