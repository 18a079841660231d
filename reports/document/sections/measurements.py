"""What was reported, and what the repeat runs say about the standards."""

from reports.document.model import Block, Section
from reports.document.record import Record
from reports.document.sections.making import one_of_many, say, section
from reports.document.sections.setting import waivers
from reports.document.tables import working
from reports.document.tables.reported import reported_results
from reports.document.text import mention
from reports.figures import point as figures

_FEWEST_RUNS_PLOTTED = 3


def reported(record: Record) -> Section:
    tables = reported_results(record.measurements)
    blocks: list[Block] = []
    if tables:
        first, last = (mention(f"table:{each.name}") for each in (tables[0], tables[-1]))
        where = (first,) if len(tables) == 1 else (first, " to ", last)
        blocks.append(say("The results as the laboratories reported them are in ", *where, "."))
    return section(record, "results", "Reported results", [*blocks, *waivers(record), *tables])


def stability(record: Record) -> Section:
    points, pilot = record.result.points, record.result.pilot
    blocks: list[Block | None] = [working.stability(points), working.drift(points), working.run_agreement(points)]
    for number, point in enumerate(points, start=1):
        if any(run.correction for run in point.runs):
            blocks.append(one_of_many(working.runs(point), number, point.point))
        runs = figures.repeated_runs(point, lab=pilot)
        labs = {run.lab for run in runs}
        moved = any(abs(each.En) > 1 for each in point.run_agreement if each.lab in labs)
        if point.drift or moved or len(runs) >= _FEWEST_RUNS_PLOTTED * max(1, len(labs)):
            blocks.append(one_of_many(figures.stability(point, lab=pilot), number, point.point))
    return section(record, "stability", "Stability and drift", blocks)
