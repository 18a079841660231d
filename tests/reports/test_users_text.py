import io
import json
import shutil
import subprocess
from xml.etree import ElementTree

import lxml.html
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from evaluation.errors import InputError
from reports.document.build import build_document
from reports.document.render.pdf import render_pdf
from reports.document.typesetter import FONT_FOLDER_VARIABLE
from reports.files import build_files
from tests.needs import program
from tests.reports.reading_back import csv_rows, page_text, pdf_pages, squeezed, word
from tests.reports.records import HOSTILE, hostile_record, record_of

SHOWN = [text.replace("\x07", "[U+0007]") for text in HOSTILE]


@pytest.fixture(scope="module")
def files():
    return build_files(hostile_record())


def test_it_stays_text_on_the_page(files):
    assert all(text in page_text(files) for text in SHOWN)
    assert not lxml.html.fromstring(files["report.html"]).xpath("//b | //script | //style | //*[@style]")


def test_it_stays_text_in_word(files):
    document = word(files)
    assert set(SHOWN) <= {paragraph.text for paragraph in document.paragraphs}
    assert {cell.text for cell in document.tables[0].columns[0].cells} == {"Laboratory", *SHOWN}


def test_it_stays_text_in_the_pdf_which_says_what_it_had_no_font_for(files):
    text = squeezed("".join(pdf_pages(files)))
    for shown in SHOWN:
        assert squeezed(shown.replace("中国计量", "[U+4E2D][U+56FD][U+8BA1][U+91CF]")) in text
    assert squeezed("no font was installed") in text


def test_nothing_runs_over_the_edge_of_a_page(files):
    boxes = subprocess.run([program("pdftotext"), "-bbox", "-", "-"], input=files["report.pdf"], capture_output=True)
    pages = ElementTree.fromstring(boxes.stdout).findall(".//{*}page")
    assert pages
    for page in pages:
        assert max(float(each.get("xMax")) for each in page) < float(page.get("width")) - 50


def test_no_spreadsheet_gets_a_formula(files):
    sheets = openpyxl.load_workbook(io.BytesIO(files["kcdb.xlsx"]))
    cells = [cell for sheet in sheets for row in sheet.iter_rows() for cell in row]
    assert set(SHOWN) <= {cell.value for cell in cells}
    assert {cell.data_type for cell in cells} == {"s", "n"}
    written = {cell for name in files if name.endswith(".csv") for row in csv_rows(files[name]) for cell in row}
    assert "'=1+1" in written
    assert not [cell for cell in written if cell.startswith("=")]


def test_json_keeps_it_exactly_and_figures_show_it(files):
    assert [each["point"] for each in json.loads(files["kcdb.json"])["measurands"]] == HOSTILE
    labels = {"".join(each.itertext()) for each in ElementTree.fromstring(files["figures/en-map-01.svg"])}
    assert {text for text in SHOWN if len(text) < 20} <= labels


def test_file_names_hold_none_of_it(files):
    assert all(name.isascii() and name.translate(dict.fromkeys(b"/.-")).isalnum() for name in files)


def test_a_folder_of_fonts_brings_chinese_into_the_pdf(tmp_path, monkeypatch):
    listing = subprocess.run([program("fc-list"), ":lang=zh", "--format=%{file}\n"], capture_output=True, text=True)
    if not listing.stdout:
        pytest.skip("no Chinese font is installed")
    shutil.copy(listing.stdout.splitlines()[0], tmp_path)
    monkeypatch.setenv(FONT_FOLDER_VARIABLE, str(tmp_path))
    pdf = render_pdf(build_document(record_of({"中国计量": ("1", "1"), "B": ("2", "1")})))
    text = "".join(pdf_pages({"report.pdf": pdf}))
    assert "中国计量" in text
    assert "U+" not in text


def test_a_font_folder_that_is_not_there_is_named(monkeypatch):
    monkeypatch.setenv(FONT_FOLDER_VARIABLE, "no-such-folder")
    with pytest.raises(InputError, match="no-such-folder"):
        render_pdf(build_document(record_of()))


@settings(max_examples=6, deadline=None, derandomize=True, database=None)
@given(st.text(min_size=1, max_size=30))
def test_any_text_at_all_builds(text):
    files = build_files(record_of({f"A{text}": ("1", "1"), "B": ("2", "1")}, prose={"abstract": text}, marking=text))
    assert word(files).tables
    assert json.loads(files["kcdb.json"])["laboratories"][0]["acronym"] == f"A{text}"
