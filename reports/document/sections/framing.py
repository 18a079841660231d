"""What opens and closes the report."""

from collections.abc import Sequence

from msgspec.structs import replace

from evaluation.plan import METHOD_LABELS
from evaluation.result import PointResult
from evaluation.spelling import listed
from reports.document.model import Block, Paragraph, Section
from reports.document.numbers import doubled, value_scale
from reports.document.record import Record
from reports.document.sections.equivalence import equivalence_in_words
from reports.document.sections.evaluation import consistency_in_words, literature
from reports.document.sections.making import counted, say, section, written
from reports.document.text import Text, formula, join, sentence

_LAST_REFERENCES_TOGETHER = 4


def abstract(record: Record) -> list[Block]:
    if record.prose.get("abstract", "").strip():
        return written(record, "abstract")
    points = record.result.points
    tested = sentence(f"{consistency_in_words(points)}. ") if any(point.consistency for point in points) else ""
    return [
        say(_scope(record), _reference_in_words(points), tested, equivalence_in_words(points)),
        *written(record, "abstract"),
    ]


def conclusions(record: Record) -> Section:
    return section(record, "conclusions", "Conclusions", [])


def acknowledgements(record: Record) -> Section:
    return section(record, "acknowledgements", "Acknowledgements", [])


def references(record: Record) -> Section:
    sources = literature(record)
    entries = [
        Paragraph(f"[{number}] {source}", keep_with_next=0 < len(sources) - number < _LAST_REFERENCES_TOGETHER)
        for number, source in enumerate(sources, start=1)
    ]
    # The pilot's lines are in the numbered list already.
    return section(replace(record, prose={}), "references", "References", entries)


def _scope(record: Record) -> str:
    points, pilot = record.result.points, record.measurements.pilot
    entries = [entry for point in points for entry in point.entries]
    # A second result that is only shown for information may go by a name of its own, and is no further laboratory.
    labs = {entry.acronym for entry in entries if not entry.linked_from and not entry.for_information}
    linked = {entry.acronym for entry in entries if entry.linked_from} - labs
    sources = listed(dict.fromkeys(entry.linked_from for entry in entries if entry.acronym in linked))
    text = f"In {record.setting.identifier}{f', piloted by {pilot},' if pilot else ''} the results of "
    text += f"{counted(len(labs or linked), 'laboratory', 'laboratories')} are compared"
    text += f" at {len(points)} points. " if len(points) > 1 else ". "
    return text + (f"Those of {len(linked)} more are linked from {sources}. " if labs and linked else "")


def _reference_in_words(points: Sequence[PointResult]) -> Text:
    references = [each for point in points for each in point.references]
    methods = dict.fromkeys(f"“{METHOD_LABELS[each.method]}”" for each in references)
    by = f"by the {'method' if len(methods) == 1 else 'methods'} {listed(methods)}"
    if len(points) == len(references) == 1 and references[0].u and references[0].method != "chain":
        value = value_scale(points[0]).in_words(references[0].exact, doubled(references[0].u))
        return join(f"The reference value, {by}, is {value} with ", formula("k = 2"), ". ")
    return f"The reference values are found {by}. " if references else ""
