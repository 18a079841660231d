"""Links by an offset, a ratio or a transfer curve: of our results to a target, and of others' results to ours."""

import math
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from evaluation.errors import InputError, Problem
from evaluation.least_squares import chi2_test
from evaluation.plan import Plan
from evaluation.plan.linking import LinkChoice, LinkedChoice, OtherResult, StatedLink
from evaluation.plan.parts import absolute_u
from evaluation.polynomial import coefficient_fields, fit_through_points
from evaluation.quantity import ZERO, Quantity, combine, common_value
from evaluation.result import Consistency, Fit, Link, LinkTerm
from evaluation.spelling import listed, natural_order
from evaluation.steps.working import Given, Group, Working, WorkingEntry, row_for


class _Meeting(Struct, kw_only=True):
    """Another comparison's results at one point, beside those of one group of our loops."""

    working: Working
    group: Group
    comparison: str
    direction: Literal["to", "from"]
    choice: LinkChoice | LinkedChoice
    rows: Sequence[OtherResult]
    stated: Sequence[StatedLink]
    theirs: dict[str, Quantity]
    terms: dict[str, Quantity] = {}
    link: Quantity | None = None

    def apply(self, link: Quantity, result: Quantity) -> Quantity:
        return result + link if self.choice.kind == "offset" else result * link

    def settle(
        self, link: Quantity, source: Literal["stated", "computed", "curve"], consistency: Consistency | None = None
    ) -> None:
        self.link = link
        self.working.links.append(
            Link(
                comparison=self.comparison,
                direction=self.direction,
                kind=self.choice.kind,
                source=source,
                value=link.tidy(),
                u=link.u,
                terms=tuple(LinkTerm(lab=lab, value=term.tidy(), u=term.u) for lab, term in self.terms.items()),
                consistency=consistency,
            )
        )
        if consistency and not consistency.passes:
            message = f"The link with {self.comparison} fails the χ² test: the common laboratories disagree on it."
            self.working.find("warning", "link-inconsistent", message, labs=self.terms)

    def give_up(self, why: str) -> None:
        labs = [row.lab for row in self.rows if not row.same_as] if self.direction == "from" else []
        lost = f" So there is no degree of equivalence for {listed(labs)}." if labs else ""
        self.working.find("serious", "not-linked", f"There is no link with {self.comparison}: {why}.{lost}", labs=labs)


def link_others(points: Sequence[Working], plan: Plan) -> list[Fit]:
    """Adds the results of linked comparisons as entries of the first loop."""
    fits = []
    for comparison in sorted({row.comparison for row in plan.linked.results}):
        rows = [row for row in plan.linked.results if row.comparison == comparison]
        stated = [row for row in plan.linked.stated if row.comparison == comparison]
        _need_common_laboratory(comparison, rows, stated, place="linked.results")
        meetings = [
            meeting
            for working in points
            for meeting in _meet(working, working.groups[:1], comparison, "from", rows, stated)
        ]
        fits += _find_links(meetings)
        for meeting in meetings:
            if meeting.link is not None:
                _add_entries(meeting, meeting.group.base, link=meeting.link)
    return fits


def link_to_target(points: Sequence[Working], plan: Plan) -> list[Fit]:
    """Carries our entries to the target's standard, and gives them its reference value."""
    choice = plan.link
    _need_common_laboratory(choice.target, choice.results, choice.stated, place="link.results")
    by_point = [_meet(each, each.groups, choice.target, "to", choice.results, choice.stated) for each in points]
    by_loop = defaultdict(list)
    for meetings in by_point:
        for meeting in meetings:
            by_loop[meeting.group.base].append(meeting)
    fits = [fit for meetings in by_loop.values() for fit in _find_links(meetings)]
    for working, meetings in zip(points, by_point, strict=True):
        _adopt_reference(working, [meeting for meeting in meetings if meeting.link is not None])
    return fits


