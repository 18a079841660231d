"""Reads tables and text back from each format, with other code than wrote them."""

import csv
import io
from functools import cache

import docx
import lxml.html
import pypdf


def page_tables(files):
    """Each table's caption and rows, by its CSV file's name."""
    tables = {}
    for figure in lxml.html.fromstring(files["report.html"].decode()).find_class("document-table"):
        rows = [[cell.text_content() for cell in row] for row in figure.findall(".//tbody/tr")]
        numbers = [cell.text_content() for cell in figure.xpath(".//td[@class='number']")]
        label = figure.find("figcaption/strong").text.rstrip(".")
        tables[figure.find(".//a[@download]").get("href")] = {"label": label, "rows": rows, "numbers": numbers}
    return tables


def page_text(files):
    return lxml.html.fromstring(files["report.html"].decode()).text_content()


def pdf_pages(files):
    return _pages(files["report.pdf"])


@cache
def _pages(pdf):
    return [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def word(files):
    return docx.Document(io.BytesIO(files["report.docx"]))


def word_tables(files):
    """The cells of all parts of each table, by its label."""
    tables = {}
    for table in word(files).element.body.xpath("w:tbl"):
        label = "".join(table.getprevious().xpath(".//w:t/text()")).split(".")[0].split(",")[0]
        cells = table.xpath("w:tr[not(w:trPr/w:tblHeader)]/w:tc")
        tables.setdefault(label, []).extend("".join(text.text or "" for text in cell.iter("{*}t")) for cell in cells)
    return tables


def csv_rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


def squeezed(text):
    """Without the spaces and line breaks that are a matter of layout."""
    return "".join(text.replace("\u200b", "").split())
