"""What opens and closes the report."""

from msgspec.structs import replace

from evaluation.plan import METHOD_LABELS
from evaluation.spelling import listed
from reports.document.model import Block, Section
from reports.document.record import Record
from reports.document.sections.equivalence import equivalence_in_words
from reports.document.sections.evaluation import consistency_in_words, literature
from reports.document.sections.making import counted, say, section, written
from reports.document.text import sentence


def abstract(record: Record) -> list[Block]:
    if record.prose.get("abstract", "").strip():
        return written(record, "abstract")
    points = record.result.points
    labs = {entry.acronym for point in points for entry in point.entries}
    text = f"This report of {record.setting.identifier} compares the results of "
    text += f"{counted(len(labs), 'laboratory', 'laboratories')} at {counted(len(points), 'point', 'points')}. "
    if record.measurements.pilot:
        text += f"The pilot was {record.measurements.pilot}. "
    methods = dict.fromkeys(METHOD_LABELS[each.method] for point in points for each in point.references)
    if methods:
        text += f"Method of the reference value: {listed(methods)}. "
    tested = sentence(f"{consistency_in_words(points)}. ") if any(point.consistency for point in points) else ""
    return [say(text, tested, equivalence_in_words(points)), *written(record, "abstract")]


def conclusions(record: Record) -> Section:
    return section(record, "conclusions", "Conclusions", [])


def acknowledgements(record: Record) -> Section:
    return section(record, "acknowledgements", "Acknowledgements", [])


def references(record: Record) -> Section:
    entries = [say(f"[{number}] {source}") for number, source in enumerate(literature(record), start=1)]
    # The pilot's lines are in the numbered list already.
    return section(replace(record, prose={}), "references", "References", entries)
