import subprocess
import sys

import pytest

from evaluation.errors import InputError
from evaluation.readers import Choices, read_results, read_table
from tests.evaluation.readers.making import read, xlsx


def untouched_form(reading):
    fields = (*reading.questions, *reading.settings, *(each for table in reading.previews for each in table.columns))
    return {field.key: next(option.value for option in field.options if option.selected) for field in fields}


def test_each_cell_is_shown_as_sent_beside_its_reading_or_its_problem():
    reading = read_results("lab;value / mT;U (k=2) / µT\nA;2,5;8\nB;#DIV/0!;0", "file")
    (preview,) = reading.previews
    assert preview.columns[2].meaning == "Expanded uncertainty U, in µT, k = 2"
    good, bad = preview.rows
    assert [(cell.sent, cell.read) for cell in good.cells] == [("A", "A"), ("2,5", "2.5 mT"), ("8", "u = 0.004 mT")]
    assert [bool(cell.problem) for cell in bad.cells] == [False, True, True]
    assert len(reading.problems) == 2


def test_a_long_table_shows_its_first_rows_and_those_with_a_problem():
    table = "lab,value,u\n" + "".join(f"L{index},1,1\n" for index in range(600)) + "Last,1,0"
    (preview,) = read_results(table, "file").previews
    assert (preview.rows[-1].number, preview.rows_not_shown) == (602, 100)


def test_sending_the_form_back_untouched_answers_nothing():
    reading = read_results("lab;value;u;k;date\nA;1;1;2;01/02/2024", "file")
    assert {question.key for question in reading.questions} == {"k", "date_order"}
    assert Choices().answered(untouched_form(reading) | {"token": "x"}) == Choices()


def test_a_workbook_with_no_header_is_read_by_answering_questions():
    book, choices = xlsx(Data=[["X", 1.5, 0.2], ["Y", 1.6, 0.4]]), Choices(columns={"Data!A": "lab"})
    for answer in ("Data!B", "Data!C", "2"):
        reading = read_results(book, "file", choices=choices)
        choices = choices.answered(untouched_form(reading) | {reading.questions[0].key: answer})
    assert read(book, "lab", "value", "u", choices=choices) == ["X | 1.5 | 0.1", "Y | 1.6 | 0.2"]


@pytest.mark.parametrize("answers", [{"decimal_sign": ";"}, {"k": "two"}, {"date_order": "year"}])
def test_an_answer_that_was_not_on_offer_is_refused(answers):
    with pytest.raises(InputError):
        Choices().answered(answers)


def test_any_table_is_read_by_its_headers_with_its_own_decimal_sign():
    text = "Points\nName\tNominal value\tNote\n1 V\t1,234\tx\n2 V\t2,5"
    first, second = read_table(text, "pasted", required=["name"], columns={"nominal": ["nominal value"]}).rows
    assert (first["name"], str(first.number("nominal")), second["Note"]) == ("1 V", "1.234", "")
    with pytest.raises(InputError, match="pasted, row 3, column Note"):
        first.number("Note")
    with pytest.raises(InputError, match="no column “unit”"):
        read_table(text, required=["name", "unit"])


def test_a_plain_file_is_read_without_the_heavy_libraries():
    program = (
        "import sys; from evaluation.readers import read_results;"
        "read_results(b'lab,value,u,unit\\nA,1,1,mT\\nB,1,1,T', 'file').checked();"
        "assert not {'pint', 'numpy', 'openpyxl', 'xlrd', 'xlsxwriter'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_list_without_a_heading_is_told_that_it_needs_one():
    with pytest.raises(InputError, match="The first row must name the columns"):
        read_table("1 kg\n500 g", required=["point"])
