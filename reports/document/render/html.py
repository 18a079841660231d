"""HTML fragments with no inline style or script. Their rules are in static/document.css."""

from collections.abc import Mapping
from html import escape

from evaluation.dates import format_date
from reports.document.model import (
    Block,
    Bullets,
    Cell,
    Document,
    Figure,
    Formula,
    Number,
    Paragraph,
    Photo,
    Subheading,
    Table,
)
from reports.document.render.alignment import groups, numeric_columns, paddings
from reports.document.text import Span, Text, plain, printable, spans
from reports.figures.render import size_of


def render_html(document: Document) -> str:
    """An <article> whose headings start at <h2>. Its pictures and downloads are named as in `build_files`."""
    authors = "<br>".join(map(render_text, document.authors))
    contents = "".join(
        f'<li><a href="#report-{section.name}">{render_text(section.heading)}</a></li>' for section in document.sections
    )
    parts = [
        '<article class="document" lang="en"><header>',
        f'<p class="document-marking">{render_text(document.marking)}</p>' if document.marking else "",
        f'<h2 class="document-title">{render_text(document.title)}</h2><p>{render_text(document.subtitle)}</p>',
        f"<p>{authors}</p>" if authors else "",
        f"<p><strong>{render_text(document.version)}</strong>, {format_date(document.date)}. "
        f"{render_text(document.status)}</p>",
        f'<p class="document-note">Fingerprint of the result: <code>{document.fingerprint}</code></p></header>',
        "<h3>Abstract</h3>",
        *map(_document_block, document.abstract),
        f'<nav aria-label="Contents of the report"><h3>Contents</h3><ol>{contents}</ol></nav>',
    ]
    for section in document.sections:
        parts.append(f'<h3 id="report-{section.name}">{render_text(section.heading)}</h3>')
        parts += map(_document_block, section.blocks)
    return "\n".join([*filter(None, parts), "</article>\n"])


def with_files_at(fragment: str, url: str) -> str:
    """Point a stored fragment at the folder where its files are served. Users' text cannot match: it is escaped."""
    for start in ('src="figures/', 'src="pictures/', 'href="figures/', 'href="tables/'):
        fragment = fragment.replace(start, start.replace('"', f'"{escape(url)}'))
    return fragment


def render_block(block: Paragraph | Bullets | Formula | Subheading | Table) -> str:
    match block:
        case Paragraph():
            return f"<p>{render_text(block.text)}</p>"
        case Bullets():
            return f"<ul>{''.join(f'<li>{render_text(item)}</li>' for item in block.items)}</ul>"
        case Formula():
            return f'<p class="document-formula"><span>{render_text(block.text)}</span><span>{block.label}</span></p>'
        case Subheading():
            return f"<h4>{block.label} {render_text(block.text)}</h4>"
        case Table():
            return render_table(block)


def render_table(table: Table, *, links: Mapping[str, str] | None = None, csv_url: str = "") -> str:
    """`links` gives the address that a row's heading leads to, by that heading."""
    numeric = numeric_columns(table)
    label = escape(printable(f"{table.label} {plain(table.caption)}".strip()))
    body = []
    for row, pads in zip(table.rows, paddings(table), strict=True):
        cells = (_cell(*each) for each in zip(row[1:], pads[1:], strict=True))
        body.append(f"<tr>{_row_heading(row[0], links or {})}{''.join(cells)}</tr>")
    notes = [render_text(note) for note in table.notes]
    if csv_url:
        notes.append(f'<a href="{escape(csv_url)}" download aria-label="CSV of {label}">CSV</a>')
    return (
        f'<figure class="document-table"><figcaption>{_caption(table)}</figcaption>'
        f'<div class="document-scroll" role="region" tabindex="0" aria-label="{label}">'
        f"<table>{_column_groups(table)}<thead>{_headings(table, numeric)}</thead>"
        f"<tbody>{''.join(body)}</tbody></table></div>"
        + (f'<p class="document-note">{" ".join(notes)}</p>' if notes else "")
        + "</figure>"
    )


def render_figure(figure: Figure, *, url: str) -> str:
    """`url` is the figure's address without its extension; SVG, PDF and PNG are expected there."""
    across, down = size_of(figure.drawing)
    address, label = escape(url), escape(printable(f"{figure.label} {plain(figure.caption)}".strip()))
    downloads = " ".join(f'<a href="{address}.{kind}" download>{kind.upper()}</a>' for kind in ("svg", "pdf", "png"))
    return (
        f'<figure class="document-figure"><div class="document-scroll" role="region" tabindex="0" aria-label="{label}">'
        f'<img src="{address}.svg" alt="{label}" width="{across:.0f}" height="{down:.0f}" loading="lazy"></div>'
        f'<figcaption>{_caption(figure)} <span class="document-note">{downloads}</span></figcaption></figure>'
    )


def render_text(text: Text) -> str:
    return "".join(map(_span, spans(text)))


def _document_block(block: Block) -> str:
    match block:
        case Table():
            return render_table(block, csv_url=f"tables/{block.name}.csv")
        case Figure():
            return render_figure(block, url=f"figures/{block.name}")
        case Photo():
            description = escape(printable(plain(block.caption) or block.label))
            return (
                f'<figure class="document-photo"><img src="pictures/{block.name}" alt="{description}" '
                f'width="{block.width}" height="{block.height}"><figcaption>{_caption(block)}</figcaption></figure>'
            )
    return render_block(block)


def _caption(block: Table | Figure | Photo) -> str:
    return (f"<strong>{block.label}.</strong> " if block.label else "") + render_text(block.caption)


def _column_groups(table: Table) -> str:
    return "".join(f'<colgroup span="{count}"></colgroup>' for _, count in groups(table))


def _headings(table: Table, numeric: list[bool]) -> str:
    upper = "".join(
        f'<th scope="colgroup" colspan="{count}">{_words(render_text(group))}</th>'
        if group
        else f'<td colspan="{count}"></td>'
        for group, count in groups(table)
    )
    lower = "".join(
        ('<th scope="col" class="number">' if is_numeric else '<th scope="col">')
        + f"{_words(render_text(column.heading))}</th>"
        for column, is_numeric in zip(table.columns, numeric, strict=True)
    )
    return (f"<tr>{upper}</tr>" if upper else "") + f"<tr>{lower}</tr>"


def _row_heading(cell: Cell, links: Mapping[str, str]) -> str:
    text = cell.text if isinstance(cell, Number) else cell
    url = links.get(plain(text))
    content = f'<a href="{escape(url)}">{render_text(text)}</a>' if url else render_text(text)
    return f'<th scope="row">{_words(content)}</th>' if content else "<td></td>"


def _cell(cell: Cell, padding: str) -> str:
    if not isinstance(cell, Number):
        return f"<td>{_words(render_text(cell))}</td>"
    content = f"<strong>{escape(cell.text)}</strong>" if cell.flagged else escape(cell.text)
    pad = f' data-pad="{escape(padding)}"' if padding else ""
    return f'<td class="number"{pad}>{content}</td>'


def _words(html: str) -> str:
    """A cell cannot be given a largest width, but a box inside it can."""
    return f'<span class="words">{html}</span>' if html else ""


def _span(span: Span) -> str:
    html = escape(printable(span.text)).replace("\n", "<br>")
    if span.italic:
        html = f"<i>{html}</i>"
    if span.script:
        tag = "sub" if span.script == "sub" else "sup"
        html = f"<{tag}>{html}</{tag}>"
    return html
