"""`kcpilot compare`: what every method makes of the same results, as tables, JSON or a plot."""

import argparse
import re
import sys
from collections.abc import Sequence
from pathlib import Path

import msgspec

from evaluation.compare import PointComparison, compare_methods
from evaluation.errors import InputError, Problem
from kcpilot.commands.comparison_text import print_comparison
from kcpilot.commands.source import add_source_arguments, read_source
from kcpilot.commands.terminal import printable, progress_bar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument("--point", action="append", default=[], metavar="NAME", help="only this one; may be repeated")
    parser.add_argument("--json", action="store_true", help="print the whole comparison, unrounded")
    parser.add_argument(
        "--plot",
        type=_picture_path,
        metavar="FILE",
        help="draw every method's reference value as .svg, .pdf or .png; with several points, one file each",
    )


def run(arguments: argparse.Namespace) -> None:
    folder = read_source(arguments)
    if arguments.plot and not arguments.plot.parent.is_dir():
        raise InputError(Problem("there is no such folder for the plot", str(arguments.plot.parent)))
    with progress_bar("Comparing") as progress:
        comparison = compare_methods(folder.measurements, folder.plan, points=arguments.point, progress=progress)
    if not comparison.points:
        raise InputError(Problem("there are no results to compare methods on", str(arguments.path)))
    if arguments.json:
        print(msgspec.json.encode(comparison).decode())
    else:
        print_comparison(comparison)
    if arguments.plot:
        _plot(comparison.points, arguments.plot)


def _picture_path(text: str) -> Path:
    if Path(text).suffix.lower() not in (".svg", ".pdf", ".png"):
        raise argparse.ArgumentTypeError("the name must end in .svg, .pdf or .png")
    return Path(text)


def _plot(points: Sequence[PointComparison], path: Path) -> None:
    from reports.figures.methods import methods
    from reports.figures.render import FORMATS, render

    kind = next(each for each in FORMATS if path.suffix.lower() == f".{each}")
    for number, point in enumerate(points, start=1):
        # The number keeps "−5 V" and "5 V" apart.
        name = "-".join([path.stem, str(number), *re.findall(r"\w+", point.point[:60])])
        target = path.with_name(name + path.suffix) if len(points) > 1 else path
        if figure := methods(point):
            target.write_bytes(render(figure.drawing, kind))
            print(printable(f"kcpilot: wrote {target}"), file=sys.stderr)
        else:
            print(printable(f"kcpilot: nothing to plot at {point.point}: no method gives a value"), file=sys.stderr)
