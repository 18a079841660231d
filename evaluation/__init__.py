"""The statistics of a comparison, in plain Python. Each public name is imported when it is first used."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from evaluation.errors import InputError
    from evaluation.folder import read_folder
    from evaluation.pipeline import evaluate
    from evaluation.plan import Plan, read_plan
    from evaluation.result import PointResult, Result
    from evaluation.shortcuts import evaluate_path, evaluate_values

__all__ = [
    "InputError",
    "Plan",
    "PointResult",
    "Result",
    "evaluate",
    "evaluate_path",
    "evaluate_values",
    "read_folder",
    "read_plan",
]

_MODULES = {
    "InputError": "errors",
    "Plan": "plan",
    "PointResult": "result",
    "Result": "result",
    "evaluate": "pipeline",
    "evaluate_path": "shortcuts",
    "evaluate_values": "shortcuts",
    "read_folder": "folder",
    "read_plan": "plan",
}

if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
