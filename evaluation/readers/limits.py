"""How much is read before a file is refused."""

from evaluation.errors import InputError

MAX_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 200_000
MAX_CELLS = 4_000_000
MAX_COLUMNS = 16_384
MAX_SHEETS = 500
MAX_DEPTH = 100


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError("The file is larger than 20 MB. Send the results alone, without pictures or raw data.")


def check_rows(rows: int) -> None:
    # One more, for the header.
    if rows > MAX_ROWS + 1:
        raise InputError(f"The file has more than {MAX_ROWS:,} rows. Send the results alone, without raw data.")


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise InputError(f"The file has more than {MAX_CELLS:,} cells. Send the results alone, without raw data.")


def check_columns(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(f"The file has more than {MAX_COLUMNS:,} columns.")


def check_sheets(sheets: int) -> None:
    if sheets > MAX_SHEETS:
        raise InputError(f"The workbook has more than {MAX_SHEETS} sheets.")


class Tally:
    """Counts the rows and cells of all the sheets of one file."""

    def __init__(self) -> None:
        self.rows = self.cells = 0

    def add(self, *, width: int, rows: int = 1) -> None:
        self.rows += rows
        check_columns(width)
        check_rows(self.rows)
        self.add_cells(rows * width)

    def add_cells(self, cells: int) -> None:
        self.cells += cells
        check_cells(self.cells)
