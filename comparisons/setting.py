"""A comparison's setting as plain values, for its documents."""

from datetime import date
from typing import cast

from comparisons import current, models
from comparisons.models.circulation import day_in_words
from evaluation.setting import Kind, Laboratory, Setting, Signatory, Standard, Visit

_DESCRIPTIONS = ("method", "equipment", "conditions", "traceability")


def setting(comparison: models.Comparison) -> Setting:
    """It holds each laboratory's account of its method, so it is for pilots and for drafts."""
    protocol = current.protocol(comparison)
    described = _descriptions(comparison)
    visits = models.Visit.objects.filter(loop__comparison=comparison).select_related("loop", "laboratory")
    return Setting(
        identifier=comparison.identifier,
        title=comparison.title,
        kind=cast(Kind, comparison.kind),
        area=comparison.area,
        citation=comparison.citation,
        notes=comparison.notes,
        conditions=protocol.conditions,
        handling=protocol.handling,
        laboratories=tuple(_laboratory(each, described.get(each.pk, {})) for each in comparison.laboratories.all()),
        standards=tuple(map(_standard, comparison.standards.select_related("loop", "replaces"))),
        visits=tuple(map(_visit, visits)),
    )


def _descriptions(comparison: models.Comparison) -> dict[int, dict[str, str]]:
    """What each laboratory said last on each subject, in the submissions that count."""
    described: dict[int, dict[str, str]] = {}
    for submission in current.submissions(comparison):
        said = {subject: text for subject in _DESCRIPTIONS if (text := getattr(submission, subject))}
        described.setdefault(submission.laboratory_id, {}).update(said)
    return described


def _laboratory(laboratory: models.Laboratory, described: dict[str, str]) -> Laboratory:
    return Laboratory(
        acronym=laboratory.acronym,
        name=laboratory.name,
        country=laboratory.country,
        region=laboratory.region,
        signatory=cast(Signatory, laboratory.signatory),
        role=laboratory.role,  # type: ignore[arg-type]  # the same four words
        withdrawn=laboratory.withdrawal_reason,
        **described,
    )


def _standard(standard: models.Standard) -> Standard:
    when = f" ({day_in_words(standard.damaged_on)})" if standard.damaged_on else ""
    return Standard(
        name=standard.name,
        loop=standard.loop.name if standard.loop else "",
        description=standard.description,
        damage=standard.damage + when,
        replaces=standard.replaces.name if standard.replaces else "",
        results_count=standard.results_count,
    )


def _visit(visit: models.Visit) -> Visit:
    notes = {
        "Delayed: ": visit.delay_reason,
        "On arrival: ": visit.arrival_condition,
        "On departure: ": visit.departure_condition,
        "": visit.note,
    }
    return Visit(
        lab=visit.laboratory.acronym,
        loop=visit.loop.name,
        planned_arrival=_iso(visit.original_arrival or visit.planned_arrival),
        planned_departure=_iso(visit.original_departure or visit.planned_departure),
        arrived=visit.iso(visit.arrived_on),
        departed=visit.iso(visit.departed_on),
        note="; ".join(label + text for label, text in notes.items() if text),
    )


def _iso(day: date | None) -> str:
    return day.isoformat() if day else ""
