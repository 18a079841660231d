"""Who took part, with what, when, and under which protocol."""

from evaluation.dates import day_number, format_date
from evaluation.inputs import Point
from evaluation.readers.deriving import ONLY_POINT
from evaluation.setting import Visit
from evaluation.spelling import listed
from reports.document.model import Block, Bullets, Cell, Column, Section
from reports.document.numbers import Scale, count
from reports.document.prose import paragraphs
from reports.document.record import Record
from reports.document.sections.making import counted, say, section
from reports.document.tables.making import table
from reports.document.text import mention

_ROLES = {"pilot": "pilot", "co-pilot": "co-pilot", "participant": "", "linked": "linked"}


def introduction(record: Record) -> Section:
    setting = record.setting
    source = f"The figures are recomputed from the data in: {setting.citation}" if setting.citation else ""
    return section(record, "introduction", "Introduction", [*paragraphs(source), *paragraphs(setting.notes)])


def participants(record: Record) -> Section:
    labs = record.setting.laboratories
    known = any(lab.signatory != "unknown" for lab in labs)
    rows = [
        (lab.acronym, lab.name, lab.country, lab.region, lab.signatory if known else "", _ROLES[lab.role])
        for lab in labs
    ]
    headings = ["Laboratory", "Name", "Country", "Region", "Signatory of the CIPM MRA", "Role"]
    listing = table("participants", "Participating laboratories", headings, rows)
    blocks: list[Block | None] = [listing and say(mention("table:participants"), " lists the laboratories."), listing]
    if listing and len(listing.columns) == 1:
        blocks = [say(f"The participants are {listed(lab.acronym for lab in labs)}.")]
    blocks += [
        say(f"{lab.acronym} withdrew. The reason on record is “{lab.withdrawn.rstrip('. ')}”.")
        for lab in labs
        if lab.withdrawn
    ]
    return section(record, "participants", "Participants", blocks)


def standards(record: Record) -> Section:
    rows = [
        (each.name, each.loop, each.description, each.replaces, "" if each.results_count else "do not count")
        for each in record.setting.standards
    ]
    listing = table(
        "standards", "Travelling standards", ["Standard", "Loop", "Description", "Replaces", "Results"], rows
    )
    return section(record, "standards", "Travelling standards", [listing])


def circulation(record: Record) -> Section:
    visits = record.setting.visits
    dates = [Column(heading, group) for group in ("Planned", "Actual") for heading in ("Arrival", "Departure")]
    rows = [(visit.lab, visit.loop, *_dates(visit), _delay(visit), visit.note) for visit in visits]
    schedule = table("circulation", "Circulation", ["Laboratory", "Loop", *dates, "Delay / days", "Note"], rows)
    if all(
        visit.arrived == visit.departed and not (visit.planned_arrival or visit.planned_departure) for visit in visits
    ):
        dated = [(visit.lab, visit.loop, format_date(visit.arrived), visit.note) for visit in visits]
        schedule = table("circulation", "Circulation", ["Laboratory", "Loop", "Date", "Note"], dated)
    days = sorted(day for visit in visits for day in (visit.arrived, visit.departed) if day)
    blocks: list[Block | None] = []
    if days:
        period = f"from {format_date(days[0])} to {format_date(days[-1])}"
        blocks.append(say(f"The circulation ran {period} (", mention("table:circulation"), ")."))
    for standard in record.setting.standards:
        if standard.damage:
            outcome = "Its results count." if standard.results_count else "Its results do not count."
            blocks.append(say(f"Standard {standard.name} was damaged: {standard.damage.rstrip('. ')}. {outcome}"))
    return section(record, "circulation", "Circulation", [*blocks, schedule])


def protocol(record: Record) -> Section:
    points, setting = record.measurements.points, record.setting
    rows = [
        (
            point.name,
            point.measurand,
            *(("", "") if point.nominal is None else (Scale("").exact(point.nominal), _unit(point.nominal_unit))),
            _unit(point.unit),
            "" if point.tolerance is None else Scale("").exact(point.tolerance),
            ", ".join(point.standards),
        )
        for point in points
    ]
    headings = ["Point", "Measurand", "Nominal value", "Its unit", "Unit of results", "Tolerance (±)", "Standards"]
    amendments = [(format_date(each.date), each.what, each.reason) for each in record.protocol_changes]
    # Of a file with no column of points there is nothing to tell.
    is_bare = len(points) == 1 and points[0] == Point(name=ONLY_POINT, unit=points[0].unit)
    lead = say(f"The comparison has {counted(len(points), 'point', 'points')} (", mention("table:points"), ").")
    blocks = [
        None if is_bare else lead,
        *paragraphs(setting.conditions and f"Conditions: {setting.conditions}"),
        *paragraphs(setting.handling and f"Handling: {setting.handling}"),
        None if is_bare else table("points", "Points of the comparison", headings, rows),
        table(
            "protocol-changes", "Changes of the protocol after it was fixed", ["Date", "Change", "Reason"], amendments
        ),
    ]
    return section(record, "protocol", "Protocol", blocks)


def methods(record: Record) -> Section:
    labs = record.setting.laboratories
    rows = [(lab.acronym, lab.method, lab.equipment, lab.conditions, lab.traceability) for lab in labs]
    headings = ["Laboratory", "Method", "Equipment", "Conditions", "Traceability"]
    listing = table("methods", "Each laboratory's method and traceability", headings, (r for r in rows if any(r[1:])))
    return section(record, "methods", "Methods and traceability", [listing])


def waivers(record: Record) -> list[Block]:
    labs: dict[str, list[str]] = {}
    for waiver in record.waivers:
        labs.setdefault(waiver.reason, []).append(waiver.lab)
    items = tuple(f"{listed(names)}: {reason}" for reason, names in labs.items())
    return [say("The pilot accepted these results without an uncertainty budget."), Bullets(items)] if items else []


def _unit(typed: str) -> str:
    return typed and Scale(typed).name


def _dates(visit: Visit) -> list[str]:
    return [format_date(day) for day in (visit.planned_arrival, visit.planned_departure, visit.arrived, visit.departed)]


def _delay(visit: Visit) -> Cell:
    """Of the departure, or of the arrival where the departure is not known."""
    for planned, actual in ((visit.planned_departure, visit.departed), (visit.planned_arrival, visit.arrived)):
        if planned and actual:
            days = day_number(actual) - day_number(planned)
            return count(days) if days > 0 else ""
    return ""
