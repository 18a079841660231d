"""An editable Word file: named styles, real headings and tables, and captions that Word can renumber."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from datetime import datetime
from itertools import count, groupby, zip_longest
from typing import Any

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.image.image import Image
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.shape import CT_Inline
from docx.parts.image import ImagePart
from docx.shared import Pt, RGBColor

from evaluation.dates import format_date
from reports.document.model import Block, Bullets, Document, Figure, Formula, Paragraph, Photo, Subheading, Table
from reports.document.render import layout, paging, word_xml
from reports.document.render.word_xml import KEEP_WITH_NEXT, caption, field, paragraph, runs
from reports.document.text import plain, printable
from reports.document.zipping import zipped

_ACCENT, _INK, _MUTED = "0B5C8A", "000000", "555555"
# Size, bold, colour, and the space before and after, in points.
_STYLES = {
    "Normal": (11, False, _INK, 0, 6),
    "Title": (21, True, _ACCENT, 6, 12),
    "Subtitle": (12, False, _MUTED, 30, 6),
    "Heading 1": (13, True, _ACCENT, 16, 6),
    "Heading 2": (11, True, _ACCENT, 12, 4),
    "Caption": (9.5, False, _INK, 8, 6),
    "Formula": (11, False, _INK, 2, 8),
    "Table Text": (9, False, _INK, 1, 1),
    "Table Text Small": (8, False, _INK, 1, 1),
    "Table Text Smallest": (7, False, _INK, 1, 1),
    "Table Note": (8, False, _INK, 3, 8),
    "Header": (8.5, False, _MUTED, 0, 0),
    "Footer": (8, False, _MUTED, 0, 0),
}
_CENTRED = '<w:jc w:val="center"/>'
_LONGEST_PROPERTY = 255


def render_word(document: Document, *, pictures: Mapping[str, bytes]) -> bytes:
    """`pictures` holds each figure as PNG, by its name."""
    word = _Word(pictures)
    word.describe(document)
    word.add(paragraph(runs(document.subtitle), style="Subtitle"))
    word.add(paragraph(runs(document.title), style="Title"))
    word.add(paragraph(runs(document.version, bold=True) + runs(f", {format_date(document.date)}. {document.status}")))
    if document.authors:
        word.add(paragraph(runs("\n".join(document.authors))))
    word.add(paragraph(runs("Abstract"), style="Heading1"))
    word.add_blocks(document.abstract)
    for landscape, sections in groupby(document.sections, key=lambda each: layout.is_landscape(each, layout.WORD_FACE)):
        word.turn(landscape=landscape)
        for section in sections:
            word.add(paragraph(runs(section.heading), style="Heading1"))
            word.add_blocks(section.blocks)
    return word.save()


class _Word:
    def __init__(self, pictures: Mapping[str, bytes]) -> None:
        self.file: Any = docx.Document()
        self.pictures = pictures
        self.picture_numbers: Iterator[int] = count(1)
        self.landscape = False
        self._set_page()
        self._set_styles()

    def describe(self, document: Document) -> None:
        properties = self.file.core_properties
        properties.title = printable(document.title)[:_LONGEST_PROPERTY]
        properties.author = printable("; ".join(document.authors))[:_LONGEST_PROPERTY]
        properties.comments = properties.last_modified_by = ""
        properties.created = properties.modified = datetime.fromisoformat(document.date)
        head = runs(document.running_head) + (runs(f" · {document.marking}", bold=True) if document.marking else "")
        foot = runs(f"Result fingerprint {document.fingerprint} · Page ") + field("PAGE", "1")
        section = self.file.sections[0]
        for margin, content, style in ((section.header, head, "Header"), (section.footer, foot, "Footer")):
            empty = margin.paragraphs[0]._p
            empty.getparent().replace(empty, _parsed(paragraph(content, style=style, properties=_CENTRED))[0])

    def turn(self, *, landscape: bool) -> None:
        if landscape != self.landscape:
            self.file.add_section()
            self.landscape = landscape
            self._set_page()

    def add(self, xml: str) -> Any:
        (element,) = _parsed(xml)
        self.file.element.body[-1].addprevious(element)
        return element

    def add_blocks(self, blocks: tuple[Block, ...]) -> None:
        blocks, widths = paging.fit_figures(blocks, layout.WORD_FACE)
        for block, following in zip_longest(blocks, blocks[1:]):
            self._add_block(block, KEEP_WITH_NEXT if layout.stays_with_next(block, following) else "", widths)

    def _add_block(self, block: Block, keep: str, widths: Mapping[str, float]) -> None:
        match block:
            case Paragraph():
                self.add(paragraph(runs(block.text), properties=keep))
            case Bullets():
                for item in block.items:
                    self.add(paragraph(runs(item), style="ListBullet"))
            case Formula():
                tab = "<w:r><w:tab/></w:r>"
                self.add(paragraph(tab + runs(block.text) + tab + runs(block.label), style="Formula"))
            case Subheading():
                self.add(paragraph(runs(f"{block.label} {block.text}"), style="Heading2"))
            case Table():
                self._add_table(block)
            case Figure():
                self._add_picture(block, self.pictures[block.name], across=widths[block.name])
                self.add(caption(block.label, block.caption, properties=keep))
            case Photo():
                self._add_picture(block, block.content, across=layout.photo_width(block.width, block.height))
                self.add(caption(block.label, block.caption))

    def save(self) -> bytes:
        """Packed again, because python-docx stamps each part with the time of day."""
        output = io.BytesIO()
        self.file.save(output)
        with zipfile.ZipFile(output) as archive:
            return zipped({name: archive.read(name) for name in archive.namelist()})

    def _add_table(self, table: Table) -> None:
        for part in layout.fit(table, layout.text_width(landscape=self.landscape), layout.WORD_FACE):
            self.add(caption(part.table.label, table.caption, properties=KEEP_WITH_NEXT))
            self.add(word_xml.table(part))
            self.add(paragraph(runs(" ").join(map(runs, part.table.notes)), style="TableNote"))

    def _add_picture(self, block: Figure | Photo, content: bytes, *, across: float) -> None:
        # `add_picture` searches the whole document for every picture, which is quadratic.
        number, image = next(self.picture_numbers), Image.from_blob(content)
        part = ImagePart.from_image(image, PackURI(f"/word/media/image{number}.{image.ext}"))
        relation = self.file.part.relate_to(part, RELATIONSHIP_TYPE.IMAGE)
        size = Pt(across), Pt(across * image.px_height / image.px_width)
        inline = CT_Inline.new_pic_inline(number, relation, block.name, *size)
        inline.docPr.set("descr", printable(plain(block.caption)))
        self.add(paragraph("", properties=KEEP_WITH_NEXT + _CENTRED)).add_r().add_drawing(inline)

    def _set_page(self) -> None:
        section = self.file.sections[-1]
        across, down = sorted((layout.PAGE_WIDTH, layout.PAGE_HEIGHT), reverse=self.landscape)
        section.orientation = WD_ORIENT.LANDSCAPE if self.landscape else WD_ORIENT.PORTRAIT
        section.page_width, section.page_height = Pt(across), Pt(down)
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Pt(layout.MARGIN)
        section.header_distance = section.footer_distance = Pt(layout.MARGIN / 2)

    def _set_styles(self) -> None:
        styles = self.file.styles
        for name, (size, bold, colour, before, after) in _STYLES.items():
            style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
            # The template's theme fonts and borders would win over what is set here.
            style.element._remove_rPr()
            for border in style.element.xpath(".//w:pBdr"):
                border.getparent().remove(border)
            style.font.name, style.font.size, style.font.bold = "Times New Roman", Pt(size), bold
            style.font.color.rgb = RGBColor.from_string(colour)
            style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
            style.paragraph_format.line_spacing = 1
        for name in ("Caption", "Table Note"):
            styles[name].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
        across, stops = layout.text_width(landscape=False), styles["Formula"].paragraph_format.tab_stops
        stops.add_tab_stop(Pt(across / 2), WD_TAB_ALIGNMENT.CENTER)
        stops.add_tab_stop(Pt(across), WD_TAB_ALIGNMENT.RIGHT)


def _parsed(xml: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w')}>{xml}</w:body>"))
