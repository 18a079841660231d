"""Where a result belongs. A laboratory's later result replaces its earlier one in the same slot, and no other."""

from collections import defaultdict
from typing import NamedTuple

from msgspec.structs import replace

from comparisons.models import Comparison, Protocol, Standard, Visit
from evaluation.inputs import Point, ReportedResult
from evaluation.readers.form import Series

FIRST_RUN = "1"


class Slot(NamedTuple):
    loop: str
    run: str
    standard: str
    point: str

    def __str__(self) -> str:
        parts = (
            self.loop and f"loop {self.loop}",
            self.standard and f"standard {self.standard}",
            f"run {self.run}" if self.run != FIRST_RUN else "",
        )
        where = ", ".join(filter(None, parts))
        return f"{self.point} ({where})" if where else self.point


def slot(result: ReportedResult) -> Slot:
    return Slot(result.loop, result.run or FIRST_RUN, result.standard, result.point)


class Circulation:
    """The loops, standards and visits of a comparison, as far as they tell where a result belongs."""

    def __init__(self, comparison: Comparison, protocol: Protocol) -> None:
        self.points = {point.name: point for point in protocol.points}
        self._runs_a_visit = protocol.runs
        self.loops = list(comparison.loops.values_list("name", flat=True))
        self.standards = {standard.name: standard for standard in comparison.standards.select_related("loop")}
        self._visits: dict[tuple[int, str], list[Visit]] = defaultdict(list)
        for visit in Visit.objects.filter(loop__comparison=comparison).select_related("loop"):
            self._visits[visit.laboratory_id, visit.loop.name].append(visit)

    def visits(self, laboratory_id: int, loop: str) -> list[Visit]:
        return self._visits.get((laboratory_id, loop), [])

    def runs(self, laboratory_id: int, loop: str) -> dict[str, Visit]:
        """The visit that each run falls in. Runs are numbered on from one visit of a loop to the next."""
        visits = (visit for visit in self.visits(laboratory_id, loop) for _ in range(self._runs_a_visit))
        return {str(number): visit for number, visit in enumerate(visits, 1)}

    def series_of(self, laboratory_id: int) -> list[Series]:
        """What its form asks for: every run of every visit."""
        scheduled = [
            Series([point for point in self.points.values() if self._has(loop, point.name)], loop, int(run))
            for loop in self.loops
            for run in self.runs(laboratory_id, loop)
        ]
        points = self.points_of(laboratory_id)
        return scheduled or [Series(points, run=run) for run in range(1, self._runs_a_visit + 1)]

    def loops_of(self, laboratory_id: int) -> list[str]:
        """A laboratory that is in no schedule could be in any loop."""
        return [loop for loop in self.loops if self.visits(laboratory_id, loop)] or self.loops

    def points_of(self, laboratory_id: int) -> list[Point]:
        loops = self.loops_of(laboratory_id) or [""]
        return [point for point in self.points.values() if any(self._has(loop, point.name) for loop in loops)]

    def possible_loops(self, laboratory_id: int, result: ReportedResult) -> list[str]:
        standard = self.standards.get(result.standard)
        if standard and standard.loop:
            return [standard.loop.name]
        loops = self.loops_of(laboratory_id)
        return [loop for loop in loops if self._has(loop, result.point)] or loops

    def possible_standards(self, loop: str, point: str) -> list[Standard]:
        named = self.points[point].standards if point in self.points else ()
        return [
            standard
            for standard in self.standards.values()
            if (not named or standard.name in named) and (standard.loop is None or standard.loop.name == loop)
        ]

    def allows(self, where: Slot) -> bool:
        """Where no standards are listed, a laboratory may note down any."""
        if not (where.standard and self.standards):
            return True
        return any(each.name == where.standard for each in self.possible_standards(where.loop, where.point))

    def named(self, laboratory_id: int, result: ReportedResult) -> ReportedResult:
        """A result stored without a loop or standard came when there was no choice, so it is of the earliest."""
        if not result.loop and self.loops:
            result = replace(result, loop=self.possible_loops(laboratory_id, result)[0])
        if not result.standard and self.standards:
            originals = [each for each in self.possible_standards(result.loop, result.point) if not each.replaces_id]
            if len(originals) == 1:
                result = replace(result, standard=originals[0].name)
        return result

    def _has(self, loop: str, point: str) -> bool:
        is_on_every_standard = point not in self.points or not self.points[point].standards
        return is_on_every_standard or bool(self.possible_standards(loop, point))
