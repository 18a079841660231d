"""What changed between two versions, for the appendix and for the site's page."""

from collections.abc import Iterator

from evaluation.dates import format_date
from evaluation.describe import plan_changes, result_changes
from evaluation.inputs import Measurements, ReportedResult
from evaluation.rounding import format_exact, format_significant
from evaluation.spelling import listed, natural_order
from reports.document.model import Paragraph, Table
from reports.document.prose import PROSE_SECTIONS
from reports.document.record import Changes, Difference, Record
from reports.document.tables.making import table
from reports.document.text import sentence

# Each topic's caption, and the heading of its subject.
_TOPICS = {
    "result": ("Reported results that differ", "Laboratory"),
    "plan": ("Choices of the plan that differ", "Choice"),
    "reference": ("Reference values that differ, with their expanded uncertainties", "Loop"),
    "equivalence": ("Equivalence gained or lost", "Laboratory"),
}
_NAMES = {
    "result": "the reported results",
    "plan": "the plan",
    "reference": "the reference values as printed",
    "equivalence": "the verdicts of equivalence",
}


def changes_between(previous: Record, current: Record) -> Changes:
    """Gives no figure of a withdrawn result: a later version may have readers who never saw it."""
    moved = result_changes(previous.result, current.result)
    remaining = {(point.point, entry.lab) for point in current.result.points for entry in point.entries}
    differences = [
        *_reported(previous.measurements, current.measurements),
        *(
            Difference(topic="plan", subject=each.title, point=each.point, before=each.before, after=each.after)
            for each in plan_changes(previous.result.plan, current.result.plan)
        ),
        *(
            Difference(topic="reference", subject=each.lab, point=each.point, before=each.before, after=each.after)
            for each in moved.references
        ),
        *(
            Difference(topic="equivalence", subject=each.lab, point=each.point, before=each.before, after=each.after)
            for each in moved.verdicts
            if (each.point, each.lab) in remaining
        ),
    ]
    rewritten = (each.title for each in PROSE_SECTIONS if _written(previous, each.key) != _written(current, each.key))
    return Changes(
        since=previous.version,
        fingerprint=previous.fingerprint,
        differences=tuple(differences),
        rewritten=tuple(rewritten),
    )


def change_blocks(changes: Changes) -> list[Paragraph | Table]:
    differing = {each.topic for each in changes.differences}
    same = [name for topic, name in _NAMES.items() if topic not in differing]
    text = f"This version keeps {listed(same)} of {changes.since}. " if same else ""
    if changes.rewritten:
        text += f"The pilot's text or pictures differ in: {listed(changes.rewritten)}. "
    text += f"The result of {changes.since} has the fingerprint\n{changes.fingerprint}."
    blocks: list[Paragraph | Table | None] = [Paragraph(text)]
    for topic, (caption, subject) in _TOPICS.items():
        rows = [
            (each.point or "all points", each.subject, sentence(each.before), sentence(each.after))
            for each in changes.differences
            if each.topic == topic
        ]
        blocks.append(table(f"changes-{topic}", caption, ["Point", subject, f"In {changes.since}", "Now"], rows))
    return list(filter(None, blocks))


def _reported(previous: Measurements, current: Measurements) -> Iterator[Difference]:
    before, after = ({_place(row): row for row in each.results} for each in (previous, current))
    for place in sorted({*before, *after}, key=lambda place: [natural_order(part) for part in place]):
        old, new = before.get(place), after.get(place)
        if old and new and _figures(old) == _figures(new):
            continue
        row = old or after[place]
        kinds = (("run", row.run), ("cycle", row.cycle), ("loop", row.loop), ("standard", row.standard))
        yield Difference(
            topic="result",
            subject=", ".join([row.lab, *(f"{kind} {name}" for kind, name in kinds if name)]),
            point=row.point,
            before=(_figures(old) if new else "reported") if old else "not reported",
            after=_figures(new) if new else "withdrawn",
        )


def _place(row: ReportedResult) -> tuple[str, ...]:
    """A run with no number is the first, and gets its number when it is corrected or repeated."""
    return row.lab, row.point, row.run or "1", row.cycle, row.loop, row.standard


def _figures(row: ReportedResult) -> str:
    u = format_significant(row.u, min(4, len(row.u.as_tuple().digits)))
    parts = [f"{format_exact(row.value)} {row.unit}".strip(), f"u = {u}"]
    parts += [f"{name} {format_exact(value)}" for name, value in (("ν =", row.dof), ("at", row.actual)) if value]
    return ", ".join(filter(None, (*parts, format_date(row.date))))


def _written(record: Record, key: str) -> object:
    return record.prose.get(key, "").strip(), [each for each in record.pictures if each.section == key]
