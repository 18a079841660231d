"""A comparison as a folder: comparison.toml with its plan, and tables beside it."""

from evaluation.folder.files import PLAN_FILE
from evaluation.folder.reading import Folder, read_files, read_folder, read_path

__all__ = ["PLAN_FILE", "Folder", "read_files", "read_folder", "read_path"]
