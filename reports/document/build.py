"""From a record to its document. To add a section, write a function of the record and list it here."""

from reports.document.model import Document
from reports.document.numbering import numbered
from reports.document.record import Record
from reports.document.sections import appendices, equivalence, evaluation, framing, history, measurements, setting

SECTIONS = (
    setting.introduction,
    setting.participants,
    setting.standards,
    setting.circulation,
    setting.protocol,
    setting.methods,
    measurements.reported,
    measurements.stability,
    evaluation.evaluation,
    evaluation.consistency,
    evaluation.reference_values,
    equivalence.equivalence,
    equivalence.linking,
    equivalence.limits,
    history.results_set_aside,
    history.plan_changes,
    framing.conclusions,
    framing.acknowledgements,
    framing.references,
    appendices.pairs,
    appendices.covariances,
    appendices.budgets,
    appendices.laboratories,
    evaluation.method_comparison,
    history.changes_since,
    history.approvals,
    appendices.checking,
)
_KINDS = {
    "cipm-key": "CIPM key comparison",
    "regional-key": "Regional key comparison",
    "supplementary": "Supplementary comparison",
    "pilot-study": "Pilot study",
}


def build_document(record: Record) -> Document:
    about = record.setting
    # A bare results file has the default kind, which nobody chose.
    is_bare = about.kind == "supplementary" and not (about.title or about.area or record.measurements.pilot)
    kind = "Comparison" if is_bare else _KINDS[about.kind]
    sections = (make(record) for make in SECTIONS)
    document = Document(
        identifier=about.identifier,
        title=about.title or f"Report on the comparison {about.identifier}",
        subtitle=" · ".join(filter(None, (f"{kind} {about.identifier}", about.area))),
        version=record.version,
        date=record.date,
        marking=record.full_marking,
        fingerprint=record.fingerprint,
        authors=record.authors,
        status="This version is approved." if record.approved else "This version has not been approved.",
        abstract=tuple(framing.abstract(record)),
        sections=tuple(section for section in sections if section.blocks),
    )
    return numbered(document)
