import io

import lxml.html
import pypdf
import pytest
from docx.enum.section import WD_ORIENT

from reports.document.model import Column, Number, Table
from reports.document.numbers import Scale
from reports.document.render import layout
from reports.document.render.alignment import paddings
from reports.document.render.html import render_text, with_files_at
from reports.document.render.paging import fit_figures
from reports.document.sections.equivalence import equivalence
from reports.document.text import explanation, formula, plain, sentence
from reports.figures.canvas import WIDTH
from reports.files import build_files
from tests.reports.reading_back import pdf_pages, squeezed, word
from tests.reports.records import example_files, forty_labs, full_files, full_record, record_of


def test_quantities_and_running_indices_are_italic_and_labels_upright():
    assert render_text(formula("D_i / 10⁻⁶")) == "<i>D</i><sub><i>i</i></sub> / 10<sup>−6</sup>"
    assert render_text(formula("cov(u_stab)")) == "cov(<i>u</i><sub>stab</sub>)"
    assert plain(formula("V_{i,j} / 10⁻⁶")) == "V_i,j / 10⁻⁶"


def test_words_keep_their_units_and_underscores():
    assert sentence("file_name at 10 V, $x_i$") == "file_name at 10 V, $x_i$"
    assert render_text(explanation("At 10 V the pilot's u is a part")) == "At 10 V the pilot&#x27;s <i>u</i> is a part"


def test_shorter_numbers_are_padded_to_the_decimal_sign():
    rows = tuple((Number(text),) for text in ("−2.024\u202f129", "15\u202f300", "0.5", "2.0314"))
    table = Table(name="", caption="", columns=(Column(""),), rows=rows)
    assert paddings(table) == [[""], [".000\u202f000"], ["00\u202f000"], ["\u202f00"]]


def test_a_wide_table_is_split_between_groups_and_repeats_its_first_column():
    columns = (Column("Laboratory"), *(Column(symbol, f"L{n}") for n in range(20) for symbol in "DU"))
    table = Table(name="", caption="", columns=columns, rows=(("A", *(Number(f"{n}.000") for n in range(40))),))
    parts = layout.fit(table, 480, layout.PDF_FACE)
    assert len(parts) > 1
    assert all(sum(part.widths) <= 480.001 and part.table.rows[0][0] == "A" for part in parts)
    assert all(part.table.columns[1].heading == "D" for part in parts)
    assert [cell for part in parts for cell in part.table.rows[0][1:]] == list(table.rows[0][1:])


def test_every_page_carries_version_marking_and_fingerprint():
    record, section = full_record(), word(full_files()).sections[0]
    in_word = "".join(section.header._element.itertext()) + "".join(section.footer._element.itertext())
    for page in (*pdf_pages(full_files()), in_word):
        assert all(mark in page for mark in (record.version, record.marking, record.fingerprint))
    assert all("Demonstration, not the published report" in page for page in pdf_pages(example_files("ccem-m-k1")))


def test_the_pdf_is_pdf_a_and_holds_the_picture():
    reader = pypdf.PdfReader(io.BytesIO(full_files()["report.pdf"]))
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("2", "B")
    assert [image.image.size for page in reader.pages[:3] for image in page.images] == [(320, 200)]


def test_forty_laboratories_go_on_landscape_pages_with_repeated_heads():
    files = build_files(forty_labs())
    pages = pypdf.PdfReader(io.BytesIO(files["report.pdf"])).pages
    landscape = [page.extract_text() for page in pages if page.mediabox.width > page.mediabox.height]
    assert len(landscape) >= 4
    assert all("Laboratory" in text and "LAB-00" in text and "LAB-39" in text for text in landscape)
    assert WD_ORIENT.LANDSCAPE in [section.orientation for section in word(files).sections]
    assert all(table._tbl.xpath("w:tr[1]/w:trPr/w:tblHeader") for table in word(files).tables)


def test_word_has_real_headings_and_subscripts():
    document = word(full_files())
    assert "1 Introduction" in [each.text for each in document.paragraphs if each.style.name == "Heading 1"]
    assert "n" in [run.text for each in document.paragraphs for run in each.runs if run.font.subscript]


def test_the_page_finds_each_of_its_files_at_the_given_address():
    files = full_files()
    addresses = lxml.html.fromstring(with_files_at(files["report.html"].decode(), "/a1/")).xpath("//@src | //@href")
    assert {each.removeprefix("/a1/") for each in addresses if not each.startswith("#")} == {
        name for name in files if "/" in name and "kcdb" not in name
    }
    prose = build_files(record_of(prose={"abstract": 'src="figures/'}))["report.html"].decode()
    assert "src=&quot;figures/" in with_files_at(prose, "/a1/")


def test_typed_exponents_of_units_are_raised():
    assert plain(Scale("kg/m3", -6).heading("D_i")) == "D_i / (10⁻⁶ kg/m³)"
    assert [Scale(unit).name for unit in ("m s^-2", "cmH2O", "")] == ["m s⁻²", "cmH2O", "1"]


def test_a_heading_that_fits_can_be_searched_for_in_the_pdf():
    assert not any("\u200b" in page for page in pdf_pages(example_files("sim-m-m-s9")))


def test_the_figures_and_table_of_a_point_share_a_page():
    pages = [squeezed(page) for page in pdf_pages(example_files("euramet-m-p-s9"))]
    graphs = [page for page in pages if "Graphofequivalenceat" in page]
    assert len(graphs) == 12
    assert all("Resultsat" in page and "isastandarduncertainty" in page for page in graphs)


@pytest.mark.parametrize(("record", "kept"), [(record_of, True), (forty_labs, False)])
def test_figures_keep_their_size_where_they_fit_and_where_nothing_helps(record, kept):
    blocks, widths = fit_figures(equivalence(record()).blocks, layout.WORD_FACE)
    assert [figure.keep_with_next for figure in blocks[-3:-1]] == [kept, kept]
    assert set(widths.values()) == {WIDTH}


def test_the_last_reference_is_not_left_alone_on_a_page():
    (page,) = (page for page in pdf_pages(example_files("euramet-m-p-s9")) if "[3] Saxholm" in page)
    assert "[1] M. G. Cox" in page
