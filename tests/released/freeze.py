"""Freeze what this version stores and offers: `python -m tests.released.freeze VERSION`."""

import hashlib
import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

import django

from tests.services.processes import ROOT, eventually, run
from tests.services.sites import Laptop

SECOND_FACTOR = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"
DOWNLOADS = ("report.pdf", "kcdb.json", "bundle.zip")


def freeze_site(folder):
    with tempfile.TemporaryDirectory() as scratch, Laptop(Path(scratch)) as site:
        token = site.add_cast().python(f"""
            from allauth.mfa.totp.internal.auth import TOTP
            from comparisons.actions.tokens import create_token
            TOTP.activate(User.objects.get(email="a@example.org"), "{SECOND_FACTOR}")
            print(json.dumps(create_token(actor=User.objects.get(email="pilot@example.org"), name="Test", days=36500)))
        """)
        site.pilot.wait(site.pilot.post("evaluations/"), "done")
        site.pilot.post("drafts/")
        eventually(lambda: site.a.request("GET", "kcdb.json").ok, "Draft A")
        files = {name: site.a.get(name).content for name in DOWNLOADS}
        run("kcpilot", "backup", folder / "backup.zip", "--data", site.data)
    (folder / "bundle.zip").write_bytes(files["bundle.zip"])
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    (folder / "site.json").write_text(json.dumps({"test_token": token, "sha256": hashes}, indent=1) + "\n")


def freeze_folder(folder):
    shutil.copytree(ROOT / "examples/sim-m-m-s9", folder / "folder")
    points = json.loads(run("kcpilot", "evaluate", folder / "folder", "--json").stdout)["points"]
    figures = {f"{point['point']}, {row['lab']}": [row["d"], row["U"]] for point in points for row in point["doe"]}
    (folder / "folder.json").write_text(json.dumps(figures) + "\n")


def freeze_surface(folder):
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.released import surface

    (folder / "openapi.json").write_text(json.dumps(surface.openapi(), ensure_ascii=False) + "\n", encoding="utf-8")
    (folder / "names.txt").write_text("\n".join(sorted(set(surface.names()))) + "\n", encoding="utf-8")


if __name__ == "__main__":
    release = Path(__file__).parent / sys.argv[1]
    release.mkdir()
    for freeze in (freeze_site, freeze_folder, freeze_surface):
        freeze(release)
