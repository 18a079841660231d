"""The `kcpilot` command. Only the chosen subcommand is imported, so `evaluate` starts without Django."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from evaluation.errors import InputError

COMMANDS = {
    "demo": "start a site that holds the examples",
    "serve": "start a site of your own",
    "evaluate": "evaluate a results file or a comparison folder",
    "compare": "show what every method makes of the same results",
    "report": "write the report, its figures and the KCDB files",
    "verify": "check a bundle and recompute its results",
    "upgrade": "set up or migrate the database; `serve` and `demo` do it themselves",
    "backup": "copy a whole site into one file",
    "restore": "bring a backup into an empty site",
    "reset-password": "let someone who is locked out sign in again",
}
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    _write_utf8()
    # Our matrices are small: on them the threads of NumPy's linear algebra cost more time than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    arguments = _parser(chosen=words[0] if words else "").parse_args(words)
    try:
        arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        for problem in error.problems:
            print(f"kcpilot: {problem}", file=sys.stderr)
        return 1
    except BrokenPipeError:
        # The reader (`| head`) has all it wants; keep Python from complaining at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"kcpilot: {place}{error.strerror or error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0


def _parser(*, chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="kcpilot", description="Pilot a measurement comparison.")
    if chosen == "--version":
        from importlib.metadata import version

        parser.add_argument("--version", action="version", version=f"kcpilot {version('kcpilot')}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary, description=summary)
        if name == chosen:
            command = importlib.import_module(f"kcpilot.commands.{name.replace('-', '_')}")
            command.add_arguments(subparser)
            subparser.set_defaults(run=command.run)
    return parser


def _write_utf8() -> None:
    """Tables hold χ and a true minus, which a Windows code page cannot write to a pipe."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
