"""The options shared by every command that reads a results file or a comparison folder."""

import argparse
import sys
from pathlib import Path

from msgspec.structs import replace

from evaluation.folder import Folder, read_path
from evaluation.plan import CONSENSUS_METHODS, plan_with
from evaluation.readers import Choices

_PLAN_KEYS = {
    "method": "reference.method",
    "trials": "monte_carlo.trials",
    "seed": "monte_carlo.seed",
    "leave_one_out": "equivalence.leave_one_out",
    "dark_uncertainty": "equivalence.dark_uncertainty",
    "relative": "equivalence.relative",
}
_READING_OPTIONS = ("k", "sheet", "decimal_sign", "date_order", "encoding", "quantity", "unit")


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", type=Path, metavar="PATH", help="a results file, or a folder with comparison.toml")

    plan = parser.add_argument_group("the plan", "These replace what comparison.toml says, at every point.")
    methods = (*CONSENSUS_METHODS, "laboratory", "stated", "curve", "none")
    plan.add_argument("--method", choices=methods, metavar="M", help=f"of the reference value: {', '.join(methods)}")
    plan.add_argument("--trials", type=int, metavar="N", help="Monte Carlo trials")
    plan.add_argument("--seed", type=int, metavar="N", help="of the random draws")
    plan.add_argument("--leave-one-out", action="store_true", default=None, help="compare each with the others only")
    plan.add_argument("--dark-uncertainty", choices=("recognised", "ignored"), help="whether τ widens each U(d)")
    plan.add_argument("--relative", action="store_true", default=None, help="divide by the reference value")

    reading = parser.add_argument_group("reading the file", "For what the file itself leaves open.")
    reading.add_argument("--k", metavar="K", help="coverage factor of an unlabelled uncertainty; 1 if standard")
    reading.add_argument("--column", action="append", default=[], metavar="ROLE=HEADER", help="such as value=A")
    reading.add_argument("--sheet", help="of a workbook")
    reading.add_argument("--decimal-sign", choices=(".", ","), metavar="SIGN", help="a point or a comma")
    reading.add_argument("--date-order", choices=("day", "month"), help="which comes first in 01/02/2024")
    reading.add_argument("--encoding", help="of a text file, such as cp1250")
    reading.add_argument("--quantity", metavar="N", help="which one of a calibration certificate, from 1")
    reading.add_argument("--unit", help="of values that have none")
    reading.add_argument("--lab", default="", help="whose results they are, where no column says")


def read_source(arguments: argparse.Namespace) -> Folder:
    """With the options applied to its plan. Warnings go to standard error."""
    choices = Choices.from_options(
        columns=arguments.column, **{option: getattr(arguments, option) for option in _READING_OPTIONS}
    )
    folder = read_path(arguments.path, choices=choices, lab=arguments.lab)
    for warning in folder.warnings:
        print(f"kcpilot: warning: {warning}", file=sys.stderr)
    changes = {key: value for option, key in _PLAN_KEYS.items() if (value := getattr(arguments, option)) is not None}
    return replace(folder, plan=plan_with(folder.plan, changes)) if changes else folder
