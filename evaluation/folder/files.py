"""The files of a folder, on disk or from an archive. Nothing outside it can be reached."""

from collections.abc import Iterator, Mapping
from pathlib import Path, PurePosixPath

from evaluation.errors import InputError, Problem
from evaluation.spelling import did_you_mean

PLAN_FILE = "comparison.toml"
# More than the readers accept, so that they refuse a huge file without its being read whole.
_MOST_BYTES = 21 * 2**20


def read_file(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(_MOST_BYTES)


class Directory(Mapping[str, bytes]):
    """The files directly in a folder, read when asked for. A link that leads out of it is not one of them."""

    def __init__(self, path: Path) -> None:
        root = path.resolve()
        self._paths = {each.name: each for each in root.iterdir() if each.is_file() and each.resolve().parent == root}

    def __getitem__(self, name: str) -> bytes:
        return read_file(self._paths[name])

    def __contains__(self, name: object) -> bool:
        return name in self._paths

    def __iter__(self) -> Iterator[str]:
        return iter(self._paths)

    def __len__(self) -> int:
        return len(self._paths)


def beside_plan(files: Mapping[str, bytes]) -> Mapping[str, bytes]:
    """An archive usually holds the folder itself, so its names have a prefix."""
    if PLAN_FILE in files:
        return files
    folders = [path.parent for path in map(PurePosixPath, files) if path.name == PLAN_FILE]
    if len(folders) != 1:
        raise InputError(f"There is {'more than one' if folders else 'no'} {PLAN_FILE} in the folder.")
    return {PurePosixPath(name).name: files[name] for name in files if PurePosixPath(name).parent == folders[0]}


def named_file(files: Mapping[str, bytes], name: str, *, key: str) -> bytes:
    if name not in files:
        message = f"“{name}” is not a file beside {PLAN_FILE}.{did_you_mean(name, files)}"
        raise InputError(Problem(message, f"{PLAN_FILE}, {key}"))
    return files[name]
