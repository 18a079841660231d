"""Paragraphs and tables as WordprocessingML. Built cell by cell through python-docx, a matrix takes minutes."""

from xml.sax.saxutils import escape

from reports.document.model import Cell, Number
from reports.document.render import layout
from reports.document.render.alignment import groups, numeric_columns, paddings
from reports.document.text import Span, Text, printable, spans

_TWIPS = 20
"""To a point."""
_SCRIPTS = {"": "", "sub": '<w:vertAlign w:val="subscript"/>', "super": '<w:vertAlign w:val="superscript"/>'}
_RULE_BELOW = '<w:tcBorders><w:bottom w:val="single" w:sz="4" w:space="0" w:color="000000"/></w:tcBorders>'
_RIGHT, _BOTTOM = '<w:jc w:val="right"/>', '<w:vAlign w:val="bottom"/>'
_TABLE_STYLES: dict[float, str] = {9: "TableText", 8: "TableTextSmall", 7: "TableTextSmallest"}
KEEP_WITH_NEXT = "<w:keepNext/>"


def paragraph(content: str, *, style: str = "", properties: str = "") -> str:
    named = f'<w:pStyle w:val="{style}"/>' if style else ""
    return f"<w:p><w:pPr>{named}{properties}</w:pPr>{content}</w:p>"


def runs(text: Text, *, bold: bool = False) -> str:
    return "".join(_run(span, bold=bold) for span in spans(text))


def field(instruction: str, shown: str, *, bold: bool = False) -> str:
    return f'<w:fldSimple w:instr=" {instruction} ">{runs(shown, bold=bold)}</w:fldSimple>'


def caption(label: str, text: Text, *, properties: str = "") -> str:
    """The number is a field, so that Word renumbers after an editor adds a table. Later parts have it as text."""
    name, comma, part = label.partition(",")
    kind, number = name.split()
    repeats = part and not part.startswith(" part 1 ")
    sequence = runs(number, bold=True) if repeats else field(f"SEQ {kind}", number, bold=True)
    content = runs(f"{kind} ", bold=True) + sequence + runs(f"{comma}{part}. ", bold=True) + runs(text)
    return paragraph(content, style="Caption", properties=properties)


def table(part: layout.Part) -> str:
    source = part.table
    widths = [round(points * _TWIPS) for points in part.widths]
    style = _TABLE_STYLES[part.size]
    numeric = numeric_columns(source)
    indents = [f'<w:ind w:left="{round(em * part.size * _TWIPS)}"/>' if em else "" for em in layout.indents(source)]
    rows = [_upper_headings(groups(source), style)]
    headings = (
        _cell(runs(column.heading), style, KEEP_WITH_NEXT + (_RIGHT if right else indent), _RULE_BELOW + _BOTTOM)
        for column, right, indent in zip(source.columns, numeric, indents, strict=True)
    )
    rows.append(_row("".join(headings), heading=True))
    for number, (row, pads) in enumerate(zip(source.rows, paddings(source), strict=True), start=1):
        keep = len(source.rows) <= layout.ROWS_KEPT_TOGETHER and (number < len(source.rows) or source.notes)
        cells = (
            _body_cell(cell, pad, style, part.size, (KEEP_WITH_NEXT if keep else "") + indent)
            for cell, pad, indent in zip(row, pads, indents, strict=True)
        )
        rows.append(_row("".join(cells)))
    inset = round(layout.CELL_INSET * _TWIPS)
    rules = "".join(f'<w:{side} w:val="single" w:sz="6" w:space="0" w:color="000000"/>' for side in ("top", "bottom"))
    margins = "".join(f'<w:{side} w:w="{inset}" w:type="dxa"/>' for side in ("left", "right"))
    grid = "".join(f'<w:gridCol w:w="{each}"/>' for each in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:jc w:val="center"/>'
        f'<w:tblBorders>{rules}</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
        f"</w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def _upper_headings(upper: list[tuple[str, int]], style: str) -> str:
    centred = f'{KEEP_WITH_NEXT}<w:jc w:val="center"/>'
    cells = (_cell(runs(group), style, centred, f'<w:gridSpan w:val="{count}"/>{_BOTTOM}') for group, count in upper)
    return _row("".join(cells), heading=True) if upper else ""


def _body_cell(cell: Cell, padding: str, style: str, size: float, properties: str) -> str:
    if not isinstance(cell, Number):
        return _cell(runs(cell), style, properties)
    em = sum(0.5 if character.isdigit() else 0.25 if character == "." else 0.2 for character in padding)
    # A number may take up the cell's left margin too, rather than be broken.
    properties += f'<w:ind w:left="{-round(layout.CELL_INSET * _TWIPS)}" w:right="{round(em * size * _TWIPS)}"/>'
    return _cell(runs(cell.text, bold=cell.flagged), style, properties + _RIGHT)


def _cell(content: str, style: str, properties: str, cell_properties: str = "") -> str:
    settings = f"<w:tcPr>{cell_properties}</w:tcPr>" if cell_properties else ""
    return f"<w:tc>{settings}{paragraph(content, style=style, properties=properties)}</w:tc>"


def _row(cells: str, *, heading: bool = False) -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' if heading else ''}</w:trPr>{cells}</w:tr>"


def _run(span: Span, *, bold: bool) -> str:
    properties = ("<w:b/>" if bold else "") + ("<w:i/>" if span.italic else "") + _SCRIPTS[span.script]
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in printable(span.text).split("\n"))
    return f"<w:r>{f'<w:rPr>{properties}</w:rPr>' if properties else ''}{'<w:br/>'.join(lines)}</w:r>"
