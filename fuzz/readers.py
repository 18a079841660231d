"""Fuzzes one reader: `uv run --with atheris python fuzz/readers.py TARGET FOLDER [-max_total_time=600]`.

Reading never raises, so any exception is a find. Each new kind is saved in FOLDER/finds, and the run goes on.
"""

import contextlib
import io
import sys
import traceback
import zipfile
from decimal import Decimal
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["evaluation", "xlrd"]):
    from evaluation import units
    from evaluation.errors import InputError
    from evaluation.inputs import Point
    from evaluation.readers import parse_date, parse_number, read_results, read_table
    from evaluation.readers.dates import parse_period
    from evaluation.readers.formats import certificate, consensus_builder, ods, xls, xlsx  # noqa: F401
    from evaluation.readers.headers import parse_header
    from evaluation.readers.point_names import split_name

POINTS = (
    Point(name="10 V up", unit="mV", nominal=Decimal(10), nominal_unit="V", tolerance=Decimal(5)),
    Point(name="10 V down", unit="mV", nominal=Decimal(10), nominal_unit="V"),
    Point(name="20 °C", unit="K", nominal=Decimal(20), nominal_unit="°C", standards=("S1",)),
)
XLSX_PARTS = (
    "xl/worksheets/sheet1.xml",
    "xl/sharedStrings.xml",
    "xl/styles.xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
)


def read(content, filename="file"):
    for reading in (read_results(content, filename), read_results(content, filename, points=POINTS, lab="A")):
        assert reading.results or not reading.ready, "nothing read and nothing said"
        assert all(result.u > 0 and result.value.is_finite() for result in reading.results)


def read_zipped(names, data):
    """Mutating a ZIP file only breaks its checksums, so the input is its parts, with a form feed between them."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, part in zip(names, data.split(b"\f"), strict=False):
            archive.writestr(name, part)
    read(data if data.startswith(b"PK") else packed.getvalue())


def read_text(data):
    read(data)
    with contextlib.suppress(InputError):
        read_table(data, required=["lab"])


def read_cell(data):
    text = data.decode(errors="ignore")
    for parse in (parse_number, parse_date, parse_period, parse_header, split_name):
        with contextlib.suppress(InputError):
            parse(text)
    with contextlib.suppress(InputError):
        source, _, target = text.partition(">")
        units.convert(Decimal(1), source, target)


TARGETS = {
    "text": read_text,
    "cells": read_cell,
    "ncb": lambda data: read(data, "file.ncb"),
    "json": read,
    "certificate": read,
    "xlsx": lambda data: read_zipped(XLSX_PARTS, data),
    "ods": lambda data: read_zipped(["content.xml"], data),
    "xls": read,
}


def main():
    target, folder, *options = sys.argv[1:]
    corpus, finds = Path(folder, target), Path(folder, "finds")
    corpus.mkdir(parents=True, exist_ok=True)
    finds.mkdir(exist_ok=True)

    def run(data):
        try:
            TARGETS[target](data)
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            find = finds / f"{target}-{type(error).__name__}-{Path(frame.filename).stem}-{frame.lineno}"
            if not find.exists():
                find.write_bytes(data)
                traceback.print_exc()

    seeds = Path(__file__).parent / "seeds" / target
    defaults = ["-max_total_time=600", "-timeout=120", f"-artifact_prefix={finds}/{target}-"]
    atheris.Setup([sys.argv[0], *defaults, *options, str(corpus), str(seeds)], run)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
