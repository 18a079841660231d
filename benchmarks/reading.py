"""How reading grows from 4,000 to 40,000 rows, and how soon a file past a limit is refused.

    uv run benchmarks/reading.py

Each reading runs in a process of its own. Times are processor time, and memory is the peak above that of a process
that reads two rows. The exit status is 1 if a target is missed.
"""

import io
import json
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from evaluation.readers import read_results
from evaluation.readers.limits import MAX_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES

SMALL, LARGE = 4_000, 40_000
MOST_GROWTH, MOST_SECONDS, MOST_MEGABYTES = 13, 1, 300


def table(size):
    yield ["lab", "point", "value", "U", "k", "unit"]
    for index in range(size):
        yield [f"Lab {index % 40}", f"{index // 40 + 1} A", round(2 + index * 1e-7, 7), 0.000016, 2, "mT"]


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def csv(size):
    return "\n".join(";".join(map(str, row)).replace(".", ",") for row in table(size)).encode()


def xlsx(size, extra=""):
    def cell(reference, value):
        content = f't="inlineStr"><is><t>{value}</t></is>' if isinstance(value, str) else f's="0"><v>{value}</v>'
        return f'<c r="{reference}" {content}</c>'

    rows = "".join(
        f'<row r="{number}">' + "".join(map(cell, (f"{letter}{number}" for letter in "ABCDEF"), row)) + "</row>"
        for number, row in enumerate(table(size), 1)
    )
    return zipped(
        {
            "xl/workbook.xml": '<workbook><sheet name="Results" r:id="a"/></workbook>',
            "xl/_rels/workbook.xml.rels": '<r><Relationship Id="a" Type="/worksheet" Target="sheet.xml"/></r>',
            "xl/sheet.xml": f"<worksheet><sheetData>{rows}{extra}</sheetData></worksheet>",
        }
    )


def ods(size):
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        return f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p></table:table-cell>"

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in table(size))
    return zipped({"content.xml": f'<table:table table:name="Results">{rows}</table:table>'})


def formatted_to_the_end():
    return xlsx(5, "".join(f'<row r="{n}"><c r="A{n}" s="0"/><c r="B{n}" s="0"/></row>' for n in range(7, 2**20 + 1)))


PAST_A_LIMIT = {
    "20 MB": lambda: bytes(MAX_BYTES + 1),
    "200,000 rows, CSV": lambda: csv(MAX_ROWS + 1),
    "200,000 rows, .xlsx": lambda: xlsx(MAX_ROWS + 1),
    "200,000 rows, .ods": lambda: ods(MAX_ROWS + 1),
    "200 MB unpacked": lambda: zipped({"xl/workbook.xml": bytes(MAX_UNPACKED_BYTES + 1)}),
    "XML depth 100": lambda: b"<a>" * 1_000_000,
}


def peak_megabytes():
    """Linux lets ru_maxrss inherit the parent's peak, so its own account is read where there is one."""
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 2**10
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def read_here(path):
    content, start = Path(path).read_bytes(), time.process_time()
    reading = read_results(content, "file")
    print(json.dumps([time.process_time() - start, peak_megabytes(), len(reading.results)]))


def measure(content, *, results):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "file").write_bytes(content)
        seconds, megabytes, found = json.loads(subprocess.check_output([sys.executable, __file__, f"{folder}/file"]))
    if found != results:
        sys.exit(f"{found} results were read, not {results}.")
    return seconds, megabytes


def main():
    met = True
    for make in (csv, xlsx, ods):
        (_, base), small, large = (measure(make(size), results=size) for size in (2, SMALL, LARGE))
        slower, larger = large[0] / small[0], (large[1] - base) / (small[1] - base)
        met &= max(slower, larger) <= MOST_GROWTH
        print(
            f"{make.__name__:5} {small[0]:.2f} s to {large[0]:.2f} s (×{slower:.1f}), "
            f"{small[1] - base:.0f} MB to {large[1] - base:.0f} MB (×{larger:.1f})"
        )
    print(
        "Formatted down to row 1,048,576: {:.2f} s, {:.0f} MB in all".format(
            *measure(formatted_to_the_end(), results=5)
        )
    )
    for name, make in PAST_A_LIMIT.items():
        seconds, megabytes = measure(make(), results=0)
        met &= seconds < MOST_SECONDS and megabytes < MOST_MEGABYTES
        print(f"Past {name}: refused in {seconds:.2f} s, {megabytes:.0f} MB in all")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(read_here(sys.argv[1]) if sys.argv[1:] else main())