def _need_common_laboratory(
    comparison: str, rows: Sequence[OtherResult], stated: Sequence[StatedLink], *, place: str
) -> None:
    if not stated and not any(row.same_as for row in rows):
        points = listed(dict.fromkeys(row.point for row in rows)) or "any point"
        labs = listed(dict.fromkeys(row.lab for row in rows)) or "its laboratories"
        message = (
            f"the link with {comparison} has no common laboratory at {points}: "
            f"say which of {labs} took part here too (same_as), or state the offset or factor"
        )
        raise InputError(Problem(message, place))


def _meet(
    working: Working,
    groups: Sequence[Group],
    comparison: str,
    direction: Literal["to", "from"],
    all_rows: Sequence[OtherResult],
    stated: Sequence[StatedLink],
) -> list[_Meeting]:
    choice = working.plan.link if direction == "to" else working.plan.linked
    rows = sorted((row for row in all_rows if row.point == working.point.name), key=lambda row: natural_order(row.lab))
    theirs: dict[str, Quantity] = {}
    ours: dict[str, list[WorkingEntry]] = {}
    for row in rows:
        if row.lab in theirs or row.same_as in ours:
            raise working.refusal(f"{row.same_as or row.lab} is listed twice among the results of {comparison}")
        same = [each for each in working.entries if not each.linked_from and row.same_as in (each.lab, each.label)]
        if row.same_as:
            ours[row.same_as] = same
        theirs[row.lab] = _their_result(working, row, same[0] if same else None, choice.correlation)
    meetings = []
    for group in groups if rows or direction == "to" else ():
        meeting = _Meeting(
            working=working,
            group=group,
            comparison=comparison,
            direction=direction,
            choice=choice,
            rows=rows,
            stated=stated,
            theirs=theirs,
        )
        for row in rows:
            for entry in group.members(ours.get(row.same_as, []))[:1]:
                meeting.terms[entry.label] = _term(meeting, entry, theirs[row.lab])
        meetings.append(meeting)
    return meetings


def _their_result(working: Working, row: OtherResult, ours: WorkingEntry | None, correlation: float) -> Quantity:
    u = absolute_u(row.u, row.u_rel, row.value)
    if not u:
        raise working.refusal(f"the linked result of {row.lab} is zero, so a relative uncertainty leaves it none")
    if ours is None:
        return Quantity.independent(row.value, u)
    return Quantity.independent(row.value, u * math.sqrt(1 - correlation**2)) + ours.own.error(u * correlation)


def _term(meeting: _Meeting, entry: WorkingEntry, theirs: Quantity) -> Quantity:
    ours = meeting.group.carry(entry, meeting.group.base)
    host, guest = (theirs, ours) if meeting.direction == "to" else (ours, theirs)
    if meeting.choice.kind == "offset":
        return host - guest
    if not (guest.value and host.value):
        raise meeting.working.refusal(f"a result of {entry.label} is zero, so it cannot link by a ratio")
    return host / guest


def _find_links(meetings: Sequence[_Meeting]) -> list[Fit]:
    on_curves = defaultdict(list)
    for meeting in meetings:
        working, point = meeting.working, meeting.working.point
        if row := row_for(meeting.stated, working, table="the table of stated links"):
            if meeting.choice.kind == "ratio" and not row.value:
                raise working.refusal(f"the factor stated for {meeting.comparison} is zero")
            meeting.terms = {}
            meeting.settle(Quantity.independent(row.value, absolute_u(row.u, row.u_rel, row.value)), "stated")
        elif meeting.choice.degree is not None:
            if point.nominal is None:
                raise working.refusal("a transfer curve needs a nominal value")
            on_curves[point.measurand, point.unit, point.nominal_unit].append(meeting)
        elif meeting.terms:
            mean = common_value(list(meeting.terms.values()))
            consistency = chi2_test(mean.chi2, mean.dof, significance=working.plan.reference.significance)
            meeting.settle(mean.coefficients[0], "computed", consistency)
        else:
            meeting.give_up("no common laboratory has a result in both at this point")
    return [fit for family in on_curves.values() if (fit := _transfer_curve(family))]


