"""The sections that the pilot writes. Prose is plain text: nothing in it is markup, but for paragraphs and lists."""

import re
from itertools import groupby

from msgspec import Struct

from reports.document.model import Block, Bullets, Paragraph
from reports.document.text import sentence

PROSE_HELP = "An empty line starts a new paragraph, and a line that starts with “- ” is an item of a list."


class ProseSection(Struct, frozen=True):
    key: str
    title: str
    help: str


PROSE_SECTIONS = (
    ProseSection("abstract", "Abstract", "A few sentences. If empty, one is made from the result."),
    ProseSection("introduction", "Introduction", "Why the comparison was held, and what came before it."),
    ProseSection("participants", "Participants", "Anything to add to the table of laboratories."),
    ProseSection("standards", "Travelling standards", "Make, type and properties; how they were prepared."),
    ProseSection("circulation", "Circulation", "What happened on the way, beyond the dates in the table."),
    ProseSection("protocol", "Protocol", "The measurement procedure in short."),
    ProseSection("methods", "Methods and traceability", "Remarks on the laboratories' methods and equipment."),
    ProseSection("results", "Reported results", "Remarks on the results as they were reported."),
    ProseSection("stability", "Stability and drift", "What the repeat measurements say about the standards."),
    ProseSection("evaluation", "Evaluation", "Why this method was chosen. The method itself is described for you."),
    ProseSection("equivalence", "Degrees of equivalence", "Discussion, and laboratories' comments on their results."),
    ProseSection("linking", "Linking", "Remarks on the link to another comparison."),
    ProseSection("conclusions", "Conclusions", "What the comparison has shown."),
    ProseSection("acknowledgements", "Acknowledgements", "Help and funding."),
    ProseSection("references", "References", "One a line. The sources of the methods used are added after yours."),
)


def paragraphs(text: str) -> list[Block]:
    blocks: list[Block] = []
    for passage in re.split(r"\n\s*\n", text.replace("\r\n", "\n").strip()):
        lines = [line.strip() for line in passage.split("\n") if line.strip()]
        for is_list, run in groupby(lines, key=lambda line: line.startswith("- ")):
            if is_list:
                blocks.append(Bullets(tuple(sentence(line.removeprefix("- ")) for line in run)))
            else:
                blocks.append(Paragraph(sentence("\n".join(run))))
    return blocks
