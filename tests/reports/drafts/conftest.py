import pytest

from reports import jobs
from reports.document.record import record_json


@pytest.fixture
def real_documents():
    """A test that asks for this gets the real files, which take a second to make."""


@pytest.fixture(autouse=True)
def _quick_documents(request, monkeypatch):
    def build_files(record, *, progress):
        progress(0.5)
        page = f"<article><nav>Contents</nav><p>The report of {record.version}</p></article>"
        everything = record_json(record)
        return {"report.html": page.encode(), "report.pdf": everything, "report.docx": everything, "kcdb.json": b"{}"}

    if "real_documents" not in request.fixturenames:
        monkeypatch.setattr(jobs, "build_files", build_files)


@pytest.fixture
def evaluation(cast):
    cast.everyone_reports()
    return cast.evaluate()
