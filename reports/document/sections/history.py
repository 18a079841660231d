"""What happened to the results and the plan, and who approved the report."""

from evaluation.dates import format_date
from reports.document.changes import change_blocks
from reports.document.model import Section
from reports.document.record import Record, ResultEvent
from reports.document.sections.making import section
from reports.document.tables.making import table
from reports.document.tables.overview import left_out

_EVENTS = {
    "changed": "Changed",
    "withdrawn": "Withdrawn",
    "corrected": "The pilot's transcription error corrected",
    "refused": "Request refused",
}


def results_set_aside(record: Record) -> Section:
    made = [event for event in record.result_events if event.kind != "refused"]
    refused = [event for event in record.result_events if event.kind == "refused"]
    headings = ["Laboratory", "Date", "Outcome", "Concerning", "Reason"]
    blocks = [
        left_out(record.result.points),
        table("changed-results", "Results that were changed or withdrawn", headings, map(_event, made)),
        table("refused-requests", "Requests to change or withdraw that were refused", headings, map(_event, refused)),
    ]
    return section(record, "set-aside", "Results left out, changed or withdrawn", blocks)


def plan_changes(record: Record) -> Section:
    rows = [(format_date(each.date), each.what, each.reason) for each in record.plan_changes]
    caption = "Changes of the evaluation plan after the protocol was fixed"
    changes = table("plan-changes", caption, ["Date", "Change", "Reason"], rows)
    return section(record, "plan-changes", "Changes of plan", [changes])


def approvals(record: Record) -> Section:
    rows = [
        (
            each.who,
            each.version,
            format_date(each.date),
            each.outcome + (", as recorded by the pilot" if each.recorded_by_pilot else ""),
            each.note,
        )
        for each in record.approvals
    ]
    listing = table("approvals", "Replies to the drafts", ["From", "Version", "Date", "Reply", "Note"], rows)
    return section(record, "approvals", "Approvals", [listing], appendix=True)


def changes_since(record: Record) -> Section:
    changes = record.changes
    title = f"Changes since {changes.since}" if changes else ""
    return section(record, "changes", title, change_blocks(changes) if changes else [], appendix=True)


def _event(event: ResultEvent) -> tuple[str, ...]:
    return event.lab, format_date(event.date), _EVENTS[event.kind], event.what, event.reason
