"""From what was sent to what would be submitted, for the page and the API alike. Nothing here writes."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from msgspec.structs import replace

from comparisons import current
from comparisons.access import Seat
from comparisons.actions.submissions import why_not
from comparisons.current import Counted
from comparisons.models import Laboratory
from comparisons.results.budgets import merged
from comparisons.results.papers import Details, Original
from comparisons.results.placing import Placer
from comparisons.results.slots import slot
from evaluation.errors import InputError, Problem
from evaluation.hashing import hash_json
from evaluation.inputs import BudgetLine, ReportedResult
from evaluation.readers import Choices, Question, Reading, read_budget, read_results, read_rows


@dataclass
class Intake:
    """One laboratory's results or, without a laboratory, a pilot's whole table."""

    seat: Seat
    laboratory: Laboratory | None
    results: list[ReportedResult] = field(default_factory=list)
    budgets: list[BudgetLine] = field(default_factory=list)
    replaced: list[Counted] = field(default_factory=list)
    unchanged: list[Laboratory] = field(default_factory=list)
    """Laboratories that a table only repeats. They get no new version."""
    problems: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    settings: list[Question] = field(default_factory=list)

    def __post_init__(self) -> None:
        comparison = self.seat.comparison
        self.circulation = current.circulation(comparison)
        listed = [self.laboratory] if self.laboratory else comparison.laboratories.all()
        self.laboratories = {laboratory.acronym: laboratory for laboratory in listed}
        every_point = list(self.circulation.points.values())
        self.points = self.circulation.points_of(self.laboratory.pk) if self.laboratory else every_point

    def read_file(self, file: Original, choices: Choices) -> Reading:
        return read_results(file.content, file.name, choices=choices, **self._names())

    def read_rows(self, rows: Sequence[Mapping[str, object]], budget: Sequence[Mapping[str, object]]) -> Reading:
        return read_rows(rows, budget=budget, **self._names())

    def read_budget(self, file: Original, choices: Choices, *, of: Reading | None, point: str = "") -> Reading:
        """A budget for the results in `of`, or else for those that were sent before."""
        earlier = self._earlier([] if of else list(self.laboratories.values()))
        results = of.results if of else [each.result for counted in earlier.values() for each in counted]
        lab = self.laboratory.acronym if self.laboratory else ""
        return read_budget(
            file.content, file.name, points=self.points, lab=lab, point=point, results=results, choices=choices
        )

    def take(
        self, reading: Reading | None, budget: Reading | None, *, details: Details, answers: Mapping[str, str]
    ) -> None:
        """A budget without results is for those that the laboratory sent before."""
        results = list(reading.results if reading else ())
        budgets = merged(reading.budgets if reading else (), budget.budgets if budget else ())
        named = dict.fromkeys(each.lab for each in results or budgets)
        unknown = [lab for lab in named if lab not in self.laboratories]
        self.problems += [Problem(f"“{lab}” is not a laboratory that you can report for here.") for lab in unknown]
        laboratories = [self.laboratories[lab] for lab in named if lab in self.laboratories]
        with_own = bool(results) and self.seat.laboratory in laboratories
        earlier = self._earlier(laboratories)
        for laboratory in laboratories:
            if obstacle := self._obstacle(laboratory, with_own=with_own):
                self.problems.append(Problem(obstacle))
                continue
            lines = [line for line in budgets if line.lab == laboratory.acronym]
            if reading:
                own = [each for each in results if each.lab == laboratory.acronym]
                placed = self._place(laboratory, own, earlier[laboratory.pk], details, answers)
            else:
                placed = [each.result for each in earlier[laboratory.pk]]
                lines = merged(list(current.budget_lines(earlier[laboratory.pk])), lines)
            self._add(laboratory, placed, lines, earlier[laboratory.pk])
        self._check_whole(budgets, named)

    @property
    def ready(self) -> bool:
        return bool(self.results) and not (self.problems or self.questions)

    @property
    def digest(self) -> str:
        """Of what a preview shows. Dates are left out, so that typing them on the preview asks for no second one."""
        undated = [replace(each, date="") for each in self.results]
        return hash_json([undated, self.budgets, sorted({each.submission.pk for each in self.replaced})])

    def check(self) -> None:
        if not self.ready:
            raise InputError(*(question.as_problem() for question in self.questions), *self.problems)

    def _names(self) -> dict[str, Any]:
        return {
            "points": self.points,
            "lab": self.laboratory.acronym if self.laboratory else "",
            "labs": list(self.laboratories),
            "loops": [loop for loop in self.circulation.loops if loop],
            "standards": list(self.circulation.standards),
        }

    def _earlier(self, laboratories: list[Laboratory]) -> dict[int, list[Counted]]:
        visible = [each for each in laboratories if self.seat.sees_values or self.seat.speaks_for(each)]
        earlier = defaultdict(list)
        for counted in current.results(self.seat.comparison, laboratories=visible):
            earlier[counted.submission.laboratory_id].append(counted)
        return earlier

    def _obstacle(self, laboratory: Laboratory, *, with_own: bool) -> str:
        # A preview says what it replaces, which a pilot who is still blind may not learn.
        would_show_values = not (self.seat.sees_values or self.seat.speaks_for(laboratory))
        if would_show_values and laboratory.submissions.exists():
            return f"{laboratory} has reported already. Submit your own results before you replace another's."
        return why_not(self.seat, laboratory, with_own=with_own)

    def _place(
        self,
        laboratory: Laboratory,
        results: list[ReportedResult],
        earlier: list[Counted],
        details: Details,
        answers: Mapping[str, str],
    ) -> list[ReportedResult]:
        placer = Placer(laboratory, self.circulation, earlier=earlier, measured_on=details.middle_day, answers=answers)
        placed = [placer.place(result) for result in results]
        self.questions += placer.questions.values()
        self.settings += [setting for key, setting in placer.settings.items() if key not in placer.questions]
        if not placer.questions:
            times = Counter((slot(each), each.cycle) for each in placed)
            self.problems += [
                Problem(f"{laboratory} has two results here. Tell them apart by a column “run”.", str(where))
                for (where, _), count in times.items()
                if count > 1
            ]
            self.problems += [
                Problem("This standard does not have this point, or travels in another loop.", str(where))
                for where in dict.fromkeys(where for where, _ in times)
                if not self.circulation.allows(where)
            ]
        return placed

    def _add(
        self, laboratory: Laboratory, results: list[ReportedResult], lines: list[BudgetLine], earlier: list[Counted]
    ) -> None:
        slots = {slot(each) for each in results}
        replaced = [each for each in earlier if slot(each.result) in slots]
        if not self.laboratory and not lines and _numbers(results) == _numbers([each.result for each in replaced]):
            self.unchanged.append(laboratory)
            return
        measured = {each.point for each in results}
        self.problems += [
            Problem(f"{laboratory} has a budget here, but no result to go with it.", point)
            for point in dict.fromkeys(line.point for line in lines)
            if point not in measured
        ]
        self.results += results
        self.budgets += lines
        self.replaced += replaced

    def _check_whole(self, budgets: list[BudgetLine], named: Mapping[str, None]) -> None:
        for lab in dict.fromkeys(line.lab for line in budgets if line.lab not in named):
            self.problems.append(Problem(f"The budget names {lab}, but there are no results of that laboratory."))
        if not (self.results or self.problems):
            nothing = "The table holds nothing new." if self.unchanged else "No results were found in what you sent."
            self.problems.append(Problem(nothing))


def _numbers(results: Sequence[ReportedResult]) -> set[tuple[object, ...]]:
    return {
        (slot(each), each.cycle, each.value, each.u, each.dof, each.actual, each.date, each.in_reference)
        for each in results
    }
