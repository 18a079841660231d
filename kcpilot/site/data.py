"""Pointing Django at a data folder. Nothing here may import a model, since Django is not set up yet."""

import argparse
import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import django
from django.db import DatabaseError

from evaluation.errors import InputError


def add_data_argument(parser: argparse.ArgumentParser, default: str = "kcpilot-data") -> None:
    parser.add_argument(
        "--data",
        type=Path,
        metavar="DIR",
        default=os.environ.get("KCPILOT_DATA", default),
        help="the site's folder (default: %(default)s)",
    )


@contextmanager
def opened(folder: Path, *, create: bool) -> Iterator[None]:
    """Set Django up on the folder, and word a database that cannot be used as bad input."""
    on_sqlite = not os.environ.get("DATABASE_URL")
    has_key = bool(os.environ.get("KCPILOT_SECRET_KEY")) or (folder / "secret-key").exists()
    if not create and on_sqlite and not (folder / "kcpilot.sqlite3").exists():
        raise InputError(f"There is no site in {folder}. Name its folder with --data.")
    if not create and not has_key:
        raise InputError(f"The site's secret key is not in {folder}. Give --data, or set KCPILOT_SECRET_KEY.")
    if on_sqlite or not has_key:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not has_key:
        write_private(folder / "secret-key", secrets.token_urlsafe(48))
    os.environ.update(KCPILOT_DATA=str(folder), DJANGO_SETTINGS_MODULE="kcpilot.settings")
    django.setup()
    try:
        yield
    except DatabaseError as error:
        raise InputError(f"The database cannot be used: {str(error).strip().splitlines()[0]}") from error


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a file that only its owner can read, which takes the place of `path` once it is whole."""
    if not path.parent.is_dir():
        raise InputError(f"{path} cannot be written: there is no folder {path.parent}.")
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    os.close(descriptor)
    partial = Path(name)
    try:
        yield partial
        with partial.open("r+b") as written:
            os.fsync(written.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_private(path: Path, text: str) -> None:
    with replacing(path) as partial:
        partial.write_text(text, encoding="utf-8")
