"""One comparison with something of every kind in it, taken to a status by the site's own actions."""

from contextlib import contextmanager
from datetime import date
from decimal import Decimal

import pytest
from django.db import transaction

from comparisons import current
from comparisons.actions import (
    capabilities,
    changes,
    checks,
    evaluations,
    laboratories,
    loops,
    people,
    plans,
    protocol,
    standards,
    status,
    submissions,
    visits,
)
from comparisons.actions.comparisons import create_comparison
from comparisons.actions.uploads import Upload
from comparisons.models import Role, Visit
from comparisons.results.papers import Details, Original, Papers
from comparisons.results.slots import slot
from evaluation.inputs import BudgetLine, Point, ReportedResult
from evaluation.plan import read_plan
from reports import jobs
from reports.actions import locking, reviewing, writing
from reports.document.record import record_json
from reports.downloads import DOWNLOADS
from reports.models import Stage
from tests.cast import Person, run_jobs
from tests.reports.drafts.steps import png

STATUSES = ("planned", "measuring", "draft A", "draft B", "approved", "abandoned")
POINTS = tuple(Point(name=f"{volts} V", unit="V", nominal=Decimal(volts), nominal_unit="V") for volts in (1, 2, 3))
PLAN = {"reference": {"method": "curve"}, "monte_carlo": {"trials": 2000}}

# LAB-A's result at 1 V. It is flagged and left out, shown in Draft A1, and then withdrawn by a vote.
VALUE, U = Decimal("-9.3718264"), Decimal("0.00046283")
# Withdrawn before Draft A, so no draft may hold them: LAB-A's result at 3 V, and that of LAB-W, which left.
WITHDRAWN_EARLY, OF_THE_WITHDRAWN = Decimal("8.6294173"), Decimal("7.5183946")
WORDS = {
    "file name": "quokka",
    "file content": "numbat",
    "budget component": "wombat",
    "method": "bilby",
    "condition on arrival": "dunnart",
    "cause of a withdrawal": "potoroo",
    "reason for leaving out": "echidna",
    "report text": "bettong",
}
WORDS_OF_DRAFT_A = {"comment": "kowari", "objection": "mulgara", "remark on a vote": "planigale"}


