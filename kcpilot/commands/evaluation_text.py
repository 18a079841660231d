"""A result as tables for a terminal."""

from collections.abc import Sequence

from evaluation.describe import summarise
from evaluation.plan import METHOD_LABELS
from evaluation.result import Consistency, Finding, PointResult, Reference, Result
from evaluation.rounding import (
    common_power,
    format_en,
    format_fixed,
    format_heading,
    format_measured,
    format_p,
    format_significant,
    format_uncertainty,
    format_value,
)
from evaluation.setting import Setting
from kcpilot.commands.terminal import print_table, print_text


def print_result(result: Result, setting: Setting, *, pairs: bool) -> None:
    print_text(f"{setting.identifier}: {setting.title}" if setting.title else setting.identifier)
    print_text(f"{summarise(result)}.")
    _print_findings(result.findings, indent=0)
    for point in result.points:
        print()
        print_text(point.point)
        for line in _key_figures(point):
            print_text(line, indent=2)
        if point.entries:
            print()
            _print_entries(point)
        if point.pairs and (pairs or not point.doe):
            print()
            _print_pairs(point)
        if point.findings:
            print()
            _print_findings(point.findings, indent=2)
    print()
    print_text(
        "u is a standard uncertainty. U and ± are expanded: k = 2, or half a 95 % interval from Monte Carlo draws. "
        "En = D/U, and a result is equivalent where |En| ≤ 1."
    )


def _print_findings(findings: Sequence[Finding], *, indent: int) -> None:
    for finding in findings:
        print_text(finding.message.replace("E_n", "En"), first=f"{finding.weight.capitalize()}: ", indent=indent)


def _key_figures(point: PointResult) -> list[str]:
    several = len({entry.loop for entry in point.entries}) > 1
    lines = [line for each in point.references for line in _reference(each, point.unit, several=several)]
    if point.entries and not lines:
        lines = ["No reference value"]
    lines += [_consistency(test) for test in (point.consistency, *point.other_consistency) if test]
    for each in point.stability:
        loop = f" in loop {each.loop}" if several else ""
        lines.append(f"Stability{loop}: u = {format_significant(each.u, unit=point.unit)}")
    for join in point.joins:
        lines.append(f"Loop {join.loop} − loop {join.base}: {format_measured(join.difference, 2 * join.u, point.unit)}")
    for link in point.links:
        name, unit = ("Offset", point.unit) if link.kind == "offset" else ("Factor", "")
        lines.append(f"{name} {link.direction} {link.comparison}: {format_measured(link.value, 2 * link.u, unit)}")
    if point.leave_one_out:
        lines.append("Each contributor is compared with the reference value of the others")
    return lines


def _reference(reference: Reference, unit: str, *, several: bool) -> list[str]:
    if reference.method == "chain":
        return [f"Deviations from {reference.source}, along a chain of lines"]
    value = format_measured(reference.exact, reference.u and 2 * reference.u, unit)
    parts = [METHOD_LABELS[reference.method]]
    if reference.method in ("laboratory", "link"):
        parts[-1] += f" ({reference.source})"
    if reference.u_computed is not None:
        parts.append("u as stated")
    if reference.tau is not None:
        parts.append(f"τ = {format_significant(reference.tau, unit=unit)}")
    if reference.monte_carlo_error:
        parts.append(f"Monte Carlo error {format_significant(reference.monte_carlo_error, 1, unit=unit)}")
    return [f"Reference value{f' in loop {reference.loop}' * several}: {value}", "  " + "; ".join(parts)]


def _consistency(test: Consistency) -> str:
    p = format_p(test.p)
    return (
        f"χ²{f' in loop {test.loop}' * bool(test.loop)} = {format_fixed(test.chi2, 2)}, ν = {test.dof}, "
        f"p {p if p.startswith('<') else '= ' + p}: {'consistent' if test.passes else 'not consistent'}"
    )


def _print_entries(point: PointResult) -> None:
    doe = {each.lab: each for each in point.doe}
    unit = "" if point.relative else point.unit
    x_power = common_power([each.value for each in point.entries], [each.u for each in point.entries])
    d_power = common_power([each.d for each in point.doe], [each.U for each in point.doe])
    measured = not (point.reference and point.reference.method == "chain")
    weighted = sum(bool(entry.weight) for entry in point.entries) > 1
    rows = []
    for entry in point.entries:
        each = doe.get(entry.lab)
        notes = (
            each and each.equivalent is False and "not equivalent",
            each and each.borderline and "within Monte Carlo error",
            entry.linked_from or (entry.reason and "left out"),
        )
        rows.append(
            [
                entry.lab,
                format_value(entry.value, entry.u, power=x_power) if measured else "",
                format_uncertainty(entry.u, power=x_power) if measured else "",
                format_fixed(100 * entry.weight, 1) if weighted and entry.weight else "",
                format_value(each.d, each.U, power=d_power) if each else "",
                format_uncertainty(each.U, power=d_power) if each else "",
                format_en(each.En) if each else "",
                ", ".join(note for note in notes if isinstance(note, str) and note),
            ]
        )
    headings = [
        "Laboratory",
        format_heading("x", point.unit, x_power),
        format_heading("u", point.unit, x_power),
        "Weight / %",
        format_heading("D", unit, d_power),
        format_heading("U", unit, d_power),
        "En",
        "Note",
    ]
    print_table(headings, rows)


def _print_pairs(point: PointResult) -> None:
    unit = "" if point.relative else point.unit
    power = common_power([each.d for each in point.pairs], [each.U for each in point.pairs])
    rows = [
        [
            f"{pair.lab} − {pair.other}",
            format_value(pair.d, pair.U, power=power),
            format_uncertainty(pair.U, power=power),
            format_en(pair.En),
            "not equivalent" if pair.equivalent is False else "",
        ]
        for pair in point.pairs
    ]
    print_table(["Pair", format_heading("D", unit, power), format_heading("U", unit, power), "En", "Note"], rows)
