"""kcdb.json: the report's figures without the laboratories that have not signed the CIPM MRA."""

import re
from collections.abc import Iterable
from decimal import Decimal

import msgspec
from msgspec.structs import asdict, replace

from evaluation.describe import describe_point
from evaluation.result import Entry, Equivalence, Link, Pair, PointResult
from evaluation.setting import Laboratory
from evaluation.spelling import listed
from reports.document.model import Figure
from reports.document.names import numbered_name
from reports.document.numbers import Scale, as_written, difference_scale, machine_readable, normalised_error
from reports.document.record import Record
from reports.document.tables.working import link_scale
from reports.figures.point import equivalence
from reports.kcdb import schema

_UNSCALED = Scale("")
_TOPICS = {"equivalence": "equivalence", "link": "linking"}
"""The statement that a topic of the description goes into. All others are about the reference value."""


def export(record: Record) -> schema.Export:
    setting, points = record.setting, _disclosed_points(record)
    known = {lab.acronym: lab for lab in setting.laboratories}
    acronyms = dict.fromkeys(entry.acronym for point in points for entry in point.entries)
    labs = [known.get(acronym, Laboratory(acronym=acronym)) for acronym in acronyms]
    return schema.Export(
        format=schema.FORMAT,
        comparison=schema.Comparison(
            identifier=setting.identifier,
            title=setting.title,
            kind=setting.kind,
            area=setting.area,
            pilot=record.measurements.pilot,
        ),
        draft=schema.Draft(
            version=record.version,
            date=record.date,
            approved=record.approved,
            demonstration=record.demonstration,
            marking=record.full_marking,
            fingerprint=record.fingerprint,
        ),
        warnings=tuple(_warnings(record, labs)),
        laboratories=tuple(
            schema.Laboratory(
                acronym=lab.acronym,
                name=lab.name,
                country=lab.country,
                region=lab.region,
                signatory="yes" if lab.signatory == "yes" else "unknown",
            )
            for lab in labs
        ),
        measurands=tuple(_measurand(record, point, number) for number, point in enumerate(points, start=1)),
    )


def export_json(data: schema.Export) -> bytes:
    return msgspec.json.format(msgspec.json.Encoder(decimal_format="number").encode(data), indent=1) + b"\n"


def own_graphs(record: Record) -> list[Figure]:
    """The graphs of equivalence that differ from the report's, because a laboratory is left out of them."""
    graphs = []
    for number, point in enumerate(_disclosed_points(record), start=1):
        if point.doe != record.result.points[number - 1].doe and (graph := equivalence(point)):
            graphs.append(replace(graph, name=numbered_name("kcdb-equivalence", number, point.point)))
    return graphs


def _non_signatories(record: Record) -> set[str]:
    return {lab.acronym for lab in record.setting.laboratories if lab.signatory == "no"}


def _disclosed_points(record: Record) -> list[PointResult]:
    outside, points = _non_signatories(record), []
    for point in record.result.points:
        entries = tuple(entry for entry in point.entries if entry.acronym not in outside)
        labels = {entry.lab for entry in entries}
        doe = tuple(degree for degree in point.doe if degree.lab in labels)
        pairs = tuple(pair for pair in point.pairs if pair.lab in labels and pair.other in labels)
        points.append(replace(point, entries=entries, doe=doe, pairs=pairs))
    return points


def _warnings(record: Record, labs: list[Laboratory]) -> Iterable[str]:
    if not record.approved:
        yield f"These figures come from {record.version}, which is not approved."
    if unknown := [lab.acronym for lab in labs if lab.signatory == "unknown"]:
        yield f"It is not recorded whether these laboratories have signed the CIPM MRA: {listed(unknown)}."
    outside = _non_signatories(record)
    entries = [entry for point in record.result.points for entry in point.entries if entry.acronym in outside]
    if entries:
        number = len({entry.acronym for entry in entries})
        yield f"Laboratories that have not signed the CIPM MRA are left out ({number}). The report shows everyone."
    if any(entry.in_reference for entry in entries):
        yield "A result that is left out here contributes to a reference value."


def _measurand(record: Record, point: PointResult, number: int) -> schema.Measurand:
    graph = "equivalence" if point.doe == record.result.points[number - 1].doe else "kcdb-equivalence"
    return schema.Measurand(
        point=point.point,
        measurand=point.measurand,
        nominal=point.nominal,
        nominal_unit=point.nominal_unit,
        unit=point.unit,
        relative=point.relative,
        scale=difference_scale(point).power,
        results=tuple(
            schema.Result(
                lab=entry.lab,
                acronym=entry.acronym,
                comparison=entry.linked_from or record.setting.identifier,
                loop=entry.loop,
                date=_period(record, point, entry),
                value=_value(entry.value, entry.u),
                u=_uncertainty(entry.u),
                in_reference=entry.in_reference,
            )
            for entry in point.entries
        ),
        references=tuple(
            schema.Reference(
                loop=each.loop, method=each.method, value=_value(each.exact, each.u), u=_uncertainty(each.u)
            )
            for each in point.references
        ),
        statements=_statements(record, record.result.points[number - 1]),
        degrees_of_equivalence=tuple(map(_degree, point.doe)),
        pairs=tuple(schema.PairDegree(other=pair.other, **asdict(_degree(pair))) for pair in point.pairs),
        graph=f"figures/{numbered_name(graph, number, point.point)}.svg" if point.doe else None,
    )


def _period(record: Record, point: PointResult, entry: Entry) -> str:
    """When it was measured. Where the results do not say, the circulation does."""
    days = {run.date for run in point.runs if run.lab == entry.lab and run.used} | {entry.date}
    if not any(days) and not entry.linked_from:
        visits = [visit for visit in record.setting.visits if visit.lab == entry.acronym]
        in_loop = (visit for visit in visits if not entry.loop or visit.loop in ("", entry.loop))
        days = {day for visit in in_loop for day in (visit.arrived, visit.departed)}
    known = sorted(filter(None, days))
    return "/".join(dict.fromkeys(known[:1] + known[-1:]))


def _statements(record: Record, point: PointResult) -> schema.Statements:
    passages: dict[str, list[str]] = {"reference": [], "equivalence": [], "linking": []}
    for paragraph in describe_point(record.result, point):
        text = paragraph.text
        for acronym in _non_signatories(record):
            text = re.sub(rf"(?<![\w-]){re.escape(acronym)}(?![\w-])", "a non-signatory", text)
        passages[_TOPICS.get(paragraph.topic, "reference")] += [text, *paragraph.formulas]
    passages["linking"] += (_link_in_words(point, link) for link in point.links)
    return schema.Statements(**{topic: "\n".join(lines) for topic, lines in passages.items()})


def _link_in_words(point: PointResult, link: Link) -> str:
    value = link_scale(point, link).in_words(link.value, link.u)
    kind = "factor" if link.kind == "ratio" else "offset"
    return f"The {kind} {link.direction} {link.comparison}, with its standard uncertainty, is {value}."


def _degree(degree: Equivalence | Pair) -> schema.Degree:
    en = as_written(normalised_error(degree.En))
    return schema.Degree(lab=degree.lab, D=_value(degree.d, degree.U), U=_uncertainty(degree.U), En=en)


def _value(value: Decimal | float, uncertainty: float | None) -> Decimal:
    """Read back from the table cell, so that it has the report's digits by construction."""
    return Decimal(machine_readable(_UNSCALED.value(value, uncertainty).text))


def _uncertainty(uncertainty: float | None) -> Decimal | None:
    return as_written(_UNSCALED.uncertainty(uncertainty))
