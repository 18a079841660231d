"""What some tests need from the machine. Without it they skip, but in CI they fail."""

import os
import shutil

import pytest


def lacking(what):
    if os.environ.get("CI") == "true":
        pytest.fail(f"{what}, and CI must run every test", pytrace=False)
    pytest.skip(what)


def program(*names):
    return next(filter(None, map(shutil.which, names)), None) or lacking(f"{names[0]} is not installed")
