"""The oracle is the page: every other format must give its numbers back."""

import io
import json
import re
from collections import Counter, defaultdict
from decimal import Decimal

import openpyxl
import pytest

from reports.document.record import read_record, record_json
from reports.files import build_files, content_type
from tests.reports.reading_back import csv_rows, page_tables, pdf_pages, squeezed, word_tables
from tests.reports.records import EXAMPLE_NAMES, eighteen_digits, example, example_files, full_files, full_record


@pytest.fixture(params=[*EXAMPLE_NAMES, "full", "digits"], scope="module")
def files(request):
    if request.param == "digits":
        return build_files(eighteen_digits())
    return full_files() if request.param == "full" else example_files(request.param)


def number(text):
    return None if text == "—" else Decimal(squeezed(text).replace("−", "-"))


def page_degrees(files):
    """For each point that has them, D and U by laboratory, as the page shows them."""
    for name, table in page_tables(files).items():
        if name.startswith("tables/equivalence-"):
            column = next(i for i, heading in enumerate(csv_rows(files[name])[0]) if heading.startswith("D_i"))
            degrees = {row[0]: (number(row[column]), number(row[column + 1])) for row in table["rows"]}
            yield int(name.split("-")[1].removesuffix(".csv")) - 1, degrees


def test_word_has_every_number_of_every_table(files):
    in_word = word_tables(files)
    for table in page_tables(files).values():
        assert not Counter(table["numbers"]) - Counter(in_word[table["label"]]), table["label"]


def test_the_pdf_has_every_number_of_every_table(files):
    text = "\n".join(pdf_pages(files))
    pieces = re.split(r"(?m)^(Table \d+)(?:, part \d+ of \d+)?\. ", text)
    in_pdf = defaultdict(str)
    for label, piece in zip(pieces[1::2], pieces[2::2], strict=True):
        in_pdf[label] += squeezed(piece)
    for table in page_tables(files).values():
        for shown, times in Counter(map(squeezed, table["numbers"])).items():
            assert in_pdf[table["label"]].count(shown) >= times, (table["label"], shown)


def test_the_pdf_has_each_degree_of_equivalence_in_its_own_row(files):
    text = squeezed("".join(pdf_pages(files)))
    rows = [row for name, table in page_tables(files).items() if "/equivalence-" in name for row in table["rows"]]
    assert rows
    for row in rows:
        assert squeezed("".join(row[:-1])) in text


def test_each_csv_file_has_the_cells_of_its_table(files):
    for name, table in page_tables(files).items():
        for on_page, in_file in zip(table["rows"], csv_rows(files[name])[1:], strict=True):
            for shown, written in zip(on_page, in_file, strict=True):
                as_number = shown.replace("\u202f", "").replace("−", "-").replace("—", "")
                assert written in (shown, f"'{shown}", as_number) or "E_n" in written


def test_kcdb_json_has_the_degrees_of_equivalence_of_the_page(files):
    measurands = json.loads(files["kcdb.json"], parse_float=Decimal, parse_int=Decimal)["measurands"]
    for index, on_page in page_degrees(files):
        scale, exported = measurands[index]["scale"], measurands[index]["degrees_of_equivalence"]
        assert exported
        for each in exported:
            assert on_page[each["lab"]] == (each["D"].scaleb(-scale), each["U"] and each["U"].scaleb(-scale))


def test_the_workbook_has_the_degrees_of_equivalence_of_the_page(files):
    sheets = openpyxl.load_workbook(io.BytesIO(files["kcdb.xlsx"])).worksheets[1:]
    for index, on_page in page_degrees(files):
        rows = list(sheets[index].values)
        matrix = rows[[row[0] for row in rows].index("Laboratory i") + 1 :]
        assert matrix
        for lab, d, expanded, *_ in matrix:
            assert on_page[lab] == (Decimal(str(d)), None if expanded == "not available" else Decimal(str(expanded)))


def test_a_stored_record_gives_the_same_bytes_again():
    assert build_files(read_record(record_json(full_record()))) == full_files()


def test_every_figure_comes_in_three_formats_and_every_file_has_a_type():
    files = full_files()
    stems = {name.removesuffix(".svg") for name in files if name.endswith(".svg")}
    assert len(stems) > 10
    for stem in stems:
        assert (files[f"{stem}.pdf"][:5], files[f"{stem}.png"][1:4]) == (b"%PDF-", b"PNG")
    assert "application/octet-stream" not in map(content_type, files)


def test_progress_rises_to_one_and_can_stop_the_build():
    seen = []
    build_files(example("ccem-m-k1"), progress=seen.append)
    assert seen == sorted(seen)
    assert seen[-1] == 1
    with pytest.raises(ZeroDivisionError):
        build_files(example("ccem-m-k1"), progress=lambda fraction: 1 / 0)
