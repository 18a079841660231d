"""One pipeline from whatever a laboratory sends to reported results."""

from evaluation.readers.choices import Choices
from evaluation.readers.dates import parse_date
from evaluation.readers.numbers import parse_number
from evaluation.readers.pipeline import read_budget, read_results, read_rows
from evaluation.readers.reading import Question, Reading
from evaluation.readers.tables import Table, TableRow, read_table

__all__ = [
    "Choices",
    "Question",
    "Reading",
    "Table",
    "TableRow",
    "parse_date",
    "parse_number",
    "read_budget",
    "read_results",
    "read_rows",
    "read_table",
]
