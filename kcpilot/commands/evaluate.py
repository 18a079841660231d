"""`kcpilot evaluate`: tables to read, or the result as JSON."""

import argparse

import msgspec

from evaluation.pipeline import evaluate
from kcpilot.commands.source import add_source_arguments, read_source
from kcpilot.commands.terminal import progress_bar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the whole result, unrounded")
    parser.add_argument("--pairs", action="store_true", help="also print the pairwise degrees of equivalence")
    parser.add_argument("--threads", type=_at_least_one, metavar="N", help="for Monte Carlo; one a core by default")


def run(arguments: argparse.Namespace) -> None:
    folder = read_source(arguments)
    with progress_bar("Evaluating") as progress:
        result = evaluate(folder.measurements, folder.plan, progress=progress, threads=arguments.threads)
    if arguments.json:
        print(msgspec.json.encode(result).decode())
        return
    from kcpilot.commands.evaluation_text import print_result

    print_result(result, folder.setting, pairs=arguments.pairs)


def _at_least_one(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("give a whole number from 1")
    return int(text)
