"""Submitting results: the form to download, the preview, and confirming it."""

from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.text import slugify

from comparisons import access, current, limits
from comparisons.access import Seat
from comparisons.actions import protocol as protocol_actions
from comparisons.actions import submissions as actions
from comparisons.forms.results import CauseForm, ConfirmForm, DetailsForm, Grid
from comparisons.forms.sources import BudgetSourceForm, SourceForm, TableSourceForm
from comparisons.models import Laboratory, Submission
from comparisons.results.budgets import budget_checks, without_budget
from comparisons.results.intake import Intake
from comparisons.results.papers import Papers
from comparisons.views import result_tables
from comparisons.views.base import download, page, posted, seated
from evaluation.errors import InputError, Problem
from evaluation.readers import Reading
from evaluation.readers.form import make_workbook

WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CHANGED = "Your changes altered what is read. Look it over once more, then submit."


@seated
def submit(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.laboratory is not None)
    return SubmitPage(request, seat, seat.laboratory).respond()


@seated
def submit_for(request: HttpRequest, seat: Seat, laboratory_id: int) -> HttpResponse:
    access.require(seat.is_pilot)
    return SubmitPage(request, seat, get_object_or_404(access.reporting_laboratories(seat), pk=laboratory_id)).respond()


@seated
def submit_table(request: HttpRequest, seat: Seat) -> HttpResponse:
    access.require(seat.is_pilot)
    return SubmitPage(request, seat, None).respond()


@seated
def workbook(request: HttpRequest, seat: Seat, laboratory_id: int) -> HttpResponse:
    laboratory = get_object_or_404(access.reporting_laboratories(seat), pk=laboratory_id)
    protocol = current.protocol(seat.comparison)
    circulation = current.circulation(seat.comparison)
    points = circulation.points_of(laboratory.pk)
    if not points:
        raise InputError("The protocol lists no points yet, so there is no form to fill in.")
    content = make_workbook(
        points,
        identifier=seat.comparison.identifier,
        lab=laboratory.acronym,
        uncertainty=protocol.uncertainty,  # type: ignore[arg-type]  # the field's choices are these
        series=circulation.series_of(laboratory.pk),
        cycles=protocol.cycles,
    )
    return download(content, f"{seat.comparison.slug}-{slugify(laboratory.acronym) or 'results'}.xlsx", WORKBOOK)