class Story:
    """`people` are by the letters of the permission table, and `ids` name the objects that exist by now."""

    def __init__(self, slug, until, *, previews=True):
        self.slug, self.status, self.previews, self.ids = slug, until, previews, {}
        self.plan()
        steps = [self.measure, self.evaluate, self.lock_draft_a, self.lock_draft_b, self.approve]
        stops = {"planned": 0, "reported": 1, "measuring": 2, "abandoned": 2, "draft A": 3, "draft B": 4, "approved": 5}
        for step in steps[: stops[until]]:
            step()
        if until == "abandoned":
            status.abandon(actor=self.pilot.seat, reason="The standard was lost.")

    def plan(self):
        self.pilot = Person(f"pilot.{self.slug}", None)
        self.pilot.comparison = self.comparison = create_comparison(
            actor=self.pilot.user, identifier=f"{self.slug.upper()}.EM-K1", laboratory="PILOT", slug=self.slug,
            kind="cipm-key", plan=read_plan(PLAN),
        )  # fmt: skip
        pilot = self.pilot.seat
        self.co_pilot = self._join("co-pilot", "CO", Role.CO_PILOT)
        self.a, self.b, self.c, self.withdrawn = (self._join(each, f"LAB-{each.upper()}") for each in "abcw")
        self.reviewer = self._join("reviewer", None, Role.REVIEWER)
        removed, colleague = self._join("removed", "LAB-A"), self._join("colleague", "LAB-A")
        members = self.comparison.members
        people.end_membership(actor=pilot, member=members.get(user=removed.user))
        laboratories.withdraw(actor=pilot, laboratory=self.withdrawn.laboratory, reason="No time.")
        self.people = {
            "P": self.pilot,
            "C": self.co_pilot,
            "A": self.a,
            "B": self.b,
            "W": self.withdrawn,
            "R": self.reviewer,
            "X": removed,
            "O": Person(f"outsider.{self.slug}", self.comparison),
            "S": Person(f"administrator.{self.slug}", self.comparison, is_administrator=True),
        }
        written = protocol.edit_protocol(actor=pilot, points=POINTS, attach=[Upload("handling.txt", b"With gloves.")])
        loop = loops.add_loop(actor=pilot, name="")
        dates = {"planned_arrival": date(2020, 3, 2), "planned_departure": date(2020, 3, 9)}
        loops.add_visits(actor=pilot, loop=loop, visits=[Visit(laboratory=self.a.laboratory, **dates)])
        secret = people.invite(actor=self.a.seat, email="invited@example.org", laboratory=self.a.laboratory)
        self.ids |= {
            "lab": self.a.laboratory.pk,
            "member": members.get(user=colleague.user).pk,
            "user": colleague.user.pk,
            "invitation": self.comparison.invitations.get().pk,
            "secret": secret,
            "attachment": written.attachments.get().pk,
            "loop": loop.pk,
            "visit": loop.visits.get().pk,
            "standard": standards.add_standard(actor=pilot, name="Zener 1").pk,
        }

    def measure(self):
        protocol.fix_protocol(actor=self.pilot.seat)
        visit, photo = Visit.objects.get(pk=self.ids["visit"]), Upload("box.png", png().read())
        condition = WORDS["condition on arrival"]
        visits.confirm_arrival(actor=self.a.seat, visit=visit, on=date(2020, 3, 2), condition=condition, photos=[photo])
        self.report(self.pilot, "1.000", "2.000", "3.001")
        self.report(self.b, "0.998", "2.001", "2.999")
        self.report(self.c, "1.001", "1.999", "3.000")
        leaving = self.comparison.laboratories.get(acronym="LAB-W")
        laboratories.reinstate(actor=self.pilot.seat, laboratory=leaving)
        self.report(self.withdrawn, OF_THE_WITHDRAWN)
        laboratories.withdraw(actor=self.withdrawn.seat, laboratory=leaving, reason=f"{OF_THE_WITHDRAWN} V is wrong.")
        self.ids |= {"photo": visit.photos.get().pk, "submission": self._plant().pk}
        laboratory, entered = (
            self.a.laboratory,
            [_result("LAB-A", "2 V", "2.02"), _result("LAB-A", "3 V", WITHDRAWN_EARLY)],
        )
        self.ids["entered"] = submissions.submit(actor=self.pilot.seat, laboratory=laboratory, results=entered).pk
        capabilities.declare_capabilities(
            actor=self.a.seat, laboratory=laboratory, u_by_point={"1 V": Decimal("0.003")}
        )

    def evaluate(self):
        """All of this is between LAB-A and the pilot."""
        pilot, laboratory = self.pilot.seat, self.a.laboratory
        submissions.submit(actor=self.a.seat, laboratory=laboratory, results=[_result("LAB-A", "2 V", "2.002")])
        self.ids["check"] = checks.request_check(actor=pilot, laboratory=laboratory).pk
        cause = f"{WORDS['cause of a withdrawal']}: {WITHDRAWN_EARLY} V came from a wrong range."
        self.ids["early_request"] = self._withdraw("3 V", cause).pk
        first = self._run(evaluations.start_evaluation(actor=pilot))
        second = self._run(
            plans.leave_out(actor=pilot, lab="LAB-A", point="1 V", reason=WORDS["reason for leaving out"])
        )
        self.ids |= {"1": first.number, "first": first.pk, "2": second.number, "of_a": second.pk}
        self.ids["methods"] = self._run(evaluations.compare_methods(actor=pilot, evaluation=second, point="2 V")).pk
        writing.edit_section(actor=pilot, key="introduction", text=WORDS["report text"])
        self.ids["picture"] = writing.add_picture(actor=pilot, key="introduction", content=png().read(), caption="A").pk
        self._preview()

    def lock_draft_a(self):
        self.ids["build"] = self._lock(Stage.A, waiver="Budgets are not asked for.").pk
        self.ids["A1"] = "A1"
        draft = self.comparison.drafts.get()
        reviewing.add_comment(actor=self.b.seat, draft=draft, text=f"{WORDS_OF_DRAFT_A['comment']}: {VALUE} V?")
        reviewing.answer(actor=self.b.seat, draft=draft, approves=False, note=WORDS_OF_DRAFT_A["objection"])
        self.ids["request"] = self._withdraw("1 V", f"The leads were swapped, which gave {VALUE} V.").pk
        self._preview()

    def lock_draft_b(self):
        request = self.comparison.change_requests.get(pk=self.ids["request"])
        voters, remark = [self.pilot, self.co_pilot, self.b, self.c], WORDS_OF_DRAFT_A["remark on a vote"]
        for voter in voters:
            changes.vote(actor=voter.seat, request=request, laboratory=voter.laboratory, agrees=True, remark=remark)
        third = self._run(evaluations.start_evaluation(actor=self.pilot.seat))
        self.ids |= {"3": third.number, "of_b": third.pk}
        draft = self._lock(Stage.A).draft
        for person in [*voters, self.a]:
            reviewing.answer(actor=person.seat, draft=draft, approves=True)
        self._lock(Stage.B)
        self.ids["B1"] = "B1"
        self._preview()

    def approve(self):
        reviewing.answer(actor=self.reviewer.seat, draft=self.comparison.drafts.last(), approves=True)
        self._lock(Stage.FINAL)
        self.ids["Final"] = "Final"
        self.ids.pop("preview", None)  # a lock removes its files

    def report(self, person, *values, **papers):
        laboratory = person.laboratory
        results = [_result(laboratory.acronym, point.name, value) for point, value in zip(POINTS, values, strict=False)]
        return submissions.submit(actor=person.seat, laboratory=laboratory, results=results, papers=Papers(**papers))

    def _join(self, handle, acronym, role=Role.PARTICIPANT):
        person = Person(f"{handle}.{self.slug}", self.comparison)
        laboratory = acronym and self.comparison.laboratories.get_or_create(acronym=acronym, role=role)[0]
        self.comparison.members.create(user=person.user, laboratory=laboratory, role=role)
        return person

    def _plant(self):
        name, component = WORDS["file name"], WORDS["budget component"]
        return submissions.submit(
            actor=self.a.seat,
            laboratory=self.a.laboratory,
            results=[_result("LAB-A", "1 V", VALUE, U)],
            budgets=[BudgetLine(lab="LAB-A", point="1 V", component=component, contribution=U)],
            papers=Papers(
                details=Details(method=WORDS["method"]),
                file=Original(f"{name}.csv", f"point,value,u,note\n1 V,{VALUE},{U},{WORDS['file content']}\n"),
                budget_file=Original(f"{name}-budget.csv", f"component,contribution\n{component},{U}\n"),
            ),
        )

    def _withdraw(self, point, cause):
        slots = [slot(result) for result in self._counted() if result.point == point]
        return changes.withdraw_results(actor=self.a.seat, laboratory=self.a.laboratory, cause=cause, slots=slots)

    def _counted(self):
        return [each.result for each in current.results(self.comparison, laboratories=[self.a.laboratory])]

    def _preview(self):
        if self.previews:
            self.ids["preview"] = self._run(locking.preview_draft(actor=self.pilot.seat)).pk

    def _lock(self, stage, **options):
        return self._run(locking.lock_draft(actor=self.pilot.seat, stage=stage, **options))

    def _run(self, work):
        run_jobs()
        work.refresh_from_db()
        assert work.job.state == "done", work.job.error
        return work


@contextmanager
def undone():
    """Whatever is stored inside is gone afterwards."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@contextmanager
def instant_documents():
    """Where only access to a file matters, and not what it says."""

    def build_files(record, *, progress):
        files = dict.fromkeys([*DOWNLOADS, "figures/graph.svg", "tables/results.csv"], record_json(record))
        del files["bundle.zip"]
        return files | {"report.html": b"<article><nav>Contents</nav></article>"}

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jobs, "build_files", build_files)
        yield


def _result(lab, point, value, u="0.002"):
    return ReportedResult(lab=lab, point=point, value=Decimal(value), u=Decimal(u), unit="V")
