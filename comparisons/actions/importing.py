"""Making a comparison of a folder, by the same actions as a pilot's work on the site."""

from collections import defaultdict

from django.db import transaction
from django.utils import timezone

from comparisons import access, names
from comparisons.access import Seat
from comparisons.actions import laboratories, loops, protocol, standards, status
from comparisons.actions.comparisons import create_comparison, created_before
from comparisons.actions.submissions import submit
from comparisons.circulation import schedule
from comparisons.models import Comparison, Laboratory, User, Visit
from comparisons.results import deadlines
from comparisons.results.papers import Details, Papers
from evaluation import setting
from evaluation.errors import InputError, Problem
from evaluation.folder import Folder
from evaluation.inputs import Measurements, ReportedResult

WAIVER = "The results were imported without an uncertainty budget."


def import_folder(*, actor: User, folder: Folder, slug: str = "", laboratory: str = "", once: str = "") -> Comparison:
    """All or nothing. `laboratory` is the acronym of the pilot laboratory, where the folder names none."""
    described, measurements = folder.setting, folder.measurements
    pilot = measurements.pilot or next(
        (each.acronym for each in described.laboratories if each.role == "pilot"), laboratory
    )
    if not pilot:
        raise InputError(Problem("The files name no pilot laboratory. Give the acronym of yours.", "laboratory"))
    listed = _laboratories(folder)
    # A chain of lines has typed-in figures in the place of results.
    is_measured = bool(measurements.results or folder.plan.chain.target)
    with transaction.atomic():
        if earlier := created_before(actor, once):
            return earlier
        comparison = create_comparison(
            actor=actor,
            identifier=described.identifier,
            laboratory=pilot,
            title=described.title,
            kind=described.kind,
            area=described.area,
            citation=described.citation,
            notes=described.notes,
            measures=pilot in listed or not is_measured,
            plan=folder.plan,
            plan_is_informed=is_measured and not names.is_general(folder.plan),
            slug=slug,
            once=once,
        )
        seat = access.seat(actor, comparison.slug)
        laboratories.list_laboratories(
            actor=seat, rows=[_row(each) for each in listed.values() if each.acronym != pilot]
        )
        if pilot in listed:
            laboratories.list_laboratories(actor=seat, rows=[_row(listed[pilot]) | {"role": Laboratory.Role.PILOT}])
        protocol.edit_protocol(
            actor=seat,
            points=measurements.points,
            conditions=described.conditions,
            handling=described.handling,
            # Whoever imports results has seen them, so blindness is claimed only if the pilot's own are among them.
            pilot_is_blind=not is_measured or any(result.lab == pilot for result in measurements.results),
        )
        _circulate(seat, folder)
        if is_measured:
            protocol.fix_protocol(actor=seat)
            _enter_results(seat, measurements, listed)
        _withdraw(seat, measurements, listed)
        comparison.refresh_from_db()
        if is_measured and not (measurements.results and deadlines.owed([comparison])[comparison.pk]):
            status.complete_measurements(actor=seat)
            comparison.refresh_from_db()
        return comparison


def _laboratories(folder: Folder) -> dict[str, setting.Laboratory]:
    listed = {each.acronym: each for each in folder.setting.laboratories}
    for acronym in [each.lab for each in folder.measurements.results] + [each.lab for each in folder.setting.visits]:
        listed.setdefault(acronym, setting.Laboratory(acronym=acronym))
    return listed


def _row(laboratory: setting.Laboratory) -> dict[str, str]:
    return {name: getattr(laboratory, name) for name in ("acronym", "name", "country", "region", "signatory", "role")}


def _circulate(seat: Seat, folder: Folder) -> None:
    described, measurements = folder.setting, folder.measurements
    listed = {each.name: each for each in described.standards}
    for name in [each.standard for each in measurements.results if each.standard] + list(
        measurements.discarded_standards
    ):
        listed.setdefault(name, setting.Standard(name=name))
    loop_names = [each.loop for each in described.visits] + [each.loop for each in measurements.results]
    by_name = {name: loops.add_loop(actor=seat, name=name) for name in dict.fromkeys(loop_names)}
    standards.list_standards(actor=seat, rows=list(listed.values()))
    replacements = {each.replaces: each.name for each in listed.values()}
    for standard in seat.comparison.standards.all():
        damage, replacement = listed[standard.name].damage, replacements.get(standard.name, "")
        counts = standard.name not in measurements.discarded_standards and listed[standard.name].results_count
        if damage or replacement or not counts:
            damage = damage or "Taken out of use."
            standards.record_damage(
                actor=seat,
                standard=standard,
                damage=damage,
                damaged_on=None,
                results_count=counts,
                replacement=replacement,
            )
    by_acronym = {each.acronym: each for each in seat.comparison.laboratories.all()}
    for name, loop in by_name.items():
        visits = [_visit(each, by_acronym[each.lab]) for each in described.visits if each.loop == name]
        loops.add_visits(actor=seat, loop=loop, visits=visits)


def _visit(visit: setting.Visit, laboratory: Laboratory) -> Visit:
    planned, arrived = visit.planned_arrival or visit.planned_departure, visit.arrived or visit.departed
    if not (planned or arrived):
        raise InputError(f"The visit of {visit.lab} has no date.")
    row = Visit(laboratory=laboratory)
    if arrived:
        row = schedule.past_visit(laboratory, arrived=arrived, departed=visit.departed, today=timezone.localdate())
    if planned:
        row.planned_arrival = schedule.first_day(planned)
        row.planned_departure = schedule.last_day(visit.planned_departure or planned)
    row.note = visit.note
    return row


def _enter_results(seat: Seat, measurements: Measurements, listed: dict[str, setting.Laboratory]) -> None:
    runs: dict[tuple[str, str, str], list[ReportedResult]] = defaultdict(list)
    for result in measurements.results:
        runs[result.lab, result.loop, result.run].append(result)
    # The pilot's own come first, as the protocol asks.
    for (acronym, _, run), results in sorted(runs.items(), key=lambda item: item[0][0] != str(seat.laboratory)):
        points = {result.point for result in results}
        budgets = [
            line
            for line in measurements.budgets
            if line.lab == acronym and line.point in points and line.run in ("", run)
        ]
        laboratory = seat.comparison.laboratories.get(acronym=acronym)
        if points - {line.point for line in budgets}:
            laboratories.waive_budget(actor=seat, laboratory=laboratory, reason=WAIVER)
        said = listed[acronym]
        details = Details(
            method=said.method, equipment=said.equipment, conditions=said.conditions, traceability=said.traceability
        )
        submit(actor=seat, laboratory=laboratory, results=results, budgets=budgets, papers=Papers(details=details))


def _withdraw(seat: Seat, measurements: Measurements, listed: dict[str, setting.Laboratory]) -> None:
    for laboratory in seat.comparison.laboratories.all():
        if laboratory.acronym in listed and (reason := listed[laboratory.acronym].withdrawn):
            if any(result.lab == laboratory.acronym for result in measurements.results):
                raise InputError(f"{laboratory} is listed as withdrawn, yet has results. Take out one or the other.")
            laboratories.withdraw(actor=seat, laboratory=laboratory, reason=reason)