def _transfer_curve(meetings: Sequence[_Meeting]) -> Fit | None:
    first = meetings[0]
    powers = range((first.choice.degree or 0) + 1)
    nominals = [meeting.working.point.nominal or ZERO for meeting in meetings]
    observed = [(x, meeting.terms) for x, meeting in zip(nominals, meetings, strict=True) if meeting.terms]
    if len({x for x, _ in observed}) < len(powers):
        for meeting in meetings:
            meeting.give_up("the transfer curve needs common laboratories at more nominal values")
        return None
    curve, chi2, dof = fit_through_points([(x, list(terms.values())) for x, terms in observed], powers)
    consistency = chi2_test(chi2, dof, significance=first.working.plan.reference.significance)
    for x, meeting in zip(nominals, meetings, strict=True):
        if curve.covers(x):
            meeting.settle(curve.at(x), "curve", consistency)
        else:
            meeting.give_up("the point is outside the range of the transfer curve, which is not extrapolated")
    return Fit(
        kind="transfer",
        title=f"Transfer curve {first.direction} {first.comparison}",
        comparison=first.comparison,
        unit=first.working.point.unit if first.choice.kind == "offset" else "1",
        nominal_unit=first.working.point.nominal_unit,
        **coefficient_fields(curve.about_zero()),
        band=curve.band(),
        observations=tuple(curve.observation(lab, x, term) for x, terms in observed for lab, term in terms.items()),
        consistency=consistency,
        points=tuple(meeting.working.point.name for meeting in meetings if meeting.link is not None),
    )


def _add_entries(meeting: _Meeting, loop: str, *, link: Quantity | None) -> None:
    """A common laboratory is not listed a second time."""
    entries = meeting.working.entries
    for row in meeting.rows:
        if row.same_as:
            continue
        result = meeting.theirs[row.lab]
        taken = any(row.lab in (entry.lab, entry.label) for entry in entries)
        scaled = result if link is None else meeting.apply(Quantity(link.value), result)
        entries.append(
            WorkingEntry(
                lab=row.lab,
                label=f"{row.lab} ({meeting.comparison})" if taken else row.lab,
                loop=loop,
                own=scaled,
                added=Quantity() if link is None else meeting.apply(link, result) - scaled,
                reason=f"Measured in {meeting.comparison}",
                linked_from=meeting.comparison,
                for_information=row.lab in meeting.working.plan.equivalence.for_information,
            )
        )


def _adopt_reference(working: Working, linked: Sequence[_Meeting]) -> None:
    target = working.plan.link.target
    row = row_for(working.plan.link.references, working, table="link.references")
    if row is None:
        working.find("serious", "no-target-reference", f"The plan gives no reference value of {target} here.")
    if not linked:
        return
    levels: dict[str, Quantity] = {}
    for meeting in linked:
        link = meeting.link or Quantity()
        for entry in meeting.group.members(working.entries):
            total = meeting.apply(link, meeting.group.carry(entry, meeting.group.base))
            entry.own = meeting.apply(Quantity(link.value), entry.own)
            entry.added = total - entry.own
        levels |= dict.fromkeys(meeting.group.levels, Quantity())
    working.groups = [Group(levels), *(group for group in working.groups if group.base not in levels)]
    _add_entries(linked[0], linked[0].group.base, link=None)
    if row is not None:
        reference = _target_reference(linked[0], row.value, absolute_u(row.u, row.u_rel, row.value))
        working.given = dict.fromkeys(levels, Given(quantity=reference, method="link", source=target))


def _target_reference(meeting: _Meeting, value: Decimal, u: float) -> Quantity:
    """Correlated with the target's results through their weights."""
    weighted = [row for row in meeting.working.plan.link.results if row.point == meeting.working.point.name]
    explained = combine((Decimal(row.weight), meeting.theirs[row.lab]) for row in weighted if row.weight)
    # Printed weights and uncertainties are rounded, so they may overshoot a little.
    if explained.u > 1.1 * u:
        labs = listed(row.lab for row in weighted if row.weight)
        raise meeting.working.refusal(f"the weights of {labs} give the target's reference value more than its stated u")
    if explained.u > u:
        return Quantity(value) + explained.error(u)
    return Quantity.independent(value, math.sqrt(u**2 - explained.u**2)) + Quantity(ZERO, explained.parts)