class SubmitPage:
    """One form from the first file to the last click. It is read afresh each time that it is sent."""

    def __init__(self, request: HttpRequest, seat: Seat, laboratory: Laboratory | None) -> None:
        self.request, self.seat, self.laboratory = request, seat, laboratory
        self.on_behalf = laboratory is None or not seat.speaks_for(laboratory)
        self.protocol = current.protocol(seat.comparison)
        self.intake = Intake(seat, laboratory)
        self.grid = Grid(self.intake.points if laboratory else (), request.POST)
        self.source = (SourceForm if laboratory else TableSourceForm)(typed=self.grid.original, **posted(request))
        self.budget = BudgetSourceForm(**posted(request))
        self.control = ConfirmForm(request.POST)
        # Only a preview has the fields below, so only its answer binds them.
        previewed = posted(request) if self.control.is_valid() else {}
        self.details = DetailsForm(initial=self._last_details(), **previewed)
        self.confirms = bool(previewed) and "confirm" in request.POST
        self.cause = CauseForm(on_behalf=self.on_behalf, is_needed=self.confirms, **previewed)
        self.reading: Reading | None = None
        self.budget_reading: Reading | None = None
        self.problems: list[Problem] = []

    def respond(self) -> HttpResponse:
        if self.request.method == "POST":
            try:
                limits.UPLOADS.spend(self.seat.user)
                if self._read() and self.confirms and self._may_submit():
                    return self._receipt(self._submit())
            except InputError as error:
                self.problems += error.problems
        # Asked last: a first click may have been stored while this one was read, and made it read differently.
        if self.confirms and (sent := actions.sent_already(self.seat, self.control.cleaned_data["form_key"])):
            return self._receipt(sent)
        return page(self.request, self.seat, "results/submit.html", **self._context())

    def _read(self) -> bool:
        """Whether it could be submitted as it is."""
        has_valid_details = not self.details.is_bound or self.details.is_valid()
        if not all([self.source.is_valid(), self.budget.is_valid()]):
            return False
        if not (self.source.original or self.budget.original):
            raise InputError("Nothing was sent. Choose a file, paste cells or type your results.")
        if self.source.original:
            self.reading = self.intake.read_file(self.source.original, self.source.choices)
        if self.budget.original:
            self.budget_reading = self.intake.read_budget(
                self.budget.original, self.budget.choices, of=self.reading, point=self._budget_point()
            )
        if not all(each.ready for each in (self.reading, self.budget_reading) if each):
            return False
        self.intake.take(self.reading, self.budget_reading, details=self.details.details, answers=self.source.answers)
        return self.intake.ready and has_valid_details

    def _may_submit(self) -> bool:
        if self.control.cleaned_data["shown"] != self.intake.digest:
            raise InputError(CHANGED)
        return not self.seat.comparison.is_disclosed or self.cause.is_valid()

    def _submit(self) -> list[Submission]:
        control = self.control.cleaned_data
        papers = Papers(
            details=self.details.details,
            file=self.source.original,
            budget_file=self.budget.original,
            form_key=control["form_key"],
            **(self.cause.cleaned_data if self.seat.comparison.is_disclosed else {}),
        )
        with transaction.atomic():
            if control["acknowledges"] and self._acknowledges():
                protocol_actions.acknowledge(actor=self.seat, version=control["acknowledges"])
            return actions.submit_table(
                actor=self.seat, results=self.intake.results, budgets=self.intake.budgets, papers=papers
            )

    def _receipt(self, submissions: list[Submission]) -> HttpResponse:
        last = submissions[-1]
        return redirect("table-receipt" if len(submissions) > 1 else "submission", self.seat.comparison.slug, last.pk)

    def _acknowledges(self) -> bool:
        own = self.protocol.acknowledgements.filter(laboratory=self.laboratory)
        return not self.on_behalf and self.seat.takes_part and not own.exists()

    def _budget_point(self) -> str:
        chosen = self.request.POST.get("budget-of", "")
        return chosen if chosen in {point.name for point in self.intake.points} else ""

    def _last_details(self) -> dict[str, str]:
        own = access.submissions(self.seat).filter(laboratory=self.laboratory)
        return DetailsForm.from_earlier(own.defer("results_json", "budgets_json").last())

    def _obstacle(self) -> str:
        if self.seat.comparison.is_closed:
            return f"This comparison is {self.seat.comparison.status}, so it takes no more results."
        if self.laboratory:
            return actions.why_not(self.seat, self.laboratory)
        return "" if self.protocol.fixed_at else actions.NOT_FIXED

    def _context(self) -> dict[str, Any]:
        intake = self.intake
        if self.source.original not in (None, self.source.typed):
            self.grid = Grid(intake.points if self.laboratory else (), {})
        unwaived = {acronym for acronym, laboratory in intake.laboratories.items() if not laboratory.budget_waiver}
        lacking = without_budget(intake.results, intake.budgets)
        checks = budget_checks(intake.results, intake.budgets)
        return {
            "laboratory": self.laboratory,
            "on_behalf": self.on_behalf,
            "obstacle": self._obstacle(),
            "protocol": self.protocol,
            "problems": self.problems + intake.problems,
            "source": self.source.carried(),
            "budget": self.budget.carried(),
            "grid": self.grid,
            "reading": self.reading,
            "budget_reading": self.budget_reading,
            "budget_point": self._budget_point(),
            "is_previewed": bool(self.reading or self.budget_reading or self.control.is_valid()),
            "intake": intake,
            "results": result_tables.results_table(intake.results, earlier=[each.result for each in intake.replaced]),
            "checks": result_tables.checks_table(checks),
            "failed_checks": sum(bool(check.problems) for check in checks),
            "incomplete": sorted({each.lab for each in lacking} & unwaived),
            "replaced": list(dict.fromkeys(each.submission for each in intake.replaced)),
            "details": self.details,
            "cause": self.cause,
            "control": ConfirmForm.following(
                shown=intake.digest, acknowledges=self.protocol.version if self._acknowledges() else None
            ),
        }
