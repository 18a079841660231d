"""Numbers a document's sections, tables, figures and formulas, and fills in the mentions of them."""

from collections import Counter
from string import ascii_uppercase

from msgspec.structs import replace

from reports.document.model import Block, Document, Figure, Formula, Paragraph, Photo, Section, Subheading, Table
from reports.document.text import Span, spans


def numbered(document: Document) -> Document:
    counts: Counter[str] = Counter()
    labels: dict[str, str] = {}

    def following(kind: str) -> int:
        counts[kind] += 1
        return counts[kind]

    def number_block(block: Block, section_number: str) -> Block:
        match block:
            case Table() | Figure() | Photo():
                kind = "Table" if isinstance(block, Table) else "Figure"
                labels[f"{kind.lower()}:{block.name}"] = label = f"{kind} {following(kind)}"
                return replace(block, label=label)
            case Formula():
                return replace(block, label=f"({following('formula')})")
            case Subheading():
                return replace(block, label=f"{section_number}.{following(section_number)}")
        return block

    def number_section(section: Section) -> Section:
        number = ascii_uppercase[following("appendix") - 1] if section.appendix else str(following("section"))
        labels[f"section:{section.name}"] = f"{'Appendix' if section.appendix else 'Section'} {number}"
        blocks = tuple(number_block(block, number) for block in section.blocks)
        return replace(section, label=f"Appendix {number}" if section.appendix else number, blocks=blocks)

    sections = [number_section(section) for section in document.sections]
    filled = [replace(each, blocks=tuple(_filled(block, labels) for block in each.blocks)) for each in sections]
    return replace(document, sections=tuple(filled))


def _filled(block: Block, labels: dict[str, str]) -> Block:
    if not isinstance(block, Paragraph):
        return block
    return replace(block, text=tuple(Span(labels[each.target]) if each.target else each for each in spans(block.text)))
