import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from comparisons import audit, current
from comparisons.actions.importing import import_folder
from comparisons.models import Comparison, Status
from comparisons.setting import setting
from evaluation import evaluate
from evaluation.folder import read_folder
from evaluation.plan import plan_with
from kcpilot.paths import EXAMPLES
from tests.comparisons.protocol.pages import text

FOLDERS = sorted(each.parent for each in EXAMPLES.glob("*/comparison.toml"))
PLAN = b'[comparison]\nidentifier = "SIM.EM-S99"\n'
RESULTS = b"lab,value,u\nONE,1.0,0.1\nTWO,1.1,0.1\n"


def figures(measurements, plan):
    result = evaluate(measurements, plan_with(plan, {"monte_carlo.trials": 10_000}))
    return [(point.point, point.references, point.doe, point.pairs, point.findings) for point in result.points]


def upload(person, files, **fields):
    sent = [SimpleUploadedFile(name, content) for name, content in files.items()]
    return person.client.post("/new/import/", {"folder": sent, **fields}, follow=True)


@pytest.mark.parametrize("path", FOLDERS, ids=lambda path: path.name)
def test_an_imported_example_evaluates_exactly_as_its_folder_does(cast, path):
    folder = read_folder(path)
    comparison = import_folder(actor=cast.outsider.user, folder=folder, slug=path.name)

    on_site = figures(current.measurements(comparison), current.plan_version(comparison).plan)
    assert on_site
    assert on_site == figures(folder.measurements, folder.plan)
    assert audit.first_fault(comparison) is None
    stored = setting(comparison)
    assert stored.standards == folder.setting.standards
    assert set(stored.visits) == set(folder.setting.visits)
    assert {each.acronym for each in stored.laboratories} >= {each.acronym for each in folder.setting.laboratories}


def test_a_zipped_folder_makes_one_submission_a_laboratory_loop_and_run(cast):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as packing:
        for file in (EXAMPLES / "sim-m-d-s6").iterdir():
            packing.write(file, f"hydrometers/{file.name}")
    for _ in range(2):
        upload(cast.outsider, {"folder.zip": archive.getvalue()}, once="one click")

    comparison = Comparison.objects.get(identifier="SIM.M.D-S6")
    assert comparison.status == Status.MEASURED
    assert comparison.submissions.filter(laboratory__acronym="CENAM", on_behalf=False).count() == 3
    assert comparison.submissions.get(laboratory__acronym="LATU").on_behalf
    assert comparison.laboratories.get(acronym="INTI").withdrawn_at


def test_files_that_name_no_pilot_ask_for_ones_laboratory(cast):
    files = {"comparison.toml": PLAN, "results.csv": RESULTS}
    assert "name no pilot laboratory" in text(upload(cast.outsider, files))
    assert upload(cast.outsider, files, laboratory="TWO").context["seat"].sees_values


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"results.csv": RESULTS}, "There is no comparison.toml"),
        ({"folder.zip": b"not an archive"}, "is damaged"),
        ({"comparison.toml": PLAN, "results.csv": RESULTS, "labs.csv": b"lab,withdrawn\nONE,\nTWO,Left\n"}, "yet has"),
    ],
)
def test_a_bad_folder_is_refused_with_its_cause_and_nothing_is_stored(cast, files, cause):
    assert cause in text(upload(cast.outsider, files, laboratory="ONE"))
    assert Comparison.objects.count() == 1
