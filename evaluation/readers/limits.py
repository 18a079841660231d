"""How much is read before a file is refused."""

from evaluation.errors import InputError

MAX_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 200_000
MAX_CELLS = 4_000_000
MAX_COLUMNS = 4_096
MAX_SHEETS = 500
MAX_DEPTH = 100


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError("The file is larger than 20 MB. Send the results alone, without pictures or raw data.")


def check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError("The workbook is larger than 200 MB when unpacked. Send the results alone.")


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
    """Counts what all the sheets of one file hold. A workbook can name one long text in any number of cells."""

    def __init__(self) -> None:
        self._rows = self._cells = self._characters = 0

    def add_row(self, cells: list[str], *, times: int = 1) -> None:
        self._rows += times
        check_columns(len(cells))
        check_rows(self._rows)
        self.add_cells(times * len(cells), characters=times * sum(map(len, cells)))

    def add_cells(self, cells: int, *, characters: int = 0) -> None:
        self._cells += cells
        self._characters += characters
        check_cells(self._cells)
        check_unpacked(self._characters)
