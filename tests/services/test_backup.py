import json
import shutil
import sqlite3
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.services.processes import ROOT, PostgreSQL, environment, eventually, run
from tests.services.sites import Api, Laptop

pytestmark = pytest.mark.services

SECOND_FACTOR = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"
DOWNLOADS = ("report.pdf", "bundle.zip", "kcdb.xlsx")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A site with a locked draft, backed up while a laboratory keeps sending results."""
    with Laptop(tmp_path_factory.mktemp("original")) as site:
        site.add_cast().python(f"""
            from allauth.mfa.totp.internal.auth import TOTP
            TOTP.activate(User.objects.get(email="a@example.org"), "{SECOND_FACTOR}")
        """)
        site.pilot.wait(site.pilot.post("evaluations/"), "done")
        site.pilot.post("drafts/")
        eventually(lambda: site.a.request("GET", "kcdb.json").ok, "Draft A")
        site.downloads = [site.a.get(name).content for name in DOWNLOADS]
        site.backup = site.data.parent / "backup.zip"
        with ThreadPoolExecutor(1) as pool:
            backing_up = pool.submit(run, "kcpilot", "backup", site.backup, "--data", site.data)
            while not backing_up.done():
                site.pilot.wait(site.pilot.post("evaluations/"), "done")
            backing_up.result()
    return site


def restore(backup, data, *, status=0, **variables):
    return run("kcpilot", "restore", backup, "--data", data, env=environment(**variables), status=status)


def test_a_laptops_backup_restores_into_postgresql_and_back(site, tmp_path):
    postgres = PostgreSQL()
    try:
        server = Laptop(tmp_path / "server", DATABASE_URL=postgres.start().new_database("restored"))
        run("kcpilot", "upgrade", env=server.env)
        run("kcpilot", "restore", site.backup, env=server.env)
        with server:
            pilot = Api(server, site.tokens["pilot"])
            pilot.wait(pilot.post("evaluations/"), "done")
            run("kcpilot", "backup", tmp_path / "again.zip", env=server.env)
    finally:
        postgres.remove()
    laptop = Laptop(tmp_path / "laptop")
    restore(tmp_path / "again.zip", laptop.data)
    with laptop:
        assert [Api(laptop, site.tokens["a"]).get(name).content for name in DOWNLOADS] == site.downloads
    assert laptop.python("""
        from allauth.mfa.models import Authenticator
        from allauth.mfa.utils import decrypt
        from tests.cast import PASSWORD
        factor = Authenticator.objects.get()
        fault = audit.first_fault(Comparison.objects.get())
        print(json.dumps([factor.user.check_password(PASSWORD), decrypt(factor.data["secret"]), fault]))
    """) == [True, SECOND_FACTOR, None]
    with pytest.raises(sqlite3.IntegrityError, match="permanent"):
        sqlite3.connect(laptop.data / "kcpilot.sqlite3").execute("DELETE FROM reports_draft")


def test_a_backup_is_private_and_noted(site):
    assert site.backup.stat().st_mode & 0o777 == 0o600
    assert site.python("print(int(Site.current().last_backup_at is not None))")


def test_a_backup_replaces_an_older_one_but_never_another_file(site, tmp_path):
    database = site.data / "kcpilot.sqlite3"
    run("kcpilot", "backup", database, "--data", site.data, status=1)
    assert database.read_bytes().startswith(b"SQLite format 3")
    older = shutil.copy(site.backup, tmp_path / "older.zip")
    run("kcpilot", "backup", older, "--data", site.data)
    assert older.read_bytes() != site.backup.read_bytes()


def test_restore_refuses_to_overwrite(site):
    assert "already holds data" in restore(site.backup, site.data, status=1).stderr


@pytest.mark.parametrize("damage", ["cut short", "one bit", "rewritten", "missing"])
def test_restore_refuses_a_damaged_file_and_touches_nothing(site, tmp_path, damage):
    damaged, content = tmp_path / "damaged.zip", bytearray(site.backup.read_bytes())
    if damage in ("cut short", "one bit"):
        content[len(content) // 2] ^= 1
        damaged.write_bytes(content[:-1000] if damage == "cut short" else content)
    else:
        with zipfile.ZipFile(site.backup) as whole, zipfile.ZipFile(damaged, "w") as copy:
            copy.comment = whole.comment
            for name in whole.namelist():
                if damage == "rewritten" or "submission" not in name:
                    copy.writestr(name, whole.read(name).replace(b"10.002", b"10.003"))
    assert "damaged" in restore(damaged, tmp_path / "data", status=1).stderr
    assert not (tmp_path / "data").exists()


def test_restore_checks_every_chain(site, tmp_path):
    shutil.copytree(site.data, tmp_path / "tampered")
    with sqlite3.connect(tmp_path / "tampered/kcpilot.sqlite3") as database:
        database.execute("DROP TRIGGER comparisons_auditentry_no_update")
        database.execute("UPDATE comparisons_auditentry SET content_json = replace(content_json, 'LAB-A', 'LAB-Z')")
    run("kcpilot", "backup", tmp_path / "backup.zip", "--data", tmp_path / "tampered")
    assert "audit chain of TEST.EM-S1 is broken" in restore(tmp_path / "backup.zip", tmp_path / "data", status=1).stderr


def test_an_upgrade_on_sqlite_first_makes_a_backup_that_restores(site, tmp_path):
    old = tmp_path / "old"
    shutil.copytree(site.data, old)
    run(sys.executable, ROOT / "manage.py", "migrate", "mfa", "0001", env=environment(KCPILOT_DATA=old))
    run("kcpilot", "upgrade", "--data", old)
    (backup,) = old.glob("before-upgrade-*.zip")
    migrations = json.loads(zipfile.ZipFile(backup).read("manifest.json"))["migrations"]
    assert [name for app, name in migrations if app == "mfa"] == ["0001_initial"]
    assert "Audit chains checked: 1" in restore(backup, tmp_path / "data").stdout
