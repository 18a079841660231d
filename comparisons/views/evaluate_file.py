"""From a spreadsheet of everyone's results straight to its evaluation."""

from pathlib import PurePath

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render

from comparisons import access, limits
from comparisons.actions.evaluations import start_evaluation
from comparisons.actions.importing import import_folder
from comparisons.forms.results import EvaluateFileForm
from comparisons.forms.sources import TableSourceForm
from comparisons.models import Comparison, User
from comparisons.results.papers import Original
from comparisons.views.base import SignedInRequest, errors_on, posted
from evaluation.errors import InputError
from evaluation.folder import Folder
from evaluation.inputs import Measurements
from evaluation.plan import Plan
from evaluation.readers import Reading, read_results
from evaluation.setting import Setting
from evaluation.typography import fold

MOST_WARNINGS = 5


@login_required
def evaluate_file(request: SignedInRequest) -> HttpResponse:
    source, form, reading = TableSourceForm(**posted(request)), EvaluateFileForm(**posted(request)), None
    if all([source.is_valid(), form.is_valid()]):
        with errors_on(form):
            limits.UPLOADS.spend(request.user)
            if not source.original:
                raise InputError("Nothing was sent. Choose a file, or paste cells.")
            reading = read_results(source.original.content, source.original.name, choices=source.choices)
            if reading.ready:
                comparison = _start(request.user, reading, source.original, **form.cleaned_data)
                _pass_on_warnings(request, reading)
                return redirect("evaluation", comparison.slug)
    return render(request, "results/evaluate_file.html", {"source": source.carried(), "form": form, "reading": reading})


def _start(user: User, reading: Reading, file: Original, *, identifier: str, laboratory: str, once: str) -> Comparison:
    """A comparison that cannot be evaluated is not made."""
    name = identifier or (PurePath(file.name).stem[:200].strip() if isinstance(file.content, bytes) else "")
    measurements = Measurements(points=reading.points, results=reading.results, budgets=reading.budgets)
    folder = Folder(Setting(identifier=name or "Pasted results"), measurements, Plan())
    with transaction.atomic():
        comparison = import_folder(actor=user, folder=folder, laboratory=_pilot(laboratory, reading), once=once)
        if not comparison.evaluations.exists():
            start_evaluation(actor=access.seat(user, comparison.slug))
    return comparison


def _pilot(acronym: str, reading: Reading) -> str:
    """Someone who names no laboratory is not made to speak for one in the file."""
    in_file = {fold(each.lab): each.lab for each in reading.results}
    if acronym:
        return in_file.get(fold(acronym), acronym)
    names = ("Pilot", *(f"Pilot {number}" for number in range(2, len(in_file) + 2)))
    return next(name for name in names if fold(name) not in in_file)


def _pass_on_warnings(request: SignedInRequest, reading: Reading) -> None:
    if warnings := [str(warning) for warning in reading.warnings]:
        more = len(warnings) - MOST_WARNINGS
        lines = ["On reading the file:", *warnings[:MOST_WARNINGS], *([f"And {more} more."] if more > 0 else [])]
        messages.warning(request, "\n".join(lines))
