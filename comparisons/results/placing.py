"""Giving each result its loop, standard, run and date: from the circulation where that is certain, else by asking."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

from django.utils import timezone
from msgspec.structs import replace

from comparisons.current import Counted
from comparisons.models import Laboratory, Standard, Visit
from comparisons.results.slots import FIRST_RUN, Circulation, slot
from evaluation.dates import format_date
from evaluation.inputs import ReportedResult
from evaluation.readers.reading import Option, Question
from evaluation.spelling import natural_order

UNNAMED = "-"
"""The answer that stands for an empty name, since an empty answer is none."""


class Placer:
    """Places one laboratory's results. What it had to ask is in `questions`, what it chose in `settings`.

    `answers` go by the key of a question, or by its topic alone ("loop", "standard") for all of that topic.
    """

    def __init__(
        self,
        laboratory: Laboratory,
        circulation: Circulation,
        *,
        earlier: Sequence[Counted],
        measured_on: date | None,
        answers: Mapping[str, str],
    ) -> None:
        self.laboratory = laboratory
        self.circulation = circulation
        self.measured_on = measured_on.isoformat() if measured_on else ""
        self.answers = answers
        self.questions: dict[str, Question] = {}
        self.settings: dict[str, Question] = {}
        self.earlier: dict[tuple[str, str, str], dict[str, Counted]] = defaultdict(dict)
        for counted in earlier:
            loop, run, standard, point = slot(counted.result)
            self.earlier[loop, standard, point][run] = counted

    def place(self, result: ReportedResult) -> ReportedResult:
        result = replace(result, date=result.date or self.measured_on)
        result = replace(result, loop=result.loop or self._loop(result))
        result = replace(result, standard=result.standard or self._standard(result))
        result = replace(result, run=result.run or self._run(result))
        return replace(result, date=result.date or self._date(result))

    def _loop(self, result: ReportedResult) -> str:
        loops = self.circulation.possible_loops(self.laboratory.pk, result)
        if len(loops) < 2:
            return loops[0] if loops else ""
        begun = [loop for loop in loops if any(map(_has_begun, self._visits(loop)))]
        on_the_day = [loop for loop in loops if any(_covers(visit, result.date) for visit in self._visits(loop))]
        options = {loop or UNNAMED: f"Loop {loop}" if loop else "The first loop" for loop in loops}
        certain = next((found[0] or UNNAMED for found in (on_the_day, begun) if len(found) == 1), "")
        wording = f"In which loop did {self.laboratory} measure these results?"
        return self._choose("loop", "", wording, options, certain)

    def _standard(self, result: ReportedResult) -> str:
        standards = self.circulation.possible_standards(result.loop, result.point)
        if len(standards) < 2:
            return standards[0].name if standards else ""
        options = {standard.name: _standard_label(standard) for standard in standards}
        if sum(not standard.replaces_id for standard in standards) > 1:
            options[UNNAMED] = "No single one: each point is on its own standard"
        period = self._period(result)
        in_service = [each.name for each in standards if not period or _in_service(each, standards, *period)]
        # One visit's answer does not hold for another.
        run = result.run if len(self._visits(result.loop)) > 1 else ""
        names = ", ".join(each.name for each in standards)
        wording = f"Which of {names} did {self.laboratory} measure{f' in run {run}' if run else ''}?"
        among = "-".join(str(standard.pk) for standard in standards) + (f":{run}" if run else "")
        return self._choose("standard", among, wording, options, in_service[0] if len(in_service) == 1 else "")

    def _period(self, result: ReportedResult) -> tuple[str, str] | None:
        """The first and last day or month in which it can have been measured: its date, else the actual visits."""
        if result.date:
            return result.date, result.date
        of_run = self._visits_by_run(result.loop).get(result.run)
        visits = [of_run] if of_run else list(filter(_has_begun, self._visits(result.loop)))
        if not visits or not all(visit.arrived_on for visit in visits):
            return None
        return visits[0].iso(visits[0].arrived_on), visits[-1].iso(visits[-1].departed_on or date.max)

    def _run(self, result: ReportedResult) -> str:
        earlier = self.earlier[result.loop, result.standard, result.point]
        begun = list(filter(_has_begun, self._visits(result.loop)))
        which = str(self.circulation.loops.index(result.loop)) if result.loop in self.circulation.loops else ""
        if not earlier and len(begun) < 2 and not self._answer("run", which):
            return ""
        if len(begun) < 2:
            certain = FIRST_RUN if list(earlier) == [FIRST_RUN] else ""
        else:
            on_the_day = [run for run, visit in self._visits_by_run(result.loop).items() if _covers(visit, result.date)]
            certain = on_the_day[0] if len(on_the_day) == 1 else ""
        if certain in earlier and _differ(result.date, earlier[certain].result.date):
            certain = ""
        where = f" in loop {result.loop}" if result.loop else ""
        wording = f"Which run of {self.laboratory}{where} is this?"
        return self._choose("run", which, wording, self._runs(result.loop), certain)

    def _runs(self, loop: str) -> dict[str, str]:
        """Those reported, those of each visit, and one more."""
        reported = {run for (its_loop, _, _), runs in self.earlier.items() if its_loop == loop for run in runs}
        visits, are_several = self._visits_by_run(loop), len(self._visits(loop)) > 1
        further = next(str(number) for number in range(1, len(reported) + 2) if str(number) not in reported)
        options = {}
        for run in sorted({*reported, *visits, further}, key=natural_order):
            visit = visits.get(run)
            when = f" (visit of {format_date(visit.start.isoformat())})" if visit and are_several else ""
            effect = "corrects what was sent for it" if run in reported else "a new one; earlier results stay"
            options[run] = f"Run {run}{when}: {effect}"
        return options

    def _date(self, result: ReportedResult) -> str:
        run = slot(result).run
        if corrected := self.earlier[result.loop, result.standard, result.point].get(run):
            return corrected.result.date
        visits = self._visits(result.loop)
        visit = visits[0] if len(visits) == 1 else self._visits_by_run(result.loop).get(run)
        if visit is None or visit.arrived_on is None:
            return ""
        middle = visit.arrived_on + ((visit.departed_on or visit.arrived_on) - visit.arrived_on) // 2
        return f"{middle:%Y-%m}" if visit.month_only else middle.isoformat()

    def _visits(self, loop: str) -> list[Visit]:
        return self.circulation.visits(self.laboratory.pk, loop)

    def _visits_by_run(self, loop: str) -> dict[str, Visit]:
        return self.circulation.runs(self.laboratory.pk, loop)

    def _key(self, topic: str, which: str) -> str:
        return f"{topic}:{self.laboratory.pk}:{which}"

    def _answer(self, topic: str, which: str) -> str:
        return self.answers.get(self._key(topic, which)) or self.answers.get(topic, "")

    def _choose(self, topic: str, which: str, wording: str, options: dict[str, str], certain: str) -> str:
        key, answer = self._key(topic, which), self._answer(topic, which)
        answer = answer if answer in options else ""
        chosen = answer or certain
        # Leaving the field alone is no answer, so that dates typed afterwards can still raise the question.
        unanswered = f"{options[certain]} (as it seems)" if certain else "Choose…"
        if key in self.settings and self.settings[key].options[0].label != unanswered:
            unanswered = "As each row's date says"
        (self.settings if chosen else self.questions)[key] = Question(
            key=key,
            wording=wording,
            options=tuple(
                Option(value, label, value == answer) for value, label in {"": unanswered, **options}.items()
            ),
            remedy=f"Give “{topic}”, for all results or in each row: {' or '.join(options)}.",
        )
        return "" if chosen == UNNAMED else chosen


def _has_begun(visit: Visit) -> bool:
    """Not everyone confirms an arrival, so a planned day that has passed counts too."""
    return visit.arrived_on is not None or visit.start <= timezone.localdate()


def _covers(visit: Visit, day: str) -> bool:
    """By actual dates only, and by the month where that is all that is known."""
    if not day or visit.arrived_on is None:
        return False
    length = len("2027-03") if visit.month_only else len(day)
    last = visit.departed_on or (visit.arrived_on if visit.month_only else date.max)
    return visit.arrived_on.isoformat()[:length] <= day[:length] <= last.isoformat()[:length]


def _differ(day: str, other: str) -> bool:
    return not (day.startswith(other) or other.startswith(day))


def _in_service(standard: Standard, standards: Sequence[Standard], first: str, last: str) -> bool:
    """Whether it can have been measured in that period: after its forerunner broke, and before it did itself."""
    forerunner = next((each for each in standards if each.pk == standard.replaces_id), None)
    if forerunner and forerunner.damaged_on and last < forerunner.damaged_on.isoformat()[: len(last)]:
        return False
    is_replaced = any(each.replaces_id == standard.pk for each in standards)
    return not (is_replaced and standard.damaged_on and first > standard.damaged_on.isoformat()[: len(first)])


def _standard_label(standard: Standard) -> str:
    remarks = (
        standard.description,
        "damaged" if standard.damage else "",
        "a replacement" if standard.replaces_id else "",
    )
    return f"{standard.name} ({'; '.join(filter(None, remarks))})" if any(remarks) else standard.name
