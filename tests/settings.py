"""The product's settings on a scratch folder. DATABASE_URL switches the tests to PostgreSQL."""

import atexit
import gc
import os
import shutil
import tempfile

scratch = tempfile.mkdtemp(prefix="kcpilot-tests-")
atexit.register(shutil.rmtree, scratch, ignore_errors=True)
os.environ.update(KCPILOT_DATA=scratch, KCPILOT_SECRET_KEY="a key for tests only")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)  # fewer walks through all that a test run has loaded
for name in ("REDIS_URL", "EMAIL_URL", "KCPILOT_URL"):
    os.environ.pop(name, None)

from kcpilot.settings import *  # noqa: E402, F403
from kcpilot.settings import DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # spares each test client a scan of the static files

_database = DATABASES["default"]
_database["CONN_MAX_AGE"] = 0
if _database["ENGINE"].endswith("sqlite3"):
    # A file, as in use: threads and locks behave differently in memory.
    _database["TEST"] = {"NAME": f"{scratch}/test.sqlite3"}
    _database["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF;"
else:
    _database["TEST"] = {"NAME": f"kcpilot_test_{os.getpid()}"}
