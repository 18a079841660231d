import shutil
import subprocess
from collections import Counter

import pytest

from tests.reports.reading_back import page_tables, pdf_pages
from tests.reports.records import example_files


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_no_number_is_broken_over_two_lines(tmp_path):
    files = example_files("ccem-m-k1")
    (tmp_path / "report.docx").write_bytes(files["report.docx"])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "report.docx"], cwd=tmp_path, check=True)
    text = "\n".join(pdf_pages({"report.pdf": (tmp_path / "report.pdf").read_bytes()}))
    lines = "\n".join("".join(line.split()) for line in text.splitlines())
    numbers = Counter("".join(each.split()) for table in page_tables(files).values() for each in table["numbers"])
    assert len(numbers) > 100
    assert [number for number, times in numbers.items() if lines.count(number) < times] == []
