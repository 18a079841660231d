import pytest

from reports import files, jobs
from reports.document.record import record_json


@pytest.fixture
def use_real_documents(monkeypatch):
    """Call it before the lock whose files matter. The real ones take a second to make."""
    return lambda: monkeypatch.setattr(jobs, "build_files", files.build_files)


@pytest.fixture(autouse=True)
def _quick_documents(monkeypatch):
    def build_files(record, *, progress):
        progress(0.5)
        page = f"<article><nav>Contents</nav><p>The report of {record.version}</p></article>"
        everything = record_json(record)
        return {"report.html": page.encode(), "report.pdf": everything, "report.docx": everything, "kcdb.json": b"{}"}

    monkeypatch.setattr(jobs, "build_files", build_files)


@pytest.fixture
def evaluation(cast):
    cast.everyone_reports()
    return cast.evaluate()
