"""Every file of a draft, from its record. The same record gives the same bytes."""

from collections.abc import Callable
from pathlib import PurePosixPath

from reports.document.build import build_document
from reports.document.model import Figure, Photo, Table
from reports.document.record import Record
from reports.document.render.csv import render_csv
from reports.document.render.html import render_html
from reports.document.render.pdf import render_pdf
from reports.document.render.word import render_word
from reports.document.sections.appendices import pair_tables, prints_pairs
from reports.figures.render import FORMATS, render
from reports.kcdb.export import export, export_json, own_graphs
from reports.kcdb.workbook import workbook

_CONTENT_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".html": "text/html; charset=utf-8",
    ".jpeg": "image/jpeg",
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".zip": "application/zip",
}


def build_files(record: Record, *, progress: Callable[[float], None] | None = None) -> dict[str, bytes]:
    """`progress` gets the fraction done; an exception that it raises stops the build."""
    report = progress or (lambda fraction: None)
    document = build_document(record)
    files = {f"pictures/{photo.name}": photo.content for photo in document.every(Photo)}
    figures = [*document.every(Figure), *own_graphs(record)]
    for done, figure in enumerate(figures):
        report(0.05 + 0.45 * done / len(figures))
        files |= {f"figures/{figure.name}.{kind}": render(figure.drawing, kind) for kind in FORMATS}
    report(0.5)
    files["report.pdf"] = render_pdf(document)
    report(0.8)
    pictures = {figure.name: files[f"figures/{figure.name}.png"] for figure in figures}
    files["report.docx"] = render_word(document, pictures=pictures)
    report(0.9)
    files["report.html"] = render_html(document).encode()
    unprinted = [] if prints_pairs(record.result) else pair_tables(record.result)
    files |= {f"tables/{table.name}.csv": render_csv(table) for table in (*document.every(Table), *unprinted)}
    kcdb = export(record)
    files |= {"kcdb.json": export_json(kcdb), "kcdb.xlsx": workbook(kcdb, files)}
    report(1)
    return dict(sorted(files.items()))


def content_type(name: str) -> str:
    return _CONTENT_TYPES.get(PurePosixPath(name).suffix, "application/octet-stream")
